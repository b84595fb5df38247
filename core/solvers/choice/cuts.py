"""Lagrangian cuts: lower bounds that add up over a design's rows, whatever its unit reliabilities."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from core.blocks.arrays import Floats, Ints, offsets, positions_in_runs, to_chances
from core.problem.problem import Problem
from core.problem.structure import Slot, in_series
from core.solvers.continuous import to_nines
from core.solvers.exact.chords import Box, linear_problem
from core.solvers.exact.relaxation import relax
from core.solvers.search import Search
from core.solvers.walk import Cut

_TINY, _HUGE = 1e-300, 1e200
_MOST_GRID_POINTS = 600_000


def reliability_grid(low: float, high: float, points: int) -> Floats:
    """Spread partly evenly in r and partly in its nines, so that both ends are resolved."""
    if low == high:
        return np.full(points, low)
    nines = np.linspace(to_nines(low), to_nines(high), 2000)
    dense = np.clip(np.sort(np.append(np.linspace(low, high, 2000), -np.expm1(-nines))), low, high)
    along = (dense - low) / (high - low) + (to_nines(dense) - nines[0]) / (nines[-1] - nines[0] or 1)
    grid = np.interp(np.linspace(0, along[-1], points), along, dense)
    grid[[0, -1]] = low, high
    return grid


class Grid:
    """Every row of the options, and each with a choice at many reliabilities."""

    def __init__(self, problem: Problem) -> None:
        assert problem.blocks
        self.is_free = ~np.isnan(problem.choice_ranges[0])
        self.points = int(np.clip(_MOST_GRID_POINTS // max(self.is_free.sum(), 1), 16, 160))
        self.sizes = np.where(self.is_free, self.points, 1)
        self.start = offsets(self.sizes)
        self.row = np.repeat(np.arange(len(self.sizes)), self.sizes)
        self.slot = problem.options.slot[self.row]
        by_range = {
            ends: reliability_grid(*ends, self.points) for ends in set(problem.blocks.behaviour.choices.values())
        }
        self.chosen = np.full(len(self.row), np.nan)
        self.chosen[self.is_free[self.row]] = np.ravel(
            [by_range[tuple(ends)] for ends in problem.choice_ranges.T[self.is_free]]
        )
        self.tallies = problem.row_tallies(self.row, self.chosen)

    def of_rows(self, rows: Ints) -> Ints:
        return np.repeat(self.start[rows], self.sizes[rows]) + positions_in_runs(self.sizes[rows])

    def least(self, values: Floats) -> Floats:
        """By row, less what a parabola could dip between the lowest point and its neighbours."""
        least = values[self.start[:-1]]
        curves = values[self.is_free[self.row]].reshape(-1, self.points)
        lowest = curves.argmin(axis=1)
        middle = np.clip(lowest, 1, self.points - 2)
        left, centre, right = (curves[np.arange(len(curves)), middle + step] for step in (-1, 0, 1))
        bend, tilt = left - 2 * centre + right, (right - left) / 2
        has_dip = np.abs(tilt) < bend
        dip = np.divide(tilt * tilt, 2 * bend, out=np.zeros(len(bend)), where=has_dip)
        least[self.is_free] = np.minimum(curves.min(axis=1), np.where(has_dip, centre - dip - 0.03 * bend, math.inf))
        return least


@dataclass(frozen=True, eq=False)
class Linearised:
    cut: Cut
    estimate: float  # the relaxation's value on the grid
    rows: Ints  # of the design that weighs most in the relaxation
    mixture: Floats  # the relaxation's reliabilities
    corners: Floats  # those of each design that it mixes


class Cutter:
    def __init__(self, search: Search) -> None:
        self.search, self.problem = search, search.problem
        self.grid = grid = Grid(self.problem)
        problem, hazards = self.problem, list(self.problem.columns.hazard.distinct)
        low = problem.extremes(np.minimum.reduceat(grid.tallies, grid.start[:-1]))
        high = problem.extremes(np.maximum.reduceat(grid.tallies, grid.start[:-1]), highest=True)
        self.box = Box(*problem.summed(np.array([low, high])))
        self.counts_copies = np.isin(problem.options.slot, [group.count.index for group in problem.copied])  # by row
        self.groups = [member for member in in_series(problem.structure) if not isinstance(member, Slot)]
        self.log_fails = np.log(np.maximum(to_chances(grid.tallies[:, hazards])[1], _TINY))

    def opening_cuts(self) -> Iterator[Cut]:
        least = (self.grid.tallies * self.problem.copy_factors[:, self.grid.slot]).min(axis=0)
        for limit in self.problem.limits:
            if limit.resource is not None:
                line = self.box.straightened(limit.measure)
                yield Cut(self.grid.least(least @ line.weights), line.constant - limit.cap, False)
        yield self.overall().cut

    def overall(self) -> Linearised:
        """With the counts free too."""
        problem, options = self.problem, self.problem.options
        rows = problem.express((options.first + options.sizes // 3)[None])[0]
        allowed = options.allowed
        if problem.modules:
            allowed = np.union1d(allowed, [options.empty[slot] for module in problem.modules for slot in module.slots])
        allowed = np.flatnonzero(np.bincount(np.append(allowed[~self.counts_copies[allowed]], rows)))
        return self.at(rows, problem.choice_ranges[:, rows].mean(axis=0), allowed)

    def at(self, rows: Ints, chosen: Floats, allowed: Ints | None = None) -> Linearised:
        """The cut that is tightest for these rows near these reliabilities. It holds for their numbers of copies."""
        problem, grid = self.problem, self.grid
        copies = problem.copies_by_slot(np.maximum(problem.options.count[rows], 1))
        tallies = self._with_separable_hazards(problem.row_tallies(rows, chosen), copies)
        box = self.box.tightened(problem, self.search.cutoff)
        whole, constant = linear_problem(problem, box, np.searchsorted(grid.slot, np.arange(len(rows) + 1)), tallies)
        knapsack = whole.keeping(grid.of_rows(rows if allowed is None else allowed))
        relaxation = relax(knapsack, self.search.checkpoint)
        is_feasible = relaxation.bound < math.inf
        by_row = grid.least(np.append(is_feasible, relaxation.multipliers) @ whole.priced)
        offset = constant * is_feasible - float(relaxation.multipliers @ whole.caps)
        noise = 1e-12 * (abs(offset) + np.abs(by_row[rows]).sum())
        by_row[np.setdiff1d(np.flatnonzero(self.counts_copies), rows)] = -_HUGE
        mixed = knapsack.origin[relaxation.designs[relaxation.shares > 0]]
        shares = relaxation.shares[relaxation.shares > 0]
        return Linearised(
            Cut(by_row, offset - noise, is_feasible),
            relaxation.bound + constant,
            grid.row[mixed[shares.argmax()]],
            shares @ grid.chosen[mixed],
            grid.chosen[mixed],
        )

    def _with_separable_hazards(self, base: Floats, copies: Floats) -> Floats:
        """The grid's tallies, with hazards that add up over the slots to no more than the system's.

        By Jensen's inequality, a group's ln Q is at least ln Q0 + Σ a·ln(q/q0) + (1 - a)·ln(r/r0), where a is the
        chance that a block has failed given that the group has. Its hazard is convex in ln Q, so a tangent serves.
        Each of a block's `copies` has a term of its own in that sum.
        """
        grid = self.grid
        tallies = grid.tallies * copies[grid.slot, None] ** self.problem.columns.powers if self.groups else grid.tallies
        for case, column in enumerate(self.problem.columns.hazard.distinct):
            for group in self.groups:
                slots = np.array(group.slots)
                points = slice(*np.searchsorted(grid.slot, [slots[0], slots[-1] + 1]))
                own = base[:, column, None]
                hazards = group.hazard(own)
                works, fails = to_chances(hazards)
                if not 1e-200 < fails[-1] < 1 - 1e-9:
                    tallies[points, column] = 0
                    continue
                own_works, own_fails = to_chances(base[slots, column])
                stakes = group.importances(own)[:, 0] / copies[slots]
                blame = np.clip(own_fails * (1 + own_works * stakes / fails[-1]), own_fails, 1)
                at_base = blame * np.log(np.maximum(own_fails, _TINY)) - (1 - blame) * base[slots, column]
                a = blame[grid.slot[points] - slots[0]]
                # The term peaks at q = a. The group only gets worse beyond it, so the peak holds there too.
                log_fails = np.minimum(self.log_fails[points, case], np.log(np.maximum(a, _TINY)))
                hazard = np.minimum(grid.tallies[points, column], -np.log(np.maximum(1 - a, _TINY)))
                terms = a * log_fails - (1 - a) * hazard - at_base[grid.slot[points] - slots[0]]
                terms *= copies[grid.slot[points]] * ~self.counts_copies[grid.row[points]]
                tallies[points, column] = fails[-1] / works[-1] * terms + hazards[-1] / len(slots)
        return tallies
