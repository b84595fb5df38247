"""The pricing subproblem of one group, in which every tally has a price, and the pools of its designs so far."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from core.problem.structure import Node
from core.solvers.exact.decomposition.alternatives import Alternative
from core.solvers.exact.skeleton import Skeleton, ways
from core.solvers.presolve.merits import Merits
from core.solvers.presolve.pareto_aggregation import Aggregator, NothingFitsError, Stage
from core.support.arrays import Floats, Ints, offsets
from core.support.dominance import undominated

_MOST_KEPT = 100  # of the designs that earlier prices gave
_MOST_UNSIFTED = 30_000
_ROUNDING = 1e-11


class Pool:
    """The undominated designs that one way to build a group has given so far."""

    def __init__(self, alternative: Alternative, merits: Merits) -> None:
        self.alternative, self.merits = alternative, merits
        self.designs = alternative.extremes.keeping(np.arange(0))
        self.additions = 0  # how many have ever joined it

    def add(self, found: list[Stage]) -> None:
        designs = Stage.joined([self.designs, *found])
        kept = undominated(self.merits(designs.tallies))
        self.additions += int((kept >= len(self.designs)).sum())
        self.designs = designs.keeping(kept)

    def thin(self, prices: Floats, ceiling: float) -> None:
        """Drops the designs whose priced cost is above the ceiling, all but the best few."""
        costs = self.designs.tallies @ prices
        kept = np.union1d(np.argsort(costs)[:_MOST_KEPT], np.flatnonzero(costs <= ceiling))
        self.designs = self.designs.keeping(kept)


@dataclass(frozen=True)
class PricedGroup:
    pools: tuple[Pool, ...]  # one for each way to build it that is still allowed

    @classmethod
    def of(cls, node: Node, aggregator: Aggregator) -> "PricedGroup":
        skeletons = [Skeleton(tree, aggregator.problem) for tree in ways(aggregator, node)]
        if not skeletons:
            raise NothingFitsError
        slots = np.unique(np.concatenate([stage.slots for skeleton in skeletons for stage in skeleton.stages]))
        return cls(tuple(Pool(Alternative(each, slots, aggregator.search), aggregator.merits) for each in skeletons))

    def stage(self) -> Stage:
        return Stage.joined([pool.designs for pool in self.pools])

    def extremes(self) -> Stage:
        return Stage.joined([pool.alternative.extremes for pool in self.pools])

    def pool_of(self, options: Ints) -> Ints:
        """Gives the pool that each of these options of `stage` comes from."""
        return np.searchsorted(offsets([len(pool.designs) for pool in self.pools]), options, "right") - 1

    def cheapest(self, prices: Floats) -> tuple[float, float]:
        """Gives the least priced cost in the pools, and that cost with every term counted as positive."""
        tallies = np.concatenate([pool.designs.tallies for pool in self.pools])
        terms = tallies[(tallies @ prices).argmin()] * prices
        return float(terms.sum()), float(np.abs(terms).sum())

    def suggest(self, prices: Floats) -> None:
        """Adds designs that are good at these prices. It is quick, and may miss the best."""
        for pool in self.pools:
            pool.add([pool.alternative.suggested(prices)])

    def complete(self, prices: Floats, gap: float | None) -> None:
        """Adds every design within the gap of the least priced cost, unless its pool has one that dominates it.

        With no gap, it only makes sure that the pools have a design of the least cost.
        """
        least, size = self.cheapest(prices)
        margin = (gap or 0) * (1 + _ROUNDING) + _ROUNDING * size

        def ceiling() -> float:
            return least + margin

        for pool in self.pools:
            # For the least cost alone, one priced sum stands for all the sums, and far fewer labels are undominated.
            merits = partial(_priced_merits, prices, pool.merits.hazards) if gap is None else pool.merits
            if gap is not None:
                pool.thin(prices, ceiling())
            found: list[Stage] = []
            for stage in pool.alternative.listed(prices, ceiling, merits):
                least = min(least, float((stage.tallies @ prices).min(initial=math.inf)))
                found.append(stage)
                if sum(map(len, found)) > max(_MOST_UNSIFTED, len(pool.designs)):
                    pool.add(found)
                    found = []
            if found:
                pool.add(found)


def _priced_merits(prices: Floats, hazards: list[int], tallies: Floats) -> Floats:
    sums = np.delete(tallies, hazards, axis=1) @ np.delete(prices, hazards)
    return np.column_stack([sums, tallies[:, [column for column in hazards if prices[column]]]])
