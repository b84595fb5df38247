"""Lagrangian cuts: lower bounds that add up over a design's rows, whatever its unit reliabilities.

A linear problem over sample points suggests the multipliers. Any give a true bound, which `interval_bounds` finds.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.problem.problem import Problem
from core.solvers.knapsack.column_generation import relax
from core.solvers.linearisation.chords import Box, linear_problem
from core.solvers.linearisation.tangents import Tangent
from core.solvers.rrap.implicit_enumeration import Cut
from core.solvers.rrap.interval_bounds import Price, least_priced, spread
from core.solvers.rrap.slsqp import from_nines, to_nines
from core.solvers.search import Search
from core.support.arrays import Bools, Floats, Ints, offsets

_HUGE = 1e200
_MOST_POINTS = 600_000
_NEARBY = np.ravel([[step, -step] for step in 0.1 * 0.4 ** np.arange(12)])  # in nines
_ROUGH = 1e-3  # of the objective, for a cut's bound on counts other than its own


@dataclass(frozen=True, eq=False)
class Linearised:
    price: Price
    offset: float
    bounds_objective: bool  # otherwise it tends to show that a limit is broken
    estimate: float  # of the bound, from the points
    size: float  # of the figures that it is made of
    rows: Ints  # of the design that weighs most in the relaxation
    mixture: Floats  # the relaxation's reliabilities
    corners: Floats  # those of each design that it mixes
    importance: Floats  # by slot: the share of the system's hazard that moves with its own


class Cutter:
    def __init__(self, search: Search) -> None:
        self.search, self.problem = search, search.problem
        problem, every = self.problem, np.arange(len(self.problem.tallies))
        self.is_free = ~np.isnan(problem.choice_ranges[0])
        self.counts_copies = np.isin(problem.options.slot, [group.count.index for group in problem.copied])  # by row
        least, most = self.ends(every, problem.choice_ranges)
        self.box = Box(*problem.summed(np.array([problem.extremes(least), problem.extremes(most, highest=True)])))

    def ends(self, rows: Ints, ranges: Floats) -> tuple[Floats, Floats]:
        """Gives each row's least tallies over its range of reliability, and the higher of those at the two ends."""
        problem, free = self.problem, self.is_free[rows]
        assert problem.blocks
        least, most = problem.tallies[rows], problem.row_tallies(rows, ranges[0])
        edges = spread(ranges[:, free], 16)
        lots = problem.options.lots_of_rows(np.repeat(rows[free], edges.shape[1] - 1), edges[:, 1:].ravel())
        cells = problem.blocks.at_least(lots, edges[:, :-1].ravel())
        least[free] = cells.reshape(-1, edges.shape[1] - 1, least.shape[1]).min(axis=1)
        return least, np.maximum(most, problem.row_tallies(rows, ranges[1]))

    def box_of(self, rows: Ints, ranges: Floats) -> Box:
        problem, times = self.problem, self.problem.times_by_slot(rows)
        return Box(
            *problem.summed(np.array([problem.over_copies(rows, end, times) for end in self.ends(rows, ranges)]))
        )

    def opening_cuts(self) -> Iterator[Cut]:
        problem = self.problem
        for limit in (limit for limit in problem.limits if limit.resource is not None):
            line = self.box.straightened(limit.measure)

            def price(rows: Ints, tallies: Floats, weights: Floats = line.weights) -> Floats:
                return problem.at_fewest_and_most(rows, tallies).min(axis=0) @ weights

            slack = np.full(len(self.is_free), _ROUGH * (abs(limit.cap) or 1) / len(problem.slot_names))
            yield Cut(self._by_row(price, slack), line.constant - limit.cap - 1e-12 * abs(limit.cap), False)
        overall = self.overall()
        yield self.cut(overall, overall.rows, _ROUGH * overall.size)

    def overall(self) -> Linearised:
        """Gives the relaxation in which the counts are free, as well as the reliabilities."""
        problem, options = self.problem, self.problem.options
        rows = problem.express((options.first + options.sizes // 3)[None])[0]
        allowed = options.allowed
        if problem.modules:
            allowed = np.union1d(allowed, [options.empty[slot] for module in problem.modules for slot in module.slots])
        allowed = np.flatnonzero(np.bincount(np.append(allowed[~self.counts_copies[allowed]], rows)))
        points = self._points(allowed, problem.choice_ranges[:, allowed])
        return self._linearised(rows, problem.choice_ranges[:, rows].mean(axis=0), self.box, *points)

    def at(self, rows: Ints, chosen: Floats, ranges: Floats | None = None) -> Linearised:
        """Gives the relaxation that is tightest for these rows near these reliabilities.

        With `ranges`, it holds only for these rows and within those ranges.
        """
        box = self.box if ranges is None else self.box_of(rows, ranges)
        ranges = self.problem.choice_ranges[:, rows] if ranges is None else ranges
        return self._linearised(rows, chosen, box, *self._points(rows, ranges, chosen))

    def cut(self, linearised: Linearised, rows: Ints, slack: float, fine: Bools | None = None) -> Cut:
        """Makes a cut from a relaxation, for designs with the same numbers of trains as these rows.

        It loses at most `slack` on these rows, or on the `fine` rows if those are given.
        """
        by_row = np.full(len(self.is_free), max(slack, _ROUGH * linearised.size))
        by_row[rows if fine is None else fine] = slack
        values = self._by_row(linearised.price, by_row / len(rows))
        noise = 1e-12 * (abs(linearised.offset) + np.abs(values[rows]).sum())
        values[np.setdiff1d(np.flatnonzero(self.counts_copies), rows)] = -_HUGE
        return Cut(values, linearised.offset - noise, linearised.bounds_objective)

    def bound(
        self, linearised: Linearised, rows: Ints, ranges: Floats, slack: float, aim: float
    ) -> tuple[float, Floats]:
        """Gives a bound for these rows in these ranges, and narrower ranges outside which it is above `aim`."""
        free, price = self.is_free[rows], linearised.price
        values, narrowed = price(rows, self.problem.tallies[rows]), ranges.copy()
        margin = max(aim - linearised.estimate, 0) + 2 * slack
        each = np.full(free.sum(), slack / len(rows))
        values[free], narrowed[:, free] = least_priced(self.problem, rows[free], ranges[:, free], price, each, margin)
        bound = float(values.sum() + linearised.offset - 1e-12 * (abs(linearised.offset) + np.abs(values).sum()))
        return bound, narrowed if bound + margin >= aim else ranges

    def _by_row(self, price: Price, slack: Floats) -> Floats:
        problem, free = self.problem, np.flatnonzero(self.is_free)
        values = price(np.arange(len(slack)), problem.tallies)
        # A row whose price is far above its slot's least needs few digits.
        points = self._points(free, problem.choice_ranges[:, free], most=16)
        rough = values.copy()
        rough[free] = price(points[0], problem.row_tallies(*points)).reshape(len(free), -1).min(axis=1)
        above = rough - np.minimum.reduceat(rough, problem.options.empty)[problem.options.slot]
        slack = np.where(slack < slack.max(), slack, np.maximum(slack, 0.003 * above))
        values[free] = least_priced(problem, free, problem.choice_ranges[:, free], price, slack[free], 0).values
        return values

    def _points(self, rows: Ints, ranges: Floats, near: Floats | None = None, most: int = 80) -> tuple[Ints, Floats]:
        """Gives sample points in the ranges, as the row and the reliability of each, with extra ones around `near`."""
        free = self.is_free[rows]
        grid = spread(ranges[:, free], int(np.clip(_MOST_POINTS // max(free.sum(), 1), 8, most)))
        if near is not None:
            grid = np.hstack([grid, from_nines(to_nines(near[free, None]) + _NEARBY, *ranges[:, free, None])])
        sizes = np.where(free, grid.shape[1], 1)
        chosen = np.full(sizes.sum(), np.nan)
        chosen[np.repeat(free, sizes)] = grid.ravel()
        return np.repeat(rows, sizes), chosen

    def _linearised(self, rows: Ints, chosen: Floats, box: Box, points: Ints, at: Floats) -> Linearised:
        problem, slot_of = self.problem, self.problem.options.slot
        separable, importance = _separable(problem, problem.slot_tallies(rows, chosen), problem.times_by_slot(rows))
        box = box.uncapped(problem).tightened(problem, self.search.cutoff)
        start = offsets(np.bincount(slot_of[points], minlength=len(rows)))
        knapsack, constant = linear_problem(problem, box, start, separable(points, problem.row_tallies(points, at)))
        relaxation = relax(knapsack, self.search.checkpoint)
        is_feasible = relaxation.bound < math.inf
        measures = (problem.objective, *(limit.measure for limit in problem.limits))
        prices = np.append(is_feasible, relaxation.multipliers)
        weights = prices @ np.array([box.straightened(measure).weights for measure in measures])
        offset = constant * is_feasible - float(relaxation.multipliers @ knapsack.caps)
        estimate = float(knapsack.least(prices @ knapsack.priced).sum()) + offset
        mixed, shares = relaxation.designs[relaxation.shares > 0], relaxation.shares[relaxation.shares > 0]
        return Linearised(
            lambda rows, tallies: separable(rows, tallies) @ weights,
            offset,
            is_feasible,
            estimate,
            max(abs(estimate), 1e-3 * abs(offset)) if is_feasible else abs(offset) + abs(estimate),
            points[mixed[shares.argmax()]],
            shares @ at[mixed],
            at[mixed],
            importance,
        )


def _separable(problem: Problem, base: Floats, copies: Floats) -> tuple[Price, Floats]:
    """Gives a function that makes rows' tallies additive, and each slot's importance.

    The new tallies add up to no more than the system's, and to exactly that at the base.
    """
    tangents = {column: Tangent(problem.structure, base[:, column], copies) for column in problem.columns.hazard}

    def separable(rows: Ints, tallies: Floats) -> Floats:
        slots = problem.options.slot[rows]
        tallies = problem.over_copies(rows, tallies, copies[slots]) if problem.copied else tallies.copy(order="K")
        for column, tangent in tangents.items():
            if not tangent.is_plain.all():
                tallies[:, column] = tangent.terms(slots, tallies[:, column]) + tangent.constant / len(base)
        return tallies

    worst = tangents[problem.columns.hazard.worst]
    return separable, np.where(worst.is_plain, base[:, problem.columns.hazard.worst], worst.weight * worst.importance)
