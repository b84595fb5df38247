"""Lexicographic tie-breaking: each tie-break in turn becomes the cost of a knapsack, and the one before it a cap."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from core.problem.measures import TIE, first_best
from core.solvers.knapsack.column_generation import Relaxation, within_reach
from core.solvers.knapsack.label_setting import Listener
from core.solvers.knapsack.problem import Knapsack
from core.solvers.methods import Method
from core.solvers.search import Search
from core.support.arrays import Ints

Improver = Callable[[Knapsack, Ints, Listener], Ints]  # gives a best design, from a known one; both by `origin`


@dataclass
class SideListener:
    """Listens to a knapsack whose bound says nothing of the objective, and passes on only its designs."""

    search: Search
    pass_on: Callable[[Ints], None]
    cutoff: float = math.inf

    def found(self, picks: Ints) -> None:
        self.pass_on(picks)

    def bounded(self, bound: float) -> None:
        pass


def break_ties(knapsack: Knapsack, relaxation: Relaxation, best: Ints, listener: Listener, improve: Improver) -> Ints:
    """Given one design of least cost, gives the one that wins the tie-breaks, as an array of one design."""
    picks = np.searchsorted(knapsack.origin, best)
    knapsack = knapsack.keeping(np.union1d(within_reach(knapsack, relaxation, knapsack.cost[picks].sum()), picks))
    rows, caps, settled = knapsack.uses, knapsack.caps, knapsack.cost
    for tie_break in knapsack.values[len(knapsack.priced) :]:
        listener.search.note(Method.LEXICOGRAPHIC_TIES)
        least = settled[np.searchsorted(knapsack.origin, best)].sum()
        rows, caps = np.vstack([rows, settled]), np.append(caps, least + TIE * abs(least))
        tied = Knapsack(knapsack.start, np.vstack([tie_break, rows]), caps, 0, knapsack.origin)
        rivals = np.array([best, improve(tied, best, SideListener(listener.search, listener.found))])
        best = rivals[first_best(tie_break[np.searchsorted(knapsack.origin, rivals)].sum(axis=1, keepdims=True))]
        settled = tie_break
    listener.found(best[None])
    return best[None]
