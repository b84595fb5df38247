"""The figures that Pareto dominance compares: a design that is no worse in these is no worse in any system."""

import numpy as np

from core.problem.problem import Problem
from core.support.arrays import Floats
from core.support.dominance import merged_ranks, refined_ranks, without_noise

_ROUNDING = 2e-14  # of the mean sum


class Merits:
    """Turns tallies by design and column into a row of figures for each design, in all of which less is better.

    They are one rank by the sums in the objective and its tie-breaks, the sum in each limit, each variance, and the
    hazard in each case that counts.
    """

    def __init__(self, problem: Problem) -> None:
        self.hazards, self.slots = list(problem.columns.hazard.distinct), len(problem.slot_names)
        # A column's first use settles its direction: a later measure is consulted only when earlier ones tie.
        directions: dict[int, float] = {}
        limits = [limit.measure for limit in problem.limits]
        for measure in (problem.objective, *limits, *problem.ranking[1:]):
            directions = measure.directions() | directions
        self.signs = np.zeros(problem.columns.count)
        self.signs[list(directions)] = list(directions.values())
        self.cases = [case for case, column in enumerate(self.hazards) if column in directions]

        columns = np.eye(problem.columns.count)
        variances = [columns[curve.column] for measure in (*problem.ranking, *limits) for curve in measure.curves]
        self.ranking = self._sums([measure.weights for measure in problem.ranking])
        self.uses = self._sums([*(measure.weights for measure in limits), *variances])
        if len(self.ranking) == 1 and (self.uses == self.ranking).all(axis=1).any():
            self.ranking = self.ranking[:0]

    @property
    def sums(self) -> int:
        """The number of the figures that are not hazards."""
        return len(self.uses) + min(len(self.ranking), 1)

    def __call__(self, tallies: Floats, hazards: Floats | None = None) -> Floats:
        """Gives each design's figures. Within a group, `hazards` by diagram node, design and case replace its own."""
        hazards = tallies[None][:, :, self.hazards] if hazards is None else hazards
        signed = (hazards * self.signs[self.hazards])[:, :, self.cases]
        figures = [without_noise(tallies @ self.uses.T, self.slots), *without_noise(signed)]
        if len(self.ranking) and len(tallies):
            # Ranking by the objective and then by the tie-breaks lets a tie be dominated only by what would win it.
            sums = self.ranking @ tallies.T
            ranks = refined_ranks(merged_ranks(sums[0], _ROUNDING * float(np.abs(sums[0]).mean())), sums[1:])
            figures.insert(0, ranks[:, None].astype(float))
        return np.hstack(figures)

    def _sums(self, weights: list[Floats]) -> Floats:
        rows = np.array(weights).reshape(-1, len(self.signs))
        rows[:, self.hazards] = 0
        return rows[rows.any(axis=1)]
