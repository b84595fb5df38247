"""Branch and bound on boxes of tallies, which brings every goal and limit down to linear problems.

Chords underestimate within a box, so the linear optimum bounds all designs in it. Where no chord falls short at
that optimum it is a true design of that value, and the box is done; otherwise the box is split there.
A project with no curve is done with its first box.
"""

import heapq
import math
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from core.problem.measures import TIE
from core.solvers.knapsack.column_generation import Relaxation, relax
from core.solvers.knapsack.label_setting import Listener
from core.solvers.knapsack.problem import Knapsack
from core.solvers.knapsack.widening import likely_gap, reduced_costs
from core.solvers.linearisation.chords import Box, linear_problem
from core.solvers.presolve.pareto_aggregation import Series
from core.solvers.search import Search
from core.support.arrays import Floats, Ints

LinearSolver = Callable[[Knapsack, Relaxation, float, Listener], Ints]

_MOST_EARLY_SPLITS = 12


@dataclass(order=True)
class _Node:
    bound: float
    box: Box = field(compare=False)
    depth: int = field(compare=False, default=0)


def search_series(search: Search, series: Series, linear_solver: LinearSolver) -> None:
    _BoxSearch(search, series, linear_solver).run()


class _BoxSearch:
    def __init__(self, search: Search, series: Series, linear_solver: LinearSolver) -> None:
        self.search, self.series, self.linear_solver = search, series, linear_solver
        self.problem, self.checkpoint = search.problem, search.checkpoint
        self.waiting: list[_Node] = []
        self.constant = 0.0
        self.unsettled = math.inf  # the bound of any box that rounding kept from being closed

    def run(self) -> None:
        series = self.series
        low, high = (end.reduceat(series.tallies, series.start[:-1]).sum(axis=0) for end in (np.minimum, np.maximum))
        self.waiting.append(_Node(-math.inf, Box(low, high)))
        while self.waiting and self.waiting[0].bound <= self.search.cutoff:
            self.search.step += 1
            self.explore(heapq.heappop(self.waiting))
            self.bounded(math.inf)
        self.search.proved = self.unsettled >= self.search.value

    def found(self, picks: Ints) -> None:
        self.search.offer(self.series.designs(picks))

    def seconds_left(self) -> float:
        return self.search.time_limit - self.search.seconds

    def bounded(self, bound: float) -> None:
        others = self.waiting[0].bound if self.waiting else math.inf
        self.search.raise_bound(min(bound + self.constant, others, self.unsettled))

    def explore(self, node: _Node) -> None:
        box = node.box.tightened(self.problem, self.search.cutoff)
        if (box.high < box.low).any():
            return
        whole, self.constant = linear_problem(self.problem, box, self.series.start, self.series.tallies)
        knapsack = whole.trimmed(self.cutoff)
        if knapsack is None:
            return
        # The gap to search is a fair share of one stage's cost, so a bound finer than a hundredth of that gains little.
        relaxation = relax(knapsack, self.checkpoint, self.cutoff, 0.01 / max(len(knapsack.sizes), 50))
        if relaxation.bound == math.inf:
            return
        self.bounded(relaxation.bound)
        met = knapsack.origin[relaxation.designs]
        totals = self.series.tallies[met].sum(axis=1)
        values = np.where(self.problem.within_limits(totals), self.problem.objective(totals), math.inf)
        if values.min() < self.search.value:
            self.found(met[[values.argmin()]])
        if relaxation.bound > self.cutoff + TIE * (relaxation.multipliers @ np.abs(knapsack.caps)):
            return

        # While the chords lose more than the relaxation does, splitting is cheaper than solving.
        mixture = relaxation.shares @ totals
        loss, column = self.largest_shortfall(box, mixture, np.append(1, relaxation.multipliers))
        if (
            loss
            and node.depth < _MOST_EARLY_SPLITS
            and loss > likely_gap(knapsack, reduced_costs(knapsack, relaxation))
        ):
            self.split(node, box, column, mixture, relaxation.bound)
            return

        for picks in self.linear_solver(knapsack, relaxation, self.cutoff, self):
            totals = self.series.tallies[picks].sum(axis=0)
            bound = float(whole.cost[picks].sum())
            broken = [not limit.holds(totals) for limit in self.problem.limits]
            loss, column = self.largest_shortfall(box, totals, np.array([not any(broken), *broken]))
            if loss > (0 if any(broken) else TIE * abs(bound + self.constant) / 10):
                self.split(node, box, column, totals, bound)
                return
            if any(broken):
                self.unsettled = min(self.unsettled, bound + self.constant)

    @property
    def cutoff(self) -> float:
        """In the present knapsack's costs."""
        return self.search.cutoff - self.constant + TIE * abs(self.constant)

    def largest_shortfall(self, box: Box, totals: Floats, weights: Floats) -> tuple[float, int]:
        """With its column. `weights` are for the objective and then each limit."""
        measures = (self.problem.objective, *(limit.measure for limit in self.problem.limits))
        shortfalls = [
            (weight * box.shortfall(curve, totals), curve.column)
            for weight, measure in zip(weights, measures, strict=True)
            for curve in measure.curves
        ]
        return max([(0.0, 0), *shortfalls])

    def split(self, node: _Node, box: Box, column: int, totals: Floats, bound: float) -> None:
        bound += self.constant - TIE * (abs(bound) + abs(self.constant))
        for half in box.split(column, totals[column]):
            heapq.heappush(self.waiting, _Node(max(bound, node.bound), half, node.depth + 1))
