"""Chords: the linear underestimates of concave measures within a box of tallies, and the knapsack that they make."""

import math
from dataclasses import dataclass

import numpy as np

from core.problem.measures import Curve, Measure
from core.problem.problem import Problem
from core.solvers.knapsack.problem import Knapsack
from core.support.arrays import NEVER, Floats, Ints


@dataclass(frozen=True, eq=False)
class Box:
    """The range of each tally's total. A concave curve lies above its chord inside it, and below outside."""

    low: Floats
    high: Floats

    @classmethod
    def around(cls, start: Ints, tallies: Floats) -> "Box":
        """Gives the box of all designs that take one option from each stage."""
        return cls(*(end.reduceat(tallies, start[:-1]).sum(axis=0) for end in (np.minimum, np.maximum)))

    @classmethod
    def at(cls, totals: Floats) -> "Box":
        """Gives a box so small that its chords are the curves' tangents at these totals."""
        return cls(totals, totals + 1e-9)

    def chord(self, curve: Curve) -> tuple[float, float]:
        """Gives the slope and the intercept of the curve's chord across the box."""
        low, high = self.low[curve.column], self.high[curve.column]
        if high <= low:
            slope = 0.0
        elif curve.kind == "failure":
            slope = curve.weight * math.exp(-low) * -math.expm1(low - high) / (high - low)
        else:
            slope = curve.weight / (math.sqrt(low + curve.offset) + math.sqrt(high + curve.offset))
        return slope, float(curve(low)) - slope * low

    def shortfall(self, curve: Curve, totals: Floats) -> float:
        """Gives how far the chord lies below the curve at these totals."""
        at = totals[curve.column]
        if not self.low[curve.column] < at < self.high[curve.column]:
            return 0
        slope, intercept = self.chord(curve)
        return float(curve(at)) - (slope * at + intercept)

    def straightened(self, measure: Measure) -> Measure:
        weights, constant = measure.weights.copy(), measure.constant
        for curve in measure.curves:
            slope, intercept = self.chord(curve)
            weights[curve.column] += slope
            constant += intercept
        return Measure(weights, (), constant)

    def split(self, column: int, at: float) -> tuple["Box", "Box"]:
        below, above = self.high.copy(), self.low.copy()
        below[column] = above[column] = at
        return Box(self.low, below), Box(above, self.high)

    def uncapped(self, problem: Problem) -> "Box":
        """Widens the box for a linear problem, which adds NEVER for each empty block where the system stops at one."""
        high, hazards = self.high.copy(), list(problem.columns.hazard)
        high[hazards] = np.where(high[hazards] < NEVER, high[hazards], NEVER * len(problem.slot_names))
        return Box(self.low, high)

    def tightened(self, problem: Problem, cutoff: float) -> "Box":
        """Gives the box without the hazards that the floor, or the best design so far, rules out."""
        high = self.high.copy()
        for limit in problem.limits:
            if limit.resource is None:
                hazards = list(problem.columns.hazard if problem.has_ordered_cases else problem.columns.hazard[:1])
                high[hazards] = np.minimum(high[hazards], limit.cap)
        if problem.objective.curves and cutoff < math.inf:
            spare = max(cutoff - float(problem.objective(self.low)), 0) + 1e-9 * abs(cutoff)
            for curve in problem.objective.curves:
                failure = (float(curve(self.low[curve.column])) + spare) / curve.weight
                if curve.kind == "failure" and failure < 1:
                    high[curve.column] = min(high[curve.column], -math.log1p(-failure))
        return Box(self.low, high)


def linear_problem(problem: Problem, box: Box, start: Ints, tallies: Floats) -> tuple[Knapsack, float]:
    """Gives the knapsack of these options under the box's chords, and the constant that its costs leave out."""
    objective = box.straightened(problem.objective)
    limits = [box.straightened(limit.measure) for limit in problem.limits]
    caps = np.array([limit.cap - line.constant for limit, line in zip(problem.limits, limits, strict=True)])
    tie_breaks: list[Floats] = []
    guards: dict[int, float] = {}
    for measure in problem.ranking[1:]:
        # Partial designs cannot be put in order by a curved measure, nor by any that comes after it.
        if measure.curves or guards:
            guards = measure.directions() | guards
        else:
            tie_breaks.append(measure.weights)
    guard_weights = [np.eye(problem.columns.count)[column] * sign for column, sign in guards.items()]
    weights = np.array([objective.weights, *(line.weights for line in limits), *tie_breaks, *guard_weights])
    return Knapsack(start, weights @ tallies.T, caps, len(tie_breaks), np.arange(len(tallies))), objective.constant
