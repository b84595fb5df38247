"""The knapsack as a MILP, by HiGHS. Its answers are checked here, and it is asked again until one holds."""

import numpy as np

from core.problem.measures import TIE
from core.solvers.knapsack.column_generation import Relaxation, within_reach
from core.solvers.knapsack.digits import MOST_PLACES
from core.solvers.knapsack.highs_model import GAP, Model
from core.solvers.knapsack.label_setting import Listener
from core.solvers.knapsack.problem import Knapsack
from core.solvers.knapsack.tie_breaking import break_ties
from core.solvers.knapsack.widening import TooMuchWorkError, solve_knapsack
from core.solvers.methods import Method
from core.support.arrays import Floats, Ints

_FIRST_PLACES = 2  # of each cap: more are seldom needed, and slow HiGHS down


def search_then_highs(knapsack: Knapsack, relaxation: Relaxation, cutoff: float, listener: Listener) -> Ints:
    """Starts by label setting, and if that runs long, hands the options that are left to HiGHS."""
    try:
        return solve_knapsack(knapsack, relaxation, cutoff, listener, listener.search.parameters.work_before_highs)
    except TooMuchWorkError as stop:
        left = knapsack.keeping(within_reach(knapsack, relaxation, stop.upper))
        return solve_with_highs(left, relaxation, stop.upper, listener, stop.best)


def solve_with_highs(
    knapsack: Knapsack, relaxation: Relaxation, cutoff: float, listener: Listener, start: Ints | None = None
) -> Ints:
    """Gives the best design, or none if it costs more than `cutoff`. `start` is a known one, by `Knapsack.origin`."""
    listener.search.note(Method.HIGHS)
    known = (
        np.searchsorted(knapsack.origin, start) if start is not None and np.isin(start, knapsack.origin).all() else None
    )
    picks = _minimise(knapsack, relaxation.bound, known, listener)
    if picks is None or knapsack.cost[picks].sum() > cutoff + TIE * abs(cutoff):
        return np.zeros((0, len(knapsack.sizes)), dtype=np.intp)
    listener.found(knapsack.origin[picks][None])
    return break_ties(knapsack, relaxation, knapsack.origin[picks], listener, _improve)


def _improve(tied: Knapsack, best: Ints, listener: Listener) -> Ints:
    known = np.searchsorted(tied.origin, best)
    picks = _minimise(tied, tied.cost[known].sum(), known, listener) if _may_tie(tied, tied.uses[-1]) else None
    return best if picks is None else tied.origin[picks]


def _may_tie(knapsack: Knapsack, values: Floats) -> bool:
    """Says whether sums of these values are likely to tie, as they are when values are round or repeated."""
    is_round = np.allclose(values * 1e4, np.rint(values * 1e4), rtol=1e-13, atol=0)
    steps = np.sort(np.abs(knapsack.above_least(values)))[len(knapsack.sizes) :]
    return bool(is_round or (np.diff(steps, prepend=0) <= TIE * steps).any())


def _minimise(knapsack: Knapsack, size: float, best: Ints | None, listener: Listener) -> Ints | None:
    """Gives the best design within the caps, or None, by running HiGHS until its answer passes the checks.

    The model admits every design within the caps, so one that keeps them and meets its bound is the optimum.
    """
    cost, caps = knapsack.cost, knapsack.caps
    size, barred = abs(size) or float(np.abs(cost).max()) or 1.0, list[Ints]()
    places, offset = np.full(len(caps), _FIRST_PLACES), float(knapsack.least(cost).sum())
    while True:
        answer = Model(knapsack, size, places, barred).solve(best, listener, reports=not barred)
        if answer is None:
            return best
        picks, bound = answer
        broken = knapsack.uses[:, picks].sum(axis=1) > caps
        if not broken.any() and (best is None or cost[picks].sum() < cost[best].sum()):
            best = picks
        if best is not None:
            value = float(np.abs(cost[best]).sum())
            if value and not 0.1 < value / size < 100:
                size = value
                continue
            if cost[best].sum() <= max(offset, bound + 2 * GAP * size):
                return best
        if (coarse := broken & (places < MOST_PLACES)).any():
            places += coarse
        else:
            barred.append(picks)
