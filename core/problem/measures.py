"""Tallies, and the measures of them that objectives and limits are made of.

Every tally adds up along a series. A measure is a weighted sum of tallies, plus curves of single tallies that
are concave and rising.
"""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from core.support.arrays import Bools, Floats, to_failure

TIE = 1e-12  # values within this relative distance are equally good
LIMIT_TOLERANCE = 1e-9

Amount = TypeVar("Amount", float, Floats)


class Cases(NamedTuple):
    """A tally's column in the worst and the best case. Without intervals they are one column."""

    worst: int
    best: int

    @property
    def distinct(self) -> tuple[int, ...]:
        return self if self.worst != self.best else (self.worst,)


@dataclass(frozen=True)
class Columns:
    count: int
    hazard: Cases
    uses: tuple[Cases, ...]
    variances: tuple[int | None, ...]
    drawn_means: tuple[int | None, ...]  # of a formula with random data, whose mean is not its value at the means
    extra: Cases | None  # the wear in a study of blocks; the benefit, negated, in a replacement study

    @cached_property
    def powers(self) -> Floats:
        """For each column, the power of the number of identical copies to which its tally is in proportion."""
        powers = np.ones(self.count)
        powers[list(self.hazard)], powers[[column for column in self.variances if column is not None]] = 0, 2
        return powers


@dataclass(frozen=True)
class Curve:
    """A concave function of one tally v: `weight`·(1 - e^-v) of a hazard, or `weight`·√(v + `offset`) of a variance."""

    kind: Literal["failure", "deviation"]
    column: int
    weight: float
    offset: float = 0

    def __call__(self, tally: ArrayLike) -> Floats:
        if self.kind == "failure":
            return self.weight * to_failure(tally)
        return self.weight * np.sqrt(np.add(tally, self.offset))


@dataclass(frozen=True, eq=False)
class Measure:
    weights: Floats
    curves: tuple[Curve, ...] = ()
    constant: float = 0

    @classmethod
    def of(cls, columns: Columns, column: int) -> "Measure":
        weights = np.zeros(columns.count)
        weights[column] = 1
        return cls(weights)

    @classmethod
    def curved(cls, columns: Columns, curve: Curve) -> "Measure":
        return cls(np.zeros(columns.count), (curve,))

    def __call__(self, totals: Floats) -> Floats:
        linear = totals @ self.weights + self.constant if self.constant else totals @ self.weights
        return linear + sum(curve(totals[..., curve.column]) for curve in self.curves) if self.curves else linear

    def __add__(self, other: "Measure") -> "Measure":
        curves = {(curve.kind, curve.column): curve for curve in self.curves}
        for curve in other.curves:
            same = curves.get((curve.kind, curve.column))
            curves[curve.kind, curve.column] = replace(curve, weight=curve.weight + (same.weight if same else 0))
        return Measure(self.weights + other.weights, tuple(curves.values()), self.constant + other.constant)

    def __mul__(self, factor: float) -> "Measure":
        curves = tuple(replace(curve, weight=curve.weight * factor) for curve in self.curves if factor)
        return Measure(self.weights * factor, curves, self.constant * factor)

    def same_as(self, other: "Measure") -> bool:
        return self.curves == other.curves and self.weights.tolist() == other.weights.tolist()

    def directions(self) -> dict[int, float]:
        """Gives each column that the measure depends on, with 1 where less is better and -1 where more is."""
        signs = {column: 1.0 if weight > 0 else -1.0 for column, weight in enumerate(self.weights.tolist()) if weight}
        return signs | {curve.column: float(np.sign(curve.weight)) for curve in self.curves}


@dataclass(frozen=True, eq=False)
class Limit:
    """A constraint, which holds while `measure` is at most `cap`. The cap includes the tolerance."""

    resource: int | None  # none for the floor
    measure: Measure
    cap: float
    is_simulated: bool = False  # then the draws judge it, and the measure is just a normal approximation

    def holds(self, totals: Floats) -> Bools:
        return self.measure(totals) <= self.cap


def with_tolerance(limit: Amount) -> Amount:
    return limit + LIMIT_TOLERANCE * abs(limit)


def first_best(keys: Floats) -> int:
    """Gives the index of the row that is least in the first column, with ties decided by the next columns."""
    rows = np.arange(len(keys))
    for column in keys.T:
        if len(rows) == 1:
            break
        values = column[rows]
        least = float(values.min())
        rows = rows[values <= least + TIE * abs(least)]
    return int(rows[0])
