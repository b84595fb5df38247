"""The data of a multiple-choice knapsack problem: pick one option from each stage, at least cost, within the caps."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from core.support.arrays import Floats, Ints, argmin_in_runs, offsets


@dataclass(frozen=True, eq=False)
class Knapsack:
    start: Ints  # by stage, with one more for the end
    values: Floats  # rows: the cost, a use for each cap, the tie-breaks in order, the guards; columns: options
    caps: Floats
    tie_breaks: int  # the rows after them are guards, in which a dominating design may be no worse
    origin: Ints  # each option's number in the series

    @property
    def cost(self) -> Floats:
        return self.values[0]

    @property
    def uses(self) -> Floats:
        return self.values[1 : 1 + len(self.caps)]

    @property
    def priced(self) -> Floats:
        """The rows that multipliers apply to: the cost, and then the use of each cap."""
        return self.values[: 1 + len(self.caps)]

    @cached_property
    def sizes(self) -> Ints:
        return self.start[1:] - self.start[:-1]

    def least(self, values: Floats) -> Floats:
        """Gives each stage's least value, from values by option."""
        return np.minimum.reduceat(values, self.start[:-1], axis=-1)

    def cheapest(self, values: Floats) -> Ints:
        """Gives each stage's first option of least value."""
        if self._common_size:
            return values.reshape(-1, self._common_size).argmin(axis=1) + self.start[:-1]
        return argmin_in_runs(values, self.start)

    @cached_property
    def _common_size(self) -> int:
        return int(self.sizes[0]) if (self.sizes == self.sizes[0]).all() else 0

    def above_least(self, values: Floats) -> Floats:
        return values - self.least(values).repeat(self.sizes, axis=-1)

    def keeping(self, kept: Ints) -> "Knapsack":
        start = kept.searchsorted(self.start)
        return Knapsack(start, self.values.take(kept, axis=1), self.caps, self.tie_breaks, self.origin[kept])

    def trimmed(self, cutoff: float) -> "Knapsack | None":
        """Drops the options that break a cap or the cutoff whatever else is picked. Gives None if no design is left."""
        least = self.least(self.priced)
        room = np.array([cutoff, *self.caps]) - least.sum(axis=1) + 1e-13 * np.abs(least).sum(axis=1)
        if (room < 0).any():
            return None
        if (np.maximum.reduceat(self.priced, self.start[:-1], axis=1) - least <= room[:, None]).all():
            return self
        fits = (self.priced - least.repeat(self.sizes, axis=1) <= room[:, None]).all(axis=0)
        sizes = np.add.reduceat(fits, self.start[:-1], dtype=np.intp)
        if not sizes.all():
            return None
        return Knapsack(
            offsets(sizes), self.values.compress(fits, axis=1), self.caps, self.tie_breaks, self.origin[fits]
        )
