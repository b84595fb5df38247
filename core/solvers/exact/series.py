"""Spatial branch and bound for a series of stages, which brings every goal and limit down to knapsacks.

Ownership cost, an interval's centre and a chance limit are concave in sums of tallies. Within a box of those sums
their chords lie below them, so the knapsack of chords bounds every design in the box. Where no chord falls short at
its optimum, that is a true design of that value, and the box is settled. Otherwise the box is split there.
A project with no curve is settled by its first box.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.problem.measures import TIE
from core.problem.problem import Problem
from core.solvers.best_first import BestFirst, Subproblem
from core.solvers.knapsack.column_generation import Relaxation, reduced_costs, relax
from core.solvers.knapsack.label_setting import Listener
from core.solvers.knapsack.problem import Knapsack
from core.solvers.knapsack.widening import likely_gap
from core.solvers.linearisation.chords import Box, linear_problem
from core.solvers.methods import Method
from core.solvers.presolve.pareto_aggregation import Series
from core.solvers.search import Search
from core.support.arrays import Floats, Ints

KnapsackSolver = Callable[[Knapsack, Relaxation, float, Listener], Ints]

_MOST_EARLY_SPLITS = 12


@dataclass(eq=False)
class _Node(Subproblem):
    box: Box
    depth: int = 0


class SeriesSearch:
    def __init__(
        self, search: Search, series: Series, solve_knapsack: KnapsackSolver, elsewhere: float = math.inf
    ) -> None:
        """Takes the series to search, and as `elsewhere` a bound on the designs that it cannot make."""
        self.search, self.problem, self.series, self.solve_knapsack = search, search.problem, series, solve_knapsack
        root = _Node(-math.inf, Box.around(series.start, series.tallies))
        self.boxes, self.elsewhere = BestFirst(search, [root], lambda _: self.bounded(math.inf)), elsewhere
        self.constant = 0.0  # what the present knapsack's costs leave out of the objective
        self.unsettled = math.inf  # the bound of any box that rounding kept from being closed

    def run(self) -> bool:
        """Offers the best design of the series to the search, and says whether it is proved to be that."""
        for node in self.boxes:
            self.explore(node)
        return self.unsettled >= self.search.value

    def found(self, picks: Ints) -> None:
        self.search.offer(self.series.designs(picks))

    def bounded(self, bound: float) -> None:
        self.search.raise_bound(min(bound + self.constant, self.boxes.bound, self.unsettled, self.elsewhere))

    def explore(self, node: _Node) -> None:
        box = node.box.tightened(self.problem, self.search.cutoff)
        if (box.high < box.low).any():
            return
        whole, self.constant = linear_problem(self.problem, box, self.series.start, self.series.tallies)
        knapsack = whole.trimmed(self.cutoff)
        if knapsack is None:
            return
        self.search.note(Method.LAGRANGIAN_RELAXATION)
        # The gap to search is a fair share of one stage's cost, so a bound finer than a hundredth of that gains little.
        relaxation = relax(knapsack, self.search.checkpoint, self.cutoff, 0.01 / max(len(knapsack.sizes), 50))
        if relaxation.bound == math.inf:
            return
        self.bounded(relaxation.bound)
        met = knapsack.origin[relaxation.designs]
        totals = self.series.tallies.T.take(met, axis=1).sum(axis=2).T
        values = np.where(self.problem.within_limits(totals), self.problem.objective(totals), math.inf)
        if values.min() < self.search.value:
            self.found(met[[values.argmin()]])
        if relaxation.bound > self.cutoff + TIE * (relaxation.multipliers @ np.abs(knapsack.caps)):
            return

        # While the chords lose more than the relaxation does, splitting is cheaper than solving.
        mixture = relaxation.shares @ totals
        loss, column = largest_shortfall(self.problem, box, mixture, np.append(1, relaxation.multipliers))
        if (
            loss
            and node.depth < _MOST_EARLY_SPLITS
            and loss > likely_gap(knapsack, reduced_costs(knapsack, relaxation))
        ):
            self.split(node, box, column, mixture, relaxation.bound)
            return

        for picks in self.solve_knapsack(knapsack, relaxation, self.cutoff, self):
            totals = self.series.tallies[picks].sum(axis=0)
            bound = float(whole.cost[picks].sum())
            broken = [not limit.holds(totals) for limit in self.problem.limits]
            loss, column = largest_shortfall(self.problem, box, totals, np.array([not any(broken), *broken]))
            if loss > (0 if any(broken) else TIE * abs(bound + self.constant) / 10):
                self.split(node, box, column, totals, bound)
                return
            if any(broken):
                self.unsettled = min(self.unsettled, bound + self.constant)

    @property
    def cutoff(self) -> float:
        """The search's cutoff, as a cost of the present knapsack."""
        return self.search.cutoff - self.constant + TIE * abs(self.constant)

    def split(self, node: _Node, box: Box, column: int, totals: Floats, bound: float) -> None:
        self.search.note(Method.SPATIAL_BRANCHING)
        bound += self.constant - TIE * (abs(bound) + abs(self.constant))
        for half in box.split(column, totals[column]):
            self.boxes.push(_Node(max(bound, node.bound), half, node.depth + 1))


def largest_shortfall(problem: Problem, box: Box, totals: Floats, weights: Floats) -> tuple[float, int]:
    """Gives the most that a chord loses, and its column. `weights` are for the objective and then each limit."""
    measures = (problem.objective, *(limit.measure for limit in problem.limits))
    shortfalls = [
        (weight * box.shortfall(curve, totals), curve.column)
        for weight, measure in zip(weights, measures, strict=True)
        for curve in measure.curves
    ]
    return max([(0.0, 0), *shortfalls])
