"""Depth-first branch and bound, for systems with a group too large to fold. Its memory is fixed."""

import math
from dataclasses import dataclass

import numpy as np

from core.blocks.arrays import NEVER, Bools, Floats, Ints, to_chances
from core.model.faults import InputError
from core.problem.decision_diagram import DecisionDiagram, DiagramTooLargeError
from core.problem.measures import TIE
from core.solvers.climbing import climb
from core.solvers.exact.budget_bounds import BudgetTable
from core.solvers.exact.flattening import flattened
from core.solvers.exact.folding import Folder, Stage
from core.solvers.search import Search

_MOST_CELLS = 20_000_000
_PROBES = 12
_CLIMBS = 3


def search_unfolded(search: Search, folder: Folder) -> None:
    problem, rng = search.problem, np.random.default_rng(0)
    search.raise_bound(float(problem.objective(problem.summed(problem.extremes(problem.tallies)[None]))[0]))
    for _ in range(_CLIMBS):
        start = problem.options.first + rng.integers(problem.options.sizes)
        search.offer(climb(problem, start, rng, search.checkpoint)[None])
    ways = flattened(folder)
    try:
        way = next(ways, None)
        while way:
            following = next(ways, None)
            _Branching(search, *way, is_last=following is None).run(rng)
            way = following
    except DiagramTooLargeError:
        raise InputError("the networks and voting groups are nested too deeply to search exactly") from None
    search.proved = True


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
        weights = self.blend @ np.array([limit.measure.weights for limit in self.limits]).reshape(-1, least.shape[1])
        self.spending = problem.objective.weights.copy()
        self.spending[self.hazards] = 0
        nodes = sum(len(layer.if_works) for layer in diagram.layers)
        self.steps = int(np.clip(_MOST_CELLS // (nodes * (len(weights) + 1) * len(self.hazards)), 4, 2048))
        self.tables = [self.tabulate(row, budget) for row, budget in zip(weights, self.blend @ room, strict=True)]
        self.most_spending = sum(float(np.ptp(stage.tallies @ self.spending)) for stage in stages)
        spendable = search.cutoff - float(problem.objective(self.still_needed[0]))
        self.spending_tables = self.tabulate(self.spending, spendable) if self.spending.any() else []
        cells = len(stages) + least.shape[1] + diagram.width * len(self.hazards)
        self.batch_size = int(np.clip(_MOST_CELLS // (cells * len(stages)), 64, 8000))

    def tabulate(self, weights: Floats, budget: float) -> list[BudgetTable]:
        spends = [stage.tallies @ weights for stage in self.stages]
        by_case = ([stage.tallies[:, column] for stage in self.stages] for column in self.hazards)
        budget = max(budget, 0)
        return [BudgetTable(self.diagram, spends, case, budget, self.steps, self.search.checkpoint) for case in by_case]

    def room(self, totals: Floats) -> Floats:
        room = [limit.cap - limit.measure(totals) + TIE * abs(limit.cap) for limit in self.limits]
        return np.array(room).reshape(-1, len(totals)).T

    def run(self, rng: np.random.Generator) -> None:
        search = self.search
        reach = np.zeros((len(self.hazards), 1, len(self.diagram.layers[0].if_works)))
        reach[:, :, self.diagram.root] = 1
        nothing = np.zeros((1, self.problem.columns.count))
        waiting = [_Batch(0, np.zeros((1, 0), np.intp), nothing, reach, np.array([search.bound]))]
        while waiting:
            search.checkpoint()
            if self.is_last:
                search.raise_bound(min(float(batch.bounds.min()) for batch in waiting))
            batch = waiting.pop()
            batch = batch.keeping(batch.bounds <= search.cutoff)
            if not len(batch.bounds):
                continue
            search.step += len(batch.bounds)
            if batch.level == len(self.stages):
                if search.offer(self.designs(batch.picks)) and search.best:
                    search.offer(climb(self.problem, search.best.rows, rng, search.checkpoint)[None])
                continue
            fit = max(self.batch_size // len(self.stages[batch.level]), 1)
            if len(batch.bounds) > fit:
                waiting.append(batch.keeping(slice(fit, None)))
            batch = self.extended(batch.keeping(slice(fit)))
            if len(batch.bounds):
                waiting.append(batch)

    def designs(self, picks: Ints) -> Ints:
        rows = np.tile(self.problem.options.empty, (len(picks), 1))
        for stage, picked in zip(self.stages, picks.T, strict=True):
            rows[:, stage.slots] = stage.rows[picked]
        return rows

    def extended(self, batch: _Batch) -> _Batch:
        level, stage, layer = batch.level + 1, self.stages[batch.level], self.diagram.layers[batch.level]
        old, new = np.divmod(np.arange(len(batch.bounds) * len(stage)), len(stage))
        sums = batch.sums[old] + stage.tallies[new]
        sums[:, self.hazards] = 0
        room = self.room(sums + self.still_needed[level])
        fits = (room >= 0).all(axis=1)
        old, new, sums, room = old[fits], new[fits], sums[fits], room[fits]

        width = len(self.diagram.layers[level].if_works) if level < len(self.stages) else 2
        if_works, if_fails = np.zeros((2, *batch.reach.shape[:2], width))
        np.add.at(if_works.T, layer.if_works, batch.reach.T)
        np.add.at(if_fails.T, layer.if_fails, batch.reach.T)
        works, fails = to_chances(stage.tallies[new][:, self.hazards].T[:, :, None])
        reach = works * if_works[:, old] + fails * if_fails[:, old]

        totals = sums + self.still_needed[level]
        for tables, budget in zip(self.tables, self.blend @ room.T, strict=True):
            totals = self.with_hazards(totals, tables, level, reach, budget)
        bounds = np.maximum(self.bounds(totals, level, reach), batch.bounds[old])
        kept = np.flatnonzero(self.may_win(bounds, totals))
        kept = kept[np.lexsort((totals[kept, self.hazards[0]], bounds[kept]))]
        return _Batch(level, np.column_stack([batch.picks[old], new]), sums, reach, bounds).keeping(kept)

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
        """A partial design that can at best tie must be able to win the first tie-break."""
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
