"""Counts and unit reliabilities together.

Each count vector that is fitted leaves a cut: a Lagrangian bound on every other. Only vectors that no cut rules out
are fitted. The cuts rest on a grid and the fits are local, so the answer is not a proof.
"""

import math

import numpy as np

from core.blocks.arrays import Floats, Ints
from core.solvers.choice.cuts import Cutter, Linearised
from core.solvers.choice.fitting import fit_reliabilities, raise_where_free
from core.solvers.search import Search
from core.solvers.walk import Walk

_WORTH_FITTING = 1e-8  # the least relative gain
_PATIENCE = 400  # count vectors in a row that bring no gain
_SAMPLES = 300


def solve(search: Search) -> None:
    _CountSearch(search).run()


class _CountSearch:
    def __init__(self, search: Search) -> None:
        self.search, self.problem = search, search.problem
        self.cutter = Cutter(search)
        self.walk = Walk(search.problem, search.checkpoint)

    def threshold(self) -> float:
        value = self.search.value
        return value - _WORTH_FITTING * abs(value) if value < math.inf else value

    def run(self) -> None:
        search = self.search
        for cut in self.cutter.opening_cuts():
            self.walk.add(cut)
        idle, all_ruled_out = 0, True
        for rows in self.walk.designs(self.threshold):
            search.step += 1
            before = self.threshold()
            all_ruled_out &= not self.try_counts(rows)
            idle = 0 if search.value < before else idle + 1
            if idle >= _PATIENCE:
                all_ruled_out = False
                break
        raise_where_free(search)
        search.proved = all_ruled_out and search.best is None

    def try_counts(self, rows: Ints) -> bool:
        """False if a cut ruled them out with no need for a fit."""
        search = self.search
        low, high = self.problem.choice_ranges[:, rows]
        if np.isnan(low).all():
            search.offer(rows[None], low[None])
            self.cut(rows, low)
            return False
        known = search.best.chosen if search.best and search.best.chosen is not None else np.full(len(rows), np.nan)
        first = self.cut(rows, np.where(np.isnan(known), (low + high) / 2, np.clip(known, low, high)))
        if self.rules_out(first, rows):
            return False
        fitted = fit_reliabilities(search, rows, first.mixture)
        second = self.cut(rows, fitted)
        # A bound that is still clearly lower than the fit points to another local optimum.
        if not self.rules_out(second, rows, margin=1e-4):
            for start in [*second.corners, *self.best_samples(rows)]:
                if np.nanmax(np.abs(start - fitted)) > 0.02:
                    fit_reliabilities(search, rows, start)
        return True

    def cut(self, rows: Ints, chosen: Floats) -> Linearised:
        linearised = self.cutter.at(rows, chosen)
        self.walk.add(linearised.cut)
        return linearised

    def rules_out(self, linearised: Linearised, rows: Ints, margin: float = 0) -> bool:
        if not linearised.cut.bounds_objective:
            return linearised.cut.of(rows) > 0
        if margin:
            return linearised.estimate + margin * abs(linearised.estimate) >= self.threshold()
        return linearised.cut.of(rows) >= self.threshold()

    def best_samples(self, rows: Ints) -> Floats:
        """The same for every seed, so that the answer is too."""
        low, high = self.problem.choice_ranges[:, rows]
        shares = np.clip(np.random.default_rng(0).uniform(-0.3, 1.3, (_SAMPLES, len(rows))), 0, 1)
        samples = np.minimum(low + shares * (high - low), high)
        totals = self.problem.totals(np.tile(rows, (_SAMPLES, 1)), samples)
        return samples[np.lexsort((self.problem.objective(totals), self.problem.excess(totals).sum(axis=1)))[:2]]
