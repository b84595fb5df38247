"""Branch and price for a series of groups, with reduced-cost fixing to close the gap.

Each group offers a pool of designs, and the pools make a knapsack. Its multipliers price the limits, and chords price
the hazards. Each group then adds its best designs at those prices, until none has a better one: that gives the
Lagrangian bound. A design that is within a gap of that bound has each group within the gap of its own best. So once
the groups have listed those, the search of a series of stages proves the optimum.

A gap that is too wide to list is narrowed first: by splitting the box of the chords, or by branching on how a group is
built, such as its number of trains.
"""

import math
from dataclasses import dataclass
from itertools import count

import numpy as np

from core.problem.measures import TIE, Measure
from core.problem.structure import Slot
from core.solvers.best_first import BestFirst, Subproblem
from core.solvers.exact.decomposition.groups import Pool, PricedGroup
from core.solvers.exact.series import KnapsackSolver, SeriesSearch, largest_shortfall
from core.solvers.knapsack.column_generation import Relaxation, relax
from core.solvers.linearisation.chords import Box, linear_problem
from core.solvers.methods import Method
from core.solvers.presolve.pareto_aggregation import Aggregator, Series
from core.solvers.search import Search
from core.support.arrays import Floats, Ints

_CLOSE = 1e-4  # of the bound; prices that are off by less are not worth another round
_MOST_ROUNDS = 40
_MOST_SPLITS, _MOST_BRANCHINGS = 30, 6  # in depth
_WIDE = 4  # times the gap that is easy to list
_OFF = 0.25  # of the gap: what poor prices or loose chords may lose before they are mended
_LARGE_POOL = 1000


@dataclass(eq=False)
class _Node(Subproblem):
    box: Box
    groups: dict[int, PricedGroup]  # by the `id` of their nodes
    depth: int = 0


@dataclass(frozen=True, eq=False)
class _Prices:
    """The Lagrangian relaxation of the pools in one box."""

    series: Series
    relaxation: Relaxation
    by_column: Floats
    constant: float  # with each stage's least priced cost, it makes the bound
    mixed: dict[int, Ints]  # by group: the pools whose designs have a share in the relaxation

    @property
    def is_feasible(self) -> bool:
        """Whether the relaxation keeps the limits.

        If not, the prices leave out the objective, and a bound above 0 shows that no design keeps them.
        """
        return self.relaxation.bound < math.inf

    def bound(self, series: Series) -> tuple[float, float]:
        """Gives the bound on the designs of a series at these prices, and how far rounding may have moved it."""
        least = np.minimum.reduceat(series.tallies @ self.by_column, series.start[:-1])
        return float(least.sum() + self.constant), TIE * float(np.abs(least).sum() + abs(self.constant))


class PricingSearch:
    def __init__(self, search: Search, aggregator: Aggregator, solve_knapsack: KnapsackSolver) -> None:
        self.search, self.problem = search, search.problem
        self.aggregator, self.solve_knapsack = aggregator, solve_knapsack
        # Those of the subproblem that is being explored.
        self.groups = {id(node): PricedGroup.of(node, aggregator) for node in aggregator.large_members()}
        extremes = aggregator.series({key: group.extremes() for key, group in self.groups.items()})
        in_order = sorted(aggregator.members, key=lambda node: not isinstance(node, Slot))
        self.places = {id(node): place for place, node in enumerate(in_order)}  # among the stages of the series
        self.whole = Box.around(extremes.start, extremes.tallies)
        self.boxes = BestFirst(search, [_Node(float(self.problem.objective(self.whole.low)), self.whole, self.groups)])
        self.searched: dict[Pool, int] = {}  # the pools that were last searched, and their additions by then
        self.is_settled = True  # unless rounding kept a search of the pools from its proof

    def run(self) -> bool:
        """Offers the best design to the search, and says whether it is proved to be that."""
        self.search.note(Method.DECOMPOSITION)
        self.search.raise_bound(self.boxes.bound)
        # The pools start with designs that are good for the objective alone, and for each limit alone.
        for measure in self._measures():
            self._suggest(Box.at(self.whole.low).straightened(measure).weights)
        for node in self.boxes:
            self.groups = node.groups
            if (prices := self._bounded(node)) and not (self._split(node, prices) or self._branch(node, prices)):
                self._close_gap(node, prices)
        return self.is_settled

    def _measures(self) -> list[Measure]:
        return [self.problem.objective, *(limit.measure for limit in self.problem.limits)]

    def _series(self) -> Series:
        return self.aggregator.series({key: group.stage() for key, group in self.groups.items()})

    def _suggest(self, prices: Floats) -> None:
        for group in self.groups.values():
            group.suggest(prices)

    def _complete(self, prices: _Prices, gap: float | None) -> None:
        for group in self.groups.values():
            group.complete(prices.by_column, gap)

    def _easy_gap(self, prices: _Prices) -> float:
        sizes = [group.cheapest(prices.by_column)[1] for group in self.groups.values()]
        return self.search.parameters.easy_gap * sum(sizes) / len(sizes)

    def _bounded(self, node: _Node) -> _Prices | None:
        """Raises the box's bound by column generation. Gives the last prices, or None if the box is ruled out."""
        search = self.search
        while prices := self._suggested_prices(node):
            self._search_pools(node.bound)
            self._complete(prices, None)
            before, (bound, noise) = prices.bound(prices.series)[0], prices.bound(self._series())
            if not prices.is_feasible:
                if bound >= min(before, 2 * noise) - noise:
                    return None
                continue
            node.bound = max(node.bound, bound - noise)
            search.raise_bound(min(node.bound, self.boxes.bound))
            if node.bound > search.cutoff:
                return None
            if before - bound <= max(_OFF * min(search.cutoff - before, 0.01 * abs(bound)), noise):
                return prices
        return None

    def _suggested_prices(self, node: _Node) -> _Prices | None:
        """Settles the prices on the groups' quick suggestions alone. Gives None if the box is ruled out."""
        hazards = list(self.problem.columns.hazard)
        node.box = node.box.tightened(self.problem, self.search.cutoff)
        for rounds in count(1):
            if (node.box.high < node.box.low).any():
                break
            prices = self._prices(node.box)
            self._suggest(prices.by_column)
            before, noise = prices.bound(prices.series)
            tighter = node.box.tightened(self.problem, self.search.cutoff)
            has_gained = before - prices.bound(self._series())[0] > max(_CLOSE * abs(before), noise)
            if rounds == _MOST_ROUNDS or not (has_gained or (tighter.high < 0.9 * node.box.high)[hazards].any()):
                return prices
            node.box = tighter
        return None

    def _prices(self, box: Box) -> _Prices:
        series = self._series()
        knapsack, constant = linear_problem(self.problem, box, series.start, series.tallies)
        relaxation = relax(knapsack, self.search.checkpoint, tolerance=_CLOSE / 100)
        self.search.offer(series.designs(relaxation.designs))
        multipliers = np.append(relaxation.bound < math.inf, relaxation.multipliers)
        by_column = multipliers @ np.array([box.straightened(measure).weights for measure in self._measures()])
        picks = (relaxation.designs - series.start[:-1])[relaxation.shares > 1e-6]
        mixed = {key: np.unique(group.pool_of(picks[:, self.places[key]])) for key, group in self.groups.items()}
        return _Prices(series, relaxation, by_column, float(multipliers @ np.append(constant, -knapsack.caps)), mixed)

    def _search_pools(self, complete_to: float) -> None:
        """Finds the best design that the pools can make. They lack none of this box that is under `complete_to`."""
        elsewhere = min(complete_to, self.boxes.bound)
        additions = {pool: pool.additions for group in self.groups.values() for pool in group.pools}
        if not additions.items() <= self.searched.items():
            self.is_settled &= SeriesSearch(self.search, self._series(), self.solve_knapsack, elsewhere).run()
            self.searched = additions
        if self.is_settled:
            self.search.raise_bound(elsewhere)

    def _split(self, node: _Node, prices: _Prices) -> bool:
        """Splits the box if its chords lose much of a gap that is hard to list, and says whether it did."""
        relaxation = prices.relaxation
        mixture = relaxation.shares @ prices.series.tallies[relaxation.designs].sum(axis=1)
        loss, column = largest_shortfall(self.problem, node.box, mixture, np.append(1, relaxation.multipliers))
        gap = min(self.search.cutoff - node.bound, 0.05 * abs(node.bound))
        if loss <= max(_OFF * gap, self._easy_gap(prices)) or node.depth >= _MOST_SPLITS:
            return False
        self.search.note(Method.SPATIAL_BRANCHING)
        for half in node.box.split(column, mixture[column]):
            self.boxes.push(_Node(node.bound, half, node.groups, node.depth + 1))
        return True

    def _branch(self, node: _Node, prices: _Prices) -> bool:
        """Parts two ways to build a group that the relaxation mixes, if the gap is wide. Says whether it did."""
        if self.search.cutoff - node.bound <= _WIDE * self._easy_gap(prices) or node.depth >= _MOST_BRANCHINGS:
            return False
        for key, mixed in prices.mixed.items():
            if len(mixed) > 1:
                self.search.note(Method.BRANCH_AND_PRICE)
                pools = node.groups[key].pools
                for half in (pools[: mixed[1]], pools[mixed[1] :]):
                    self.boxes.push(_Node(node.bound, node.box, node.groups | {key: PricedGroup(half)}, node.depth + 1))
                return True
        return False

    def _close_gap(self, node: _Node, prices: _Prices) -> None:
        """Lists ever more of each group's designs, until the best design is among those that the pools can make."""
        bound, noise = prices.bound(self._series())
        line = node.box.straightened(self.problem.objective)
        dearest = float(line(np.where(line.weights < 0, self.whole.low, self.whole.high)))

        def needed() -> float:
            return max(min(self.search.cutoff, dearest + TIE * abs(dearest)) - bound, 0) + noise

        gap = max(min(needed(), 0.1 * abs(bound)) / 8, self._easy_gap(prices)) or needed() / 1000
        while True:
            gap = needed() if 1.5 * gap > needed() else gap
            self._complete(prices, gap)
            self._search_pools(max(node.bound, bound - noise + gap))
            if gap >= needed():
                return
            gap *= 4 if max(len(pool.designs) for pool in self.searched) < _LARGE_POOL else 2
