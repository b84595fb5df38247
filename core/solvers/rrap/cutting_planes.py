"""Cutting planes for the RRAP, in the manner of generalised Benders decomposition. It proves to a relative 1e-6.

Each count vector that is tried leaves a cut: a Lagrangian bound on every other. Only vectors that no cut rules out are
fitted. Where a vector's own cut falls short of its fit, its ranges of reliability are split until the bounds meet it.
"""

import math
from dataclasses import dataclass

import numpy as np

from core.problem.structure import Slot, in_series
from core.solvers.best_first import BestFirst, Subproblem
from core.solvers.methods import Method
from core.solvers.rrap.fitting import fit_reliabilities, raise_where_free
from core.solvers.rrap.implicit_enumeration import ImplicitEnumeration
from core.solvers.rrap.lagrangian_cuts import Cutter, Linearised
from core.solvers.rrap.slsqp import from_nines, to_nines
from core.solvers.search import Search
from core.support.arrays import Floats, Ints

_GAP = 9.5e-7
_PATIENCE = 400  # steps in a row that bring no gain, where a proof is not to be expected
_SAMPLES = 300


def solve(search: Search) -> None:
    _ChoiceSearch(search).run()


@dataclass(eq=False)
class _Region(Subproblem):
    rows: Ints
    ranges: Floats  # by end and slot
    chosen: Floats  # the last fit, where tangents touch


class _ChoiceSearch:
    def __init__(self, search: Search) -> None:
        self.search, self.problem = search, search.problem
        self.cutter = Cutter(search)
        self.enumeration = ImplicitEnumeration(search.problem, search.checkpoint)
        self.regions = BestFirst[_Region](search, on_bound=lambda _: search.raise_bound(self.bound()))
        self.fine = np.zeros(len(self.problem.tallies), dtype=bool)  # the rows of designs that nearly tie with the best
        self.floor = float(self.problem.objective(self.cutter.box.low))
        self.is_unbounded = bool((self.cutter.box.low < -1e50).any())  # interval arithmetic cannot follow a formula
        self.idle = 0  # steps since the last gain
        self.unsettled = math.inf  # the bound of regions that splitting cannot help
        is_series = all(isinstance(member, Slot) for member in in_series(self.problem.structure))
        self.patience = _PATIENCE * (50 if is_series and not self.problem.is_simulated else 1)

    def threshold(self) -> float:
        value = self.search.value
        return value - _GAP * abs(value) if value < math.inf else value

    def bound(self) -> float:
        return min(max(min(self.enumeration.bound(), self.regions.bound, self.unsettled), self.floor), self.threshold())

    def run(self) -> None:
        search = self.search
        search.note(Method.LAGRANGIAN_CUTS)
        for cut in self.cutter.opening_cuts():
            self.enumeration.add(cut)
        search.raise_bound(self.bound())
        for rows in self.enumeration.designs(self.threshold):
            before, search.step = self.threshold(), search.step + 1
            self.try_counts(rows)
            search.raise_bound(self.bound())
            if not self.goes_on(before):
                break
        self.idle = 0
        for region in self.regions:
            if region.bound >= (before := self.threshold()):
                break
            search.note(Method.INTERVAL_BRANCHING)
            self.explore(region)
            if not self.goes_on(before):
                break
        raise_where_free(search)
        search.raise_bound(bound := self.bound())
        search.proved = bound >= self.threshold()

    def goes_on(self, threshold_before: float) -> bool:
        self.idle = 0 if self.search.value < threshold_before else self.idle + 1
        return self.idle < self.patience and self.floor < self.threshold()

    def aim(self, linearised: Linearised) -> float:
        """Gives the value that a relaxation's bound must reach to rule designs out."""
        return self.threshold() if linearised.bounds_objective else 1e-300

    def slack(self, linearised: Linearised) -> float:
        """Gives how much a relaxation's bound may lose, and still tell which side of the aim it is on."""
        distance = min(abs(linearised.estimate - self.aim(linearised)), 0.01 * linearised.size)
        return max(0.7 * distance, 0.3 * _GAP * linearised.size)

    def try_counts(self, rows: Ints) -> None:
        search, ranges = self.search, self.problem.choice_ranges[:, rows]
        low, high = ranges
        known = search.best.chosen if search.best and search.best.chosen is not None else np.full(len(rows), np.nan)
        chosen = np.where(np.isnan(known), (low + high) / 2, np.clip(known, low, high))
        if np.isnan(low).all():
            search.offer(rows[None], low[None])
        linearised = self.cutter.at(rows, chosen)
        if linearised.estimate < self.aim(linearised) + 1e-3 * linearised.size and not np.isnan(low).all():
            chosen = fit_reliabilities(search, rows, linearised.mixture)
            linearised = self.cutter.at(rows, chosen)
            self.fit_from_elsewhere(rows, chosen, linearised)
        # A better design will probably rule these counts out with ease, so the fine work waits.
        is_close = abs(linearised.estimate - self.aim(linearised)) < 1e-3 * linearised.size
        is_fine = is_close and self.idle > 0 and linearised.estimate >= self.aim(linearised)
        self.fine[rows] |= is_fine
        slack = self.slack(linearised) if is_fine else 1e-3 * linearised.size
        self.enumeration.add(cut := self.cutter.cut(linearised, rows, slack, self.fine if is_fine else None))
        if cut.of(rows) < self.aim(linearised) and not np.isnan(low).all():
            bound = cut.of(rows) if cut.bounds_objective else -math.inf
            self.regions.push(_Region(bound, rows, ranges, chosen))

    def fit_from_elsewhere(self, rows: Ints, fitted: Floats, linearised: Linearised) -> None:
        """Fits again from other starts if the bound is clearly below the best design, as another optimum may exist."""
        if linearised.estimate + 1e-4 * linearised.size < self.aim(linearised):
            for start in [*linearised.corners, *self.best_samples(rows)]:
                if np.nanmax(np.abs(start - fitted)) > 0.02:
                    fit_reliabilities(self.search, rows, start)

    def explore(self, region: _Region) -> None:
        rows, ranges, base = region.rows, region.ranges, np.clip(region.chosen, *region.ranges)
        linearised = self.cutter.at(rows, base, ranges)
        chosen = np.clip(linearised.mixture, *ranges)
        if linearised.estimate < self.aim(linearised):
            totals = self.problem.totals(rows[None], chosen[None])
            if self.problem.objective(totals)[0] < self.threshold() and self.problem.excess(totals).sum() < 1e-3:
                base = fit_reliabilities(self.search, rows, chosen)
        aim = self.aim(linearised)
        bound, ranges = self.cutter.bound(linearised, rows, ranges, self.slack(linearised), aim)
        if bound >= aim:
            return
        bound = max(region.bound, bound if linearised.bounds_objective else -math.inf)
        widths = np.nan_to_num(np.diff(to_nines(ranges), axis=0)[0])
        if widths.max() < 1e-9 or (self.is_unbounded and self.idle >= _PATIENCE):
            self.unsettled = min(self.unsettled, bound)
            return
        # Where the relaxation mixes far-apart reliabilities the range is not convex. Otherwise the widest is at fault.
        corners = to_nines(linearised.corners)
        apart = np.nan_to_num(corners.max(axis=0) - corners.min(axis=0))
        stakes = linearised.importance + 1e-3 * linearised.importance.max() + 1e-300
        slot = int((stakes * widths * (widths + 8 * np.minimum(apart, widths))).argmax())
        low, high = to_nines(ranges[:, slot])
        nines = np.clip(to_nines(chosen[slot]), low + 0.2 * (high - low), high - 0.2 * (high - low))
        for end in (0, 1):
            half = ranges.copy()
            half[end, slot] = from_nines(nines, *ranges[:, slot])
            self.regions.push(_Region(bound, rows, half, base))

    def best_samples(self, rows: Ints) -> Floats:
        """Gives the best of some random reliabilities. They are the same for every seed, so that the answer is too."""
        low, high = self.problem.choice_ranges[:, rows]
        shares = np.clip(np.random.default_rng(0).uniform(-0.3, 1.3, (_SAMPLES, len(rows))), 0, 1)
        samples = np.minimum(low + shares * (high - low), high)
        totals = self.problem.totals(np.tile(rows, (_SAMPLES, 1)), samples)
        return samples[np.lexsort((self.problem.objective(totals), self.problem.excess(totals).sum(axis=1)))[:2]]
