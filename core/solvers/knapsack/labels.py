"""Labels: partial designs, held as arrays of their sums with a trail back to their options."""

from dataclasses import dataclass
from typing import NamedTuple

from core.support.arrays import Floats, Ints


class Trail(NamedTuple):
    options: Ints
    parents: Ints
    before: "Trail | None" = None


@dataclass
class Labels:
    level: int
    sums: Floats  # by row of the knapsack's values, and partial design
    bounds: Floats
    trails: tuple[Trail, ...]  # one for each end that the designs were built from
    prune_above: float = 0  # until there are so many, pruning them hard costs more than it saves

    def __len__(self) -> int:
        return len(self.bounds)

    def keeping(self, kept: Ints) -> "Labels":
        trails = tuple(Trail(trail.options[kept], trail.parents[kept], trail.before) for trail in self.trails)
        return Labels(self.level, self.sums.take(kept, axis=1), self.bounds[kept], trails)

    def continued(self, options: Ints, parents: Ints) -> tuple[Trail]:
        return (Trail(options, parents, self.trails[0] if self.trails else None),)

    def options(self, at: Ints) -> list[Ints]:
        """Gives the options that the labels at these positions have picked, by step and label."""
        steps = []
        for last in self.trails:
            trail: Trail | None = last
            positions = at
            while trail:
                steps.append(trail.options[positions])
                positions, trail = trail.parents[positions], trail.before
        return steps
