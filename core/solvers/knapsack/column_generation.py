"""The Lagrangian relaxation of a knapsack: the caps' multipliers, by Dantzig-Wolfe column generation.

The master problem mixes whole designs and has a row for each cap, so it is tiny. It is solved here, not by an LP
library, because its costs can span twenty orders of magnitude, and libraries work to absolute tolerances.
Any multipliers give a true bound; better ones only make the search faster.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.problem.measures import TIE
from core.solvers.knapsack.problem import Knapsack
from core.support.arrays import Floats, Ints

_SLACK = 1e-12
_CLOSE_ENOUGH = 1e-9
_SMOOTHING = 0.6


@dataclass(frozen=True, eq=False)
class Relaxation:
    multipliers: Floats
    bound: float  # infinite if the multipliers show that even a mixture of designs breaks a cap
    designs: Ints  # those met on the way, by design and stage
    shares: Floats  # of each design in the best mixture

    @property
    def weights(self) -> Floats:
        """The prices of the cost and of each use."""
        return np.array([1, *self.multipliers.tolist()], dtype=float)


def reduced_costs(knapsack: Knapsack, relaxation: Relaxation) -> Floats:
    """Gives what each option adds to the bound."""
    return knapsack.above_least(relaxation.weights @ knapsack.priced)


def within_reach(knapsack: Knapsack, relaxation: Relaxation, upper: float) -> Ints:
    """Gives the options that a design can have if it costs no more than `upper`."""
    gap = max(upper - relaxation.bound, 0)
    noise = 1e-9 * (gap + abs(upper)) + TIE * (relaxation.multipliers @ np.abs(knapsack.caps))
    return np.flatnonzero(reduced_costs(knapsack, relaxation) <= gap + noise)


def relax(
    knapsack: Knapsack, checkpoint: Callable[[], None], cutoff: float = math.inf, tolerance: float = _CLOSE_ENOUGH
) -> Relaxation:
    """Finds multipliers whose bound is above `cutoff`, or within a share `tolerance` of the best bound."""
    caps, priced = knapsack.caps, knapsack.priced
    scale = np.maximum(np.abs(caps), np.abs(knapsack.least(knapsack.uses)).sum(axis=1))
    scale = np.where(scale > 0, scale, np.abs(knapsack.uses).max(axis=1, initial=0))
    scale[scale == 0] = 1
    designs: list[Ints] = []
    weights = np.empty(len(priced))

    def cheapest(cost_weight: float, prices: Floats) -> tuple[float, Floats]:
        """Gives the cost and the scaled excesses of the design that is best at these prices."""
        weights[0], weights[1:] = cost_weight, prices / scale
        designs.append(knapsack.cheapest(weights.dot(priced)))
        totals = priced.take(designs[-1], axis=1).sum(axis=1)
        return float(totals[0]), (totals[1:] - caps) / scale

    best_prices = np.zeros(len(caps))
    bound, excess = cheapest(1, best_prices)
    if (excess <= _SLACK).all():
        return Relaxation(best_prices, bound, np.array(designs), np.ones(1))
    master = _Master(bound, excess)
    stalled = True
    for _ in range(100 + 60 * len(caps)):
        checkpoint()
        prices, value = master.optimise()
        if master.infeasible:
            cost, excess = cheapest(0, prices)
            if prices @ excess > _SLACK:
                return Relaxation(prices / scale, math.inf, np.array(designs), master.shares(len(designs)))
        else:
            if value - bound <= tolerance * abs(value) or bound > cutoff:
                break
            # Asking between the best prices so far and the master's damps the swings of plain cutting planes.
            asked = prices if stalled else _SMOOTHING * best_prices + (1 - _SMOOTHING) * prices
            cost, excess = cheapest(1, asked)
            if cost + asked @ excess > bound:
                best_prices, bound = asked, cost + float(asked @ excess)
            was_stalled, stalled = stalled, cost + float(prices @ excess) >= value - _CLOSE_ENOUGH * abs(value)
            if was_stalled and stalled:
                break
        master.add(cost, excess)
    return Relaxation(best_prices / scale, bound, np.array(designs), master.shares(len(designs)))


class _Master:
    """The master problem, solved by the revised simplex method.

    Its columns are a slack for each cap, an artificial excess, and then the designs.
    """

    def __init__(self, cost: float, excess: Floats) -> None:
        self.caps = caps = len(excess)
        self.columns = np.zeros((caps + 1, 110 + 61 * caps))
        self.costs = np.zeros(self.columns.shape[1])
        self.basis, self.inverse = np.arange(caps + 1), np.eye(caps + 1)
        self.columns[:caps, :caps] = self.inverse[:caps, :caps]
        self.columns[:caps, caps] = -1
        self.count = caps + 1
        self.add(cost, excess)
        # The first design comes in beside the slacks, and the artificial excess replaces the one that it breaks most.
        self._exchange(caps + 1, caps, self.columns[:, caps + 1])
        self._exchange(caps, int(excess.argmax()), self.columns[:, caps])
        self.infeasible = True

    def add(self, cost: float, excess: Floats) -> None:
        self.columns[:-1, self.count], self.columns[-1, self.count] = excess - _SLACK, 1
        self.costs[self.count] = cost
        self.count += 1

    def optimise(self) -> tuple[Floats, float]:
        """Gives the caps' prices and the least cost, or while the master is infeasible, those of the least excess."""
        columns = self.columns[:, : self.count]
        sizes = np.abs(columns)
        for _ in range(20 + 5 * self.caps):
            costs = (np.arange(self.count) == self.caps) * 1.0 if self.infeasible else self.costs[: self.count]
            duals = costs.take(self.basis).dot(self.inverse)
            reduced = costs - duals.dot(columns) + 1e-13 * abs(duals).dot(sizes)
            reduced[self.basis] = reduced[self.caps] = 0
            entering = int(reduced.argmin())
            if reduced[entering] >= 0 or not self._pivot(entering):
                break
        return np.maximum(-duals[:-1], 0), float(duals[-1])

    def shares(self, designs: int) -> Floats:
        shares = np.zeros(self.caps + 1 + designs)
        shares[self.basis] = np.maximum(self.inverse[:, -1], 0)
        return shares[self.caps + 1 :] / shares[self.caps + 1 :].sum()

    def _pivot(self, entering: int) -> bool:
        direction = self.inverse.dot(self.columns[:, entering])
        # With so few rows, plain floats are quicker than arrays.
        steps, shares = direction.tolist(), self.inverse[:, -1].tolist()
        least = 1e-11 * max(map(abs, steps))
        ratios = [(max(shares[row], 0) / step, row) for row, step in enumerate(steps) if step > least]
        if not ratios:
            return False
        leaving = min(ratios)[1]
        self.infeasible &= bool(self.basis[leaving] != self.caps)
        self._exchange(entering, leaving, direction)
        return True

    def _exchange(self, entering: int, leaving: int, direction: Floats) -> None:
        self.basis[leaving] = entering
        row = self.inverse[leaving] / direction[leaving]
        self.inverse -= direction[:, None] * row
        self.inverse[leaving] = row
