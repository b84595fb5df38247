"""Meeting in the middle: completes partial designs in one step, from a list of the ways to fill the last stages.

A design costs its Lagrangian bound plus what it leaves of each cap, priced by the multipliers. So one near the bound
leaves next to nothing, and the uses of its ending lie in a small box, which a grid finds. Meeting in the middle
like this takes about the square root of the work of extending every design to the end.
"""

import numpy as np

from core.solvers.knapsack.labels import Labels
from core.solvers.knapsack.problem import Knapsack
from core.solvers.knapsack.range_search import MOST_AXES, Grid
from core.solvers.search import Search
from core.support.arrays import Floats, Ints

_MOST_NUMBERS = 4_000_000  # in the list of one level
_CELL = 0.5  # of the gap


class BackwardLabels:
    """The endings of designs: ways to fill the last stages, each bounded by the sum of its reduced costs."""

    def __init__(
        self,
        knapsack: Knapsack,
        multipliers: Floats,
        reduced: Floats,
        gap: float,
        order: Ints,
        search: Search,
    ) -> None:
        """Takes as `order` the open stages, level by level."""
        self.knapsack, self.multipliers, self.reduced, self.gap, self.order = knapsack, multipliers, reduced, gap, order
        self.checkpoint, self.most_pairs = search.checkpoint, search.parameters.pairs_to_meet
        self.by_level = {len(order): Labels(len(order), np.zeros((len(knapsack.values), 1)), np.zeros(1), ())}
        self.grids: dict[int, tuple[Ints, Grid]] = {}

    def reach(self, level: int, most: float) -> bool:
        """Lists the endings back to this level, and says whether lists of about `most` were enough for that."""
        knapsack, most = self.knapsack, min(most, _MOST_NUMBERS / len(self.knapsack.values))
        while (later := self.by_level[min(self.by_level)]).level > level:
            self.checkpoint()
            stage = self.order[later.level - 1]
            first, end = knapsack.start[stage : stage + 2]
            if len(later) * (end - first) > most:
                return False
            bounds = np.add.outer(self.reduced[first:end], later.bounds)
            options, parents = (bounds <= self.gap).nonzero()
            sums = later.sums.take(parents, axis=1)
            sums += knapsack.values.take(first + options, axis=1)
            trails = later.continued(first + options, parents)
            self.by_level[later.level - 1] = Labels(later.level - 1, sums, bounds[options, parents], trails)
        return True

    def completed(self, partials: Labels, spare: Floats, noise: float) -> Labels | None:
        """Joins labels to endings. Gives None if there would be too many pairs.

        The pairs include every design that keeps the caps and costs at most `spare` above its label's bound.
        """
        endings = self.by_level[partials.level]
        if partials.level not in self.grids:
            self.checkpoint()
            priced = self.multipliers[:, None] * endings.sums[1 : 1 + len(self.multipliers)]
            axes = (priced.max(axis=1) - priced.min(axis=1)).argsort()[-MOST_AXES:]
            self.grids[partials.level] = axes, Grid(priced[axes], self.gap * _CELL)
        self.checkpoint()
        axes, grid = self.grids[partials.level]
        left = self.multipliers[axes, None] * (self.knapsack.caps[axes, None] - partials.sums[1 + axes])
        runs = grid.runs_within(left - (spare + noise), left + noise)
        if runs.sizes.sum() > self.most_pairs * len(partials):
            return None
        first, second = map(Labels.keeping, (partials, endings), grid.pairs(runs))
        sums = first.sums + second.sums
        return Labels(len(self.order), sums, sums[0], first.trails + second.trails)
