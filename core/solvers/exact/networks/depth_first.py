"""Depth-first branch and bound over the layers of a network's decision diagram, in fixed memory.

A partial design is bounded by `budget_bounds`: the least chance of failure that the rest of each budget could buy.
"""

import math
from dataclasses import dataclass

import numpy as np

from core.problem.decision_diagram import DecisionDiagram
from core.problem.measures import TIE, Measure
from core.solvers.exact.incumbents import IteratedLocalSearch
from core.solvers.exact.networks import outer_approximation
from core.solvers.exact.networks.budget_bounds import BudgetTable
from core.solvers.exact.networks.flattening import flattened
from core.solvers.exact.skeleton import Skeleton
from core.solvers.methods import Method
from core.solvers.presolve.pareto_aggregation import Stage, designs_of
from core.solvers.search import Search
from core.support.arrays import NEVER, Bools, Floats, Ints, offsets, positions_in_runs, to_chances

_MOST_CELLS = 20_000_000
_PROBES = 12
_FAR, _DESCENTS = 0.7, 16  # the gap from which local search takes a turn too, and the length of that
_TURN = 90_000  # nodes of the outer approximation, times the options in its programme


def search_network(search: Search, skeleton: Skeleton, is_last: bool) -> None:
    """Searches depth first. Where that runs long its bounds are loose, and it takes turns with outer approximation.

    `is_last` says that no other skeleton is still to be searched, so that these bounds hold for all designs.
    """
    search.note(Method.NETWORK_BRANCHING)
    stages, diagram = flattened(skeleton.tree)
    branching, work = _Branching(search, stages, diagram, is_last), search.parameters.depth_first_work
    branching.dive()
    waiting = [branching.root()]
    branching.run(waiting, work / 20)
    local_search, outer = IteratedLocalSearch(search, skeleton), None
    while waiting:
        if search.bound < search.value - _FAR * abs(search.value) or search.best is None:
            local_search.run(_DESCENTS)
        branching.run(waiting, work)
        if waiting and outer_approximation.suits(search.problem, stages):
            outer = outer or outer_approximation.OuterSearch(search, stages, diagram, is_last)
            if outer.run(max(_TURN // sum(map(len, stages)), 1)):
                return


@dataclass
class _Batch:
    level: int
    picks: Ints  # by partial design and stage
    sums: Floats  # by partial design and column
    reach: Floats  # by case, partial design and node
    bounds: Floats

    def keeping(self, kept: Ints | Bools | slice) -> "_Batch":
        return _Batch(self.level, self.picks[kept], self.sums[kept], self.reach[:, kept], self.bounds[kept])


class _Branching:
    def __init__(self, search: Search, stages: list[Stage], diagram: DecisionDiagram, is_last: bool) -> None:
        self.search, self.stages, self.diagram, self.is_last = search, stages, diagram, is_last
        self.problem = problem = search.problem
        self.hazards = list(problem.columns.hazard.distinct)
        least = np.array([stage.tallies.min(axis=0) for stage in stages])
        least[:, self.hazards] = 0
        self.still_needed = np.vstack([np.cumsum(least[::-1], axis=0)[::-1], np.zeros(least.shape[1])])
        self.limits = [limit for limit in problem.limits if limit.resource is not None]
        self.floor = min((limit.cap for limit in problem.limits if limit.resource is None), default=math.inf)

        # One budget for each limit, and one for their sum, which sees what they rule out together.
        room = np.maximum(self.room(self.still_needed[:1])[0], 0)
        self.blend = np.eye(len(room))
        if len(room) != 1:
            self.blend = np.vstack([self.blend, 1 / np.where(room > 0, room, 1)])
        self.weights = np.array([limit.measure.weights for limit in self.limits]).reshape(-1, least.shape[1])
        self.sizes = np.array([abs(limit.cap) for limit in self.limits])
        self.aims_at_hazard = problem.objective.same_as(Measure.of(problem.columns, self.hazards[0]))
        weights = self.blend @ self.weights
        # With each stage's options by rising use, those that a partial design can afford come first.
        self.stages = stages = [
            stage.keeping(np.argsort(stage.tallies @ weights[-1], kind="stable")) for stage in stages
        ]
        self.extras = [(stage.tallies - stage.tallies.min(axis=0)) @ self.weights.T for stage in stages]
        self.spending = problem.objective.weights.copy()
        self.spending[self.hazards] = 0
        nodes = sum(len(layer.if_works) for layer in diagram.layers)
        self.steps = int(np.clip(_MOST_CELLS // (nodes * (len(weights) + 1) * len(self.hazards)), 4, 2048))
        self.tables = [self.tabulate(row, budget) for row, budget in zip(weights, self.blend @ room, strict=True)]
        self.most_spending = sum(float(np.ptp(stage.tallies @ self.spending)) for stage in stages)
        spendable = search.cutoff - float(problem.objective(self.still_needed[0]))
        self.spending_tables = self.tabulate(self.spending, spendable) if self.spending.any() else []
        cells = len(stages) + least.shape[1] + diagram.width * len(self.hazards)
        self.batch_size = int(np.clip(_MOST_CELLS // (cells * len(stages)), 64, 30_000))

    def tabulate(self, weights: Floats, budget: float) -> list[BudgetTable]:
        spends = [stage.tallies @ weights for stage in self.stages]
        by_case = ([stage.tallies[:, column] for stage in self.stages] for column in self.hazards)
        budget = max(budget, 0)
        return [BudgetTable(self.diagram, spends, case, budget, self.steps, self.search.checkpoint) for case in by_case]

    def room(self, totals: Floats) -> Floats:
        room = [limit.cap - limit.measure(totals) + TIE * abs(limit.cap) for limit in self.limits]
        return np.array(room).reshape(len(room), len(totals)).T

    def root(self) -> _Batch:
        reach = np.zeros((len(self.hazards), 1, len(self.diagram.layers[0].if_works)))
        reach[:, :, self.diagram.root] = 1
        nothing = np.zeros((1, self.problem.columns.count))
        return _Batch(0, np.zeros((1, 0), np.intp), nothing, reach, np.array([self.search.bound]))

    def dive(self) -> None:
        """Follows only the most promising partial designs, for a good design to start from."""
        batch = self.root()
        for stage in self.stages:
            self.search.checkpoint()
            batch = self.extended(
                batch.keeping(slice(min(self.search.parameters.network_beam, self.batch_size // len(stage) + 1)))
            )
        self.search.offer(self.designs(batch.picks))

    def run(self, waiting: list[_Batch], work: float) -> None:
        search = self.search
        while waiting and work >= 0:
            search.checkpoint()
            if self.is_last:
                search.raise_bound(min(float(batch.bounds.min()) for batch in waiting))

            batch = waiting.pop()
            batch = batch.keeping(batch.bounds <= search.cutoff)
            if not len(batch.bounds):
                continue
            search.step += len(batch.bounds)
            if batch.level == len(self.stages):
                search.offer(self.designs(batch.picks))
                continue
            pairs = np.cumsum(self.affordable(batch.keeping(slice(self.batch_size)))[1])
            fit = max(int(pairs.searchsorted(self.batch_size, "right")), 1)
            if len(batch.bounds) > fit:
                waiting.append(batch.keeping(slice(fit, None)))
            work -= pairs[fit - 1] * batch.reach.shape[2] + 20_000
            batch = self.extended(batch.keeping(slice(fit)))
            if len(batch.bounds):
                waiting.append(batch)

    def designs(self, picks: Ints) -> Ints:
        return designs_of(self.stages, self.problem, picks + offsets([len(stage) for stage in self.stages])[:-1])

    def extended(self, batch: _Batch) -> _Batch:
        level, stage, layer = batch.level + 1, self.stages[batch.level], self.diagram.layers[batch.level]
        width = len(self.diagram.layers[level].if_works) if level < len(self.stages) else 2
        if_works, if_fails = np.zeros((2, *batch.reach.shape[:2], width))
        np.add.at(if_works.T, layer.if_works, batch.reach.T)
        np.add.at(if_fails.T, layer.if_fails, batch.reach.T)
        old, new = self.likely_pairs(batch, if_works[0], if_fails[0])
        sums = batch.sums[old] + stage.tallies[new]
        sums[:, self.hazards] = 0
        room = self.room(sums + self.still_needed[level])
        fits = (room >= 0).all(axis=1)
        old, new, sums, room = old[fits], new[fits], sums[fits], room[fits]

        works, fails = to_chances(stage.tallies[new][:, self.hazards].T[:, :, None])
        reach = works * if_works[:, old] + fails * if_fails[:, old]

        totals = sums + self.still_needed[level]
        for tables, budget in zip(self.tables, self.blend @ room.T, strict=True):
            totals = self.with_hazards(totals, tables, level, reach, budget)
        bounds = np.maximum(self.bounds(totals, level, reach), batch.bounds[old])
        kept = np.flatnonzero(self.may_win(bounds, totals))
        kept = kept[np.lexsort((totals[kept, self.hazards[0]], bounds[kept]))]
        return _Batch(level, np.column_stack([batch.picks[old], new]), sums, reach, bounds).keeping(kept)

    def affordable(self, batch: _Batch) -> tuple[Floats, Ints]:
        """Gives each partial design's room in each limit, and how many options of the next stage its blend allows."""
        room = self.room(batch.sums + self.still_needed[batch.level]) + 1e-12 * self.sizes
        uses = np.maximum.accumulate(self.extras[batch.level] @ self.blend[-1])
        return room, uses.searchsorted(room @ self.blend[-1] * (1 + 1e-12), "right")

    def likely_pairs(self, batch: _Batch, if_works: Floats, if_fails: Floats) -> tuple[Ints, Ints]:
        """Gives the pairs of a partial design and an option that pass a quick sieve: the limits, and one table."""
        level, stage = batch.level, self.stages[batch.level]
        (room, counts), extra = self.affordable(batch), self.extras[level]
        old, new = np.repeat(np.arange(len(counts)), counts), positions_in_runs(counts)
        highest = min(self.floor, self.search.cutoff if self.aims_at_hazard else math.inf)
        if highest == math.inf:
            return old, new
        budget = (room @ self.blend[-1])[old] - (extra @ self.blend[-1])[new]
        works, fails = to_chances(stage.tallies[:, self.hazards[0]])
        table = self.tables[-1][0].at(level + 1, budget)
        up, down = (np.einsum("dn,dn->d", each.take(old, axis=0), table) for each in (if_works, if_fails))
        kept = works[new] * up + fails[new] * down <= -math.expm1(-highest) * (1 + 1e-12)
        return old[kept], new[kept]

    def with_hazards(
        self, totals: Floats, tables: list[BudgetTable], level: int, reach: Floats, budget: Floats
    ) -> Floats:
        totals = totals.copy()
        for column, table, at_nodes in zip(self.hazards, tables, reach, strict=True):
            failure = np.minimum(table.failure(level, at_nodes, budget), 1) * (1 - 1e-14)
            totals[:, column] = np.clip(-np.log1p(-failure), totals[:, column], NEVER)
        return totals

    def bounds(self, totals: Floats, level: int, reach: Floats) -> Floats:
        def least_value(totals: Floats) -> Floats:
            return np.where(totals[:, self.hazards[0]] <= self.floor, self.problem.objective(totals), math.inf)

        if not self.spending_tables:
            return least_value(totals)
        # A design that spends within a slice pays at least the slice's start, and gets at most what its end buys.
        spendable = np.clip(self.search.cutoff - self.problem.objective(totals), 0, self.most_spending)
        bounds = np.full(len(totals), math.inf)
        for probe in range(_PROBES):
            bought = self.with_hazards(totals, self.spending_tables, level, reach, spendable * (probe + 1) / _PROBES)
            bounds = np.minimum(bounds, least_value(bought) + spendable * probe / _PROBES)
        return bounds

    def may_win(self, bounds: Floats, totals: Floats) -> Bools:
        """Says which partial designs could beat the best design, or tie with it and win the first tie-break."""
        best, ranking = self.search.keys, self.problem.ranking
        if best is None:
            return bounds < math.inf
        better = bounds < best[0] - TIE * abs(best[0])
        if len(ranking) == 1:
            return better
        tied = bounds <= self.search.cutoff
        if min(ranking[1].directions().values(), default=1) > 0:
            tied &= ranking[1](totals) <= best[1] + (TIE if len(ranking) > 2 else -TIE) * abs(best[1])
        return better | tied
