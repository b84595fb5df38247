"""The Lagrange multiplier method: the optimum with real-valued counts, and then a rounded design."""

from dataclasses import dataclass
from itertools import product

import numpy as np

from core.problem.problem import Problem
from core.solvers.heuristics.local_search import climb
from core.solvers.methods import Method
from core.solvers.rrap.fitting import fit_reliabilities
from core.solvers.rrap.lagrangian_cuts import Cutter
from core.solvers.rrap.slsqp import fit, from_nines, to_nines
from core.solvers.search import Search
from core.support.arrays import Floats, Ints

_MOST_ROUNDED_BOTH_WAYS = 12
_REFITS = 6


@dataclass(frozen=True)
class RealStage:
    block: str
    part: str
    count: float
    unit_reliability: float
    reliability: float
    use: dict[str, float]


@dataclass(frozen=True)
class RealOptimum:
    """The optimum with real-valued counts, which cannot be bought and is shown as the method's working."""

    stages: tuple[RealStage, ...]
    objective: float
    reliability: float
    unreliability: float
    use: dict[str, float]
    within_limits: bool
    multipliers: dict[str, float]  # by resource: how much the objective improves for each unit more of the limit
    floor_multiplier: float | None  # how much it worsens for each unit more of the required reliability


def misfit(problem: Problem) -> str | None:
    if reason := problem.project.kind.misfits.get("lagrange"):
        return reason
    if problem.modules:
        return "whether a module is bought or built is no real-valued count"
    return "a mixture of parts has no single count to treat as a real number" if problem.options.mixtures else None


def solve(search: Search) -> None:
    problem = search.problem
    relaxed = _RealCounts(search)
    search.facts["working"] = relaxed.describe()
    search.note(Method.LAGRANGE_ROUNDING)
    roundings = relaxed.roundings()
    chosen = (
        np.where(np.isnan(problem.choice_ranges[0][roundings]), np.nan, relaxed.chosen) if problem.has_choices else None
    )
    search.step += len(roundings)
    totals = problem.totals(roundings, chosen)
    if search.offer(roundings, chosen, totals):
        return
    nearest = roundings[np.argsort(problem.excess(totals).sum(axis=1))]
    for rows in nearest[:_REFITS] if problem.has_choices else ():
        fit_reliabilities(search, rows, relaxed.chosen)
    if search.best is None:
        fixed = relaxed.with_its_reliabilities()
        offer_fixed(search, fixed, climb(fixed, nearest[0], np.random.default_rng(0), search.checkpoint)[None])


def with_lagrange_reliabilities(search: Search) -> Problem:
    """Gives the problem with each reliability to choose fixed at its value in the real-valued optimum."""
    return _RealCounts(search).with_its_reliabilities() if search.problem.has_choices else search.problem


def offer_fixed(search: Search, fixed: Problem, rows: Ints) -> bool:
    return search.offer(rows, fixed.choice_ranges[0][rows] if search.problem.has_choices else None)


class _RealCounts:
    """The continuous relaxation of a problem, in which counts are real numbers, solved by SLSQP.

    Where a block has several parts or kinds of redundancy, the multipliers of the linear relaxation pick one.
    """

    def __init__(self, search: Search) -> None:
        self.problem = problem = search.problem
        options = problem.options
        search.note(Method.SLSQP)
        opening = Cutter(search).overall()
        # An optional block is taken as filled: its reliability has no smooth way down to that of an empty one.
        self.rows = np.minimum(np.maximum(opening.rows, options.empty + 1), options.start[1:] - 1)
        self.filled = np.flatnonzero(options.count[self.rows] > 0)
        self.ladders = [options.ladder(row) for row in self.rows[self.filled]]
        self.low, self.high = problem.choice_ranges[:, self.rows[self.filled]]
        self.free = np.flatnonzero(~np.isnan(self.low))
        low = np.append([options.count[ladder[0]] for ladder in self.ladders], to_nines(self.low[self.free]))
        high = np.append([options.count[ladder[-1]] for ladder in self.ladders], to_nines(self.high[self.free]))
        guess = np.where(np.isnan(opening.mixture[self.filled]), self.high, opening.mixture[self.filled])[self.free]
        starts: list[Floats] = [np.append(options.count[self.rows[self.filled]], to_nines(guess)), (3 * low + high) / 4]
        fits = [fit(problem, self.totals_at, (low, high), start, search.checkpoint) for start in starts]
        self.fit = min(
            fits, key=lambda each: (not each.is_feasible, problem.objective(self.totals_at(each.point[None]))[0])
        )
        self.counts = self.fit.point[: len(self.filled)]
        self.chosen = np.full(len(self.rows), np.nan)
        self.chosen[self.filled] = self._chosen(self.fit.point[None])[0]

    def totals_at(self, points: Floats) -> Floats:
        return self.problem.summed(self._tallies(points))

    def roundings(self) -> Ints:
        """Gives the designs made by rounding each count down or up.

        Only the counts nearest to a half are tried both ways. All counts are also rounded together at a range of
        thresholds.
        """
        options, counts = self.problem.options, np.round(self.counts, 6)
        down, up = np.floor(counts), np.ceil(counts)
        open_ = np.argsort(np.abs(counts - down - 0.5))[: min(int((up > down).sum()), _MOST_ROUNDED_BOTH_WAYS)]
        both_ways = np.tile(np.rint(counts), (2 ** len(open_), 1))
        both_ways[:, open_] = down[open_] + np.array(list(product([0, 1], repeat=len(open_))))
        all_at_once = np.floor(counts + np.linspace(0, 1 - 1e-7, 41)[:, None])
        whole = np.vstack([both_ways, all_at_once]).astype(np.intp)
        rows = np.tile(self.rows, (len(whole), 1))
        rows[:, self.filled] += whole - options.count[self.rows[self.filled]]
        return np.unique(rows, axis=0)

    def with_its_reliabilities(self) -> Problem:
        problem = self.problem
        low, high = problem.choice_ranges
        wanted = self.chosen[problem.options.slot]
        return problem.fixing(np.where(np.isnan(wanted), (low + high) / 2, np.clip(wanted, low, high)))

    def describe(self) -> RealOptimum:
        problem, project = self.problem, self.problem.project
        assert problem.blocks
        tallies = self._tallies(self.fit.point[None])
        totals = problem.summed(tallies)[0]
        block_works, block_uses = problem.chances(tallies[0])[0].tolist(), problem.uses_by_row(tallies[0])
        stages, stated = [], problem.case_shares @ problem.blocks.behaviour.units()[0]
        trains = {group.count.index: group for group in problem.copied}
        for slot, count in zip(self.filled.tolist(), self.counts.tolist(), strict=True):
            if group := trains.get(slot):
                one, whole = (problem.summed(tallies, node) for node in (group.train, group))
                chances = (float(problem.chances(each)[0][0]) for each in (one, whole))
                stages.append(
                    RealStage(group.name, "trains", count, next(chances), next(chances), *problem.uses_by_row(whole))
                )
                continue
            part = problem.options.part[self.rows[slot]]
            unit = stated[part] if np.isnan(self.chosen[slot]) else self.chosen[slot]
            names = problem.slot_names[slot], problem.part_names[part]
            stages.append(RealStage(*names, count, float(unit), block_works[slot], block_uses[slot]))

        works, fails = map(float, problem.chances(totals))
        is_reliability = project.maximises_measure
        # The solver's objective is then the hazard, and dR = -R·dL.
        rates = self.fit.multipliers * (works if is_reliability and not problem.objective.curves else 1)
        by_limit = {limit.resource: float(rate) for limit, rate in zip(problem.limits, rates, strict=True)}
        return RealOptimum(
            stages=tuple(stages),
            objective=works if is_reliability else float(problem.objective(totals)),
            reliability=works,
            unreliability=fails,
            use=problem.uses_by_row(totals[None])[0],
            within_limits=self.fit.is_feasible,
            multipliers={project.resources[index].name: rate for index, rate in by_limit.items() if index is not None},
            floor_multiplier=by_limit[None] / (project.floor or 1) if None in by_limit else None,
        )

    def _chosen(self, points: Floats) -> Floats:
        chosen = np.full((len(points), len(self.filled)), np.nan)
        chosen[:, self.free] = from_nines(points[:, len(self.filled) :], self.low[self.free], self.high[self.free])
        return chosen

    def _tallies(self, points: Floats) -> Floats:
        problem, rows = self.problem, np.tile(self.rows[self.filled], len(points))
        counts, chosen = points[:, : len(self.filled)].ravel(), self._chosen(points).ravel()
        own = problem.tallies_between(rows, counts, chosen)
        tallies = np.tile(problem.tallies[self.rows], (len(points), 1, 1))
        tallies[:, self.filled] = own.reshape(len(points), -1, problem.columns.count)
        real = np.ones(tallies.shape[:2])
        real[:, self.filled] = points[:, : len(self.filled)]
        return problem.over_copies(np.broadcast_to(self.rows, real.shape), tallies, problem.copies_by_slot(real))
