"""The linear problem by HiGHS. Its answers are checked here, and it is asked again until one holds."""

import numpy as np

from core.problem.measures import TIE, first_best
from core.solvers.knapsack.column_generation import Relaxation
from core.solvers.knapsack.digits import MOST_PLACES
from core.solvers.knapsack.highs_model import GAP, Model
from core.solvers.knapsack.label_setting import Listener
from core.solvers.knapsack.problem import Knapsack
from core.solvers.knapsack.widening import TooMuchWorkError, reduced_costs, solve_knapsack
from core.support.arrays import Floats, Ints

_FIRST_PLACES = 2  # of each cap: more are seldom needed, and slow HiGHS down
_WORK_BEFORE_HANDING_OVER = 150_000_000


def search_then_highs(knapsack: Knapsack, relaxation: Relaxation, cutoff: float, listener: Listener) -> Ints:
    try:
        return solve_knapsack(knapsack, relaxation, cutoff, listener, _WORK_BEFORE_HANDING_OVER)
    except TooMuchWorkError as stop:
        left = knapsack.keeping(_within_reach(knapsack, relaxation, stop.upper))
        return solve_with_highs(left, relaxation, stop.upper, listener, stop.best)


def _within_reach(knapsack: Knapsack, relaxation: Relaxation, upper: float) -> Ints:
    """The options that a design which costs no more than `upper` can have."""
    gap = max(upper - relaxation.bound, 0)
    noise = 1e-9 * (gap + abs(upper)) + TIE * (relaxation.multipliers @ np.abs(knapsack.caps))
    return np.flatnonzero(reduced_costs(knapsack, relaxation) <= gap + noise)


def solve_with_highs(
    knapsack: Knapsack, relaxation: Relaxation, cutoff: float, listener: Listener, start: Ints | None = None
) -> Ints:
    """`start` is a design within the caps, by its options' numbers in the series."""
    known = (
        np.searchsorted(knapsack.origin, start) if start is not None and np.isin(start, knapsack.origin).all() else None
    )
    picks = _minimise(knapsack, knapsack.cost, knapsack.uses, knapsack.caps, relaxation.bound, known, listener, True)
    if picks is None or knapsack.cost[picks].sum() > cutoff + TIE * abs(cutoff):
        return np.zeros((0, len(knapsack.sizes)), dtype=np.intp)
    listener.found(knapsack.origin[picks][None])
    kept = np.union1d(_within_reach(knapsack, relaxation, knapsack.cost[picks].sum()), picks)
    knapsack, picks = knapsack.keeping(kept), np.searchsorted(kept, picks)
    rows, caps, settled = knapsack.uses, knapsack.caps, knapsack.cost
    for tie_break in knapsack.values[len(knapsack.priced) :]:
        if not _may_tie(knapsack, settled):
            break
        least = settled[picks].sum()
        rows, caps = np.vstack([rows, settled]), np.append(caps, least + TIE * abs(least))
        rival = _minimise(knapsack, tie_break, rows, caps, tie_break[picks].sum(), picks, listener, False)
        if rival is not None and first_best(np.array([[tie_break[each].sum()] for each in (picks, rival)])):
            picks = rival
        settled = tie_break
    listener.found(knapsack.origin[picks][None])
    return knapsack.origin[picks][None]


def _may_tie(knapsack: Knapsack, values: Floats) -> bool:
    """Sums of unrelated real numbers never tie; repeated or round ones do."""
    is_round = np.allclose(values * 1e4, np.rint(values * 1e4), rtol=1e-13, atol=0)
    steps = np.sort(np.abs(knapsack.above_least(values)))[len(knapsack.sizes) :]
    return bool(is_round or (np.diff(steps, prepend=0) <= TIE * steps).any())


def _minimise(
    knapsack: Knapsack,
    cost: Floats,
    rows: Floats,
    caps: Floats,
    size: float,
    best: Ints | None,
    listener: Listener,
    reports: bool,
) -> Ints | None:
    """The model admits every design within the caps, so one that keeps them and meets its bound is the optimum."""
    size, barred = abs(size) or float(np.abs(cost).max()) or 1.0, list[Ints]()
    places, offset = np.full(len(caps), _FIRST_PLACES), float(knapsack.least(cost).sum())
    while True:
        model = Model(knapsack, cost, size, rows, caps, places, barred)
        answer = model.solve(best, listener, reports and not barred)
        if answer is None:
            return best
        picks, bound = answer
        broken = rows[:, picks].sum(axis=1) > caps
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
