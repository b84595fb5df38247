"""Sequential quadratic programming (SLSQP) for a smooth problem. It is a local method, so it proves nothing."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.problem.measures import LIMIT_TOLERANCE
from core.problem.problem import Problem
from core.support.arrays import Floats

_STEP = 1e-6
_TINY = 1e-300
_MOST_NINES = 30.0


def to_nines(reliability: ArrayLike) -> Floats:
    """Gives -ln(1 - r). The log of a system's unreliability is nearly linear in these, which suits SLSQP."""
    return -np.log(np.maximum(1 - np.asarray(reliability), np.exp(-_MOST_NINES)))


def from_nines(nines: Floats, low: Floats, high: Floats) -> Floats:
    """Turns values of -ln(1 - r) back into reliabilities from `low` to `high`, meeting those ends exactly."""
    inside = np.clip(-np.expm1(-nines), low, high)
    return np.where(nines >= to_nines(high) - 1e-11, high, np.where(nines <= to_nines(low) + 1e-11, low, inside))


@dataclass(frozen=True, eq=False)
class Fit:
    point: Floats
    is_feasible: bool
    multipliers: Floats  # by limit: how fast the objective falls as the limit's cap rises


def fit(
    problem: Problem,
    totals_at: Callable[[Floats], Floats],
    bounds: tuple[Floats, Floats],
    start: Floats,
    checkpoint: Callable[[], None],
) -> Fit:
    """Finds a local optimum within the bounds, from `start`. `totals_at` gives the totals at an array of points."""
    from scipy.optimize import Bounds, minimize

    low, high = bounds
    scaled = _Scaled(problem, totals_at, low, high, np.clip(start, low, high), checkpoint)
    point, multipliers = scaled.start, np.zeros(len(problem.limits))
    if (low < high).any():
        slack = {"type": "ineq", "fun": lambda x: scaled.values(x)[1:], "jac": lambda x: scaled.slopes(x)[1:]}
        outcome = minimize(  # type: ignore[call-overload]
            lambda x: scaled.values(x)[0],
            scaled.start,
            jac=lambda x: scaled.slopes(x)[0],
            method="SLSQP",
            bounds=Bounds(low, high),
            constraints=[slack] if problem.limits else [],
            options={"maxiter": 60 + 4 * len(low), "ftol": 1e-11},
        )
        point = np.clip(np.nan_to_num(outcome.x), low, high)
        multipliers = scaled.natural(point, np.nan_to_num(outcome.multipliers[: len(problem.limits)]))
    scaled.close_in(point)
    return Fit(point if scaled.best is None else scaled.best, scaled.best is not None, multipliers)


class _Scaled:
    """The objective and each limit's slack, all of a size near 1. It remembers the best feasible point that it saw."""

    def __init__(
        self,
        problem: Problem,
        totals_at: Callable[[Floats], Floats],
        low: Floats,
        high: Floats,
        start: Floats,
        checkpoint: Callable[[], None],
    ) -> None:
        self.problem, self.totals_at, self.checkpoint = problem, totals_at, checkpoint
        self.low, self.high, self.start = low, high, start
        self.best: Floats | None = None
        self.least = np.inf
        self.measures = [problem.objective, *(limit.measure for limit in problem.limits)]
        # Aiming at the limit itself leaves the tolerance to absorb what SLSQP misses by.
        self.targets = np.array([0, *(limit.cap - LIMIT_TOLERANCE * abs(limit.cap) for limit in problem.limits)])
        of_hazard = problem.objective.directions().keys() <= set(problem.columns.hazard)
        self.in_logs = np.array([of_hazard, *(limit.resource is None for limit in problem.limits)])
        sizes = np.where(self.targets != 0, self.targets, self._measured(start[None])[0])
        self.sizes = np.where(sizes != 0, np.abs(sizes), 1)
        self.signs = np.append(1, -np.ones(len(problem.limits)))
        self._at = b""

    def values(self, point: Floats) -> Floats:
        self._visit(point)
        return self._values

    def slopes(self, point: Floats) -> Floats:
        self._visit(point)
        return self._slopes

    def natural(self, point: Floats, multipliers: Floats) -> Floats:
        per_unit = np.where(self.in_logs, np.maximum(self._measured(point[None])[0], _TINY), self.sizes)
        return multipliers * per_unit[0] / per_unit[1:]

    def close_in(self, point: Floats) -> None:
        """Tries the line from a point, which SLSQP may have left just outside a limit, to the best point inside."""
        self._measured(point[None])
        if self.best is not None:
            self._measured(point + np.logspace(-10, 0, 41)[:, None] * (self.best - point))

    def _measured(self, points: Floats) -> Floats:
        totals = self.totals_at(points)
        measured = np.column_stack([measure(totals) for measure in self.measures])
        values = np.where(
            (measured[:, 1:] <= [limit.cap for limit in self.problem.limits]).all(axis=1), measured[:, 0], np.inf
        )
        if values.min() < self.least:
            self.best, self.least = points[values.argmin()].copy(), values.min()
        return measured

    def _visit(self, point: Floats) -> None:
        if point.tobytes() == self._at:
            return
        self.checkpoint()
        self._at, point = point.tobytes(), np.clip(np.nan_to_num(point), self.low, self.high)
        # Near r = 1 a float has few digits left for 1 - r, so the steps grow.
        steps = np.diag(np.maximum(_STEP, np.minimum(np.exp(np.minimum(point, _MOST_NINES) / 2 - 18), 0.05)))
        above, below = np.minimum(point + steps, self.high), np.maximum(point - steps, self.low)
        measured = self._measured(np.vstack([point, above, below]))
        logs = np.log(np.maximum(measured, _TINY)) - np.log(self.sizes)
        scaled = self.signs * np.where(self.in_logs, logs, (measured - self.targets) / self.sizes)
        spans = np.diag(above - below)
        self._values = scaled[0]
        rises = scaled[1 : 1 + len(point)] - scaled[1 + len(point) :]
        self._slopes = np.ascontiguousarray(rises.T / np.where(spans > 0, spans, 1))
