"""Lagrangian bounds on partial designs, from many sets of multipliers around the best.

A partial design that has used too much or too little is bounded best by multipliers that lean the same way.
"""

from functools import cached_property

import numpy as np

from core.solvers.knapsack.problem import Knapsack
from core.solvers.methods import Method
from core.solvers.search import Search
from core.support.arrays import Floats, Ints, offsets, positions_in_runs

_DIRECTIONS = np.random.default_rng(0).normal(size=(1500, 16))
_LEANS = np.resize([0.15, 0.5, 1.5, 0.05, 0.3, 4, 0.1, 0.8, 0.2], len(_DIRECTIONS))  # in gaps, for a typical step
_SAMPLE = 48
_CHOSEN = 8


def from_each_level(by_stage: Floats) -> Floats:
    """Gives the sums over the stages still to come, which are none at the last level."""
    sums = np.zeros((len(by_stage), by_stage.shape[1] + 1))
    sums[:, :-1] = by_stage[:, ::-1].cumsum(axis=1)[:, ::-1]
    return sums


class LagrangianBounds:
    def __init__(
        self, knapsack: Knapsack, multipliers: Floats, gap: float, binding: Ints, order: Ints, search: Search
    ) -> None:
        """Takes as `binding` the caps that can be broken, and as `order` the open stages, level by level."""
        self.binding, self.search = binding, search
        self.sizes, self.caps, self.gap = knapsack.sizes[order], knapsack.caps, gap
        self.start = offsets(self.sizes)[:-1]
        self.open = knapsack.priced.take(
            knapsack.start[order].repeat(self.sizes) + positions_in_runs(self.sizes), axis=1
        )
        self._central = self._with_least(np.array([[1, *multipliers.tolist()]], dtype=float))
        self._chosen: dict[int, Ints] = {}

    def central(self, level: int) -> tuple[Floats, float]:
        """Gives the best multipliers as weights on the cost and the uses, and the least that later stages add."""
        return self._central[0][0], self._central[1][0, level]

    def bounds(self, level: int, sums: Floats, threshold: float) -> Floats:
        """Gives, for the labels with these sums, the least cost of any design that completes them."""
        weights, still = self.few
        if sums.shape[1] >= self.search.parameters.labels_for_many_multipliers and len(self.binding) > 1:
            self.search.note(Method.MANY_MULTIPLIERS)
            if level not in self._chosen:
                self._chosen[level] = self._most_useful(level, sums[:, :: sums.shape[1] // _SAMPLE or 1], threshold)
            weights, still = (each[self._chosen[level]] for each in self.many)
        bounds = weights @ sums
        bounds += still[:, level, None]
        return bounds.max(axis=0)

    @cached_property
    def whitening(self) -> Floats:
        """Turns a direction into a change of the multipliers that moves a typical step's price by one gap."""
        binding = self.binding
        steps = (self.open - self.open[:, self.start].repeat(self.sizes, axis=1))[1 + binding]
        spread = np.abs(steps).max(axis=1, keepdims=True, initial=0) + 1e-9 * np.abs(self.caps[binding, None]) + 1e-100
        steps /= spread
        covariance = steps @ steps.T / max(steps.shape[1] - len(self.sizes), 1) + 1e-4 * np.eye(len(binding))
        return self.gap * np.linalg.inv(np.linalg.cholesky(covariance)) / spread.T

    @cached_property
    def few(self) -> tuple[Floats, Floats]:
        return self._around(min(3 * len(self.binding), 16))

    @cached_property
    def many(self) -> tuple[Floats, Floats]:
        return self._around(min(40 * len(self.binding) ** 2, len(_DIRECTIONS), 4_000_000 // self.open.shape[1] + 1))

    def _most_useful(self, level: int, sample: Floats, threshold: float) -> Ints:
        """Picks the few sets of multipliers that raise the sample's bounds most, up to just above the threshold."""
        weights, still = self.many
        values = weights @ sample + still[:, level, None]
        values = np.minimum(values, threshold + (threshold - values[0].min()) / 20)
        chosen, reached = [0], values[0]
        candidates = np.flatnonzero(np.bincount(values.argmax(axis=0)))
        for _ in range(min(_CHOSEN, len(candidates))):
            chosen.append(int(candidates[np.maximum(values[candidates], reached).sum(axis=1).argmax()]))
            reached = np.maximum(reached, values[chosen[-1]])
        return np.flatnonzero(np.bincount(chosen))

    def _around(self, pairs: int) -> tuple[Floats, Floats]:
        directions = _DIRECTIONS[:pairs, np.arange(len(self.binding)) % _DIRECTIONS.shape[1]]
        leaning = directions * (_LEANS[:pairs] / np.sqrt((directions**2).sum(axis=1)))[:, None] @ self.whitening
        weights = self._central[0].repeat(1 + 2 * pairs, axis=0)
        weights[1:, 1 + self.binding] += np.concatenate([leaning, -leaning])
        return self._with_least(np.maximum(weights, 0))

    def _with_least(self, weights: Floats) -> tuple[Floats, Floats]:
        """Gives the sets of weights, and by set and level the least that the later stages add, less the priced caps."""
        least = (
            np.minimum.reduceat(weights @ self.open, self.start, axis=1)
            if len(self.start)
            else np.zeros((len(weights), 0))
        )
        return weights, from_each_level(least) - (weights[:, 1:] @ self.caps)[:, None]
