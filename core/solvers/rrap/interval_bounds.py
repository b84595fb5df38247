"""Interval branch and bound: a lower bound on a priced sum of tallies over a range of reliability."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from core.problem.problem import Problem
from core.solvers.rrap.slsqp import from_nines, to_nines
from core.support.arrays import Floats, Ints, argmin_in_runs

Price = Callable[[Ints, Floats], Floats]  # of rows with these tallies; it never falls as a tally rises

_FIRST_CELLS = 24
_PIECES = 6
_MOST_CELLS = 1_500_000
_MOST_UNBOUNDED = 5000
_BATCH = 100_000


def spread(ranges: Floats, points: int) -> Floats:
    """Gives rising points across each range, ends included, spaced partly evenly in r and partly in its nines."""
    low, high = ranges[:, :, None]
    nines = np.linspace(to_nines(ranges[0]), to_nines(ranges[1]), points // 2, axis=1)
    even = np.linspace(ranges[0], ranges[1], points - points // 2 + 2, axis=1)[:, 1:-1]
    return np.sort(np.clip(np.hstack([from_nines(nines, low, high), even, low, high]), low, high), axis=1)


class Least(NamedTuple):
    values: Floats  # by row
    ranges: Floats  # by end and row, outside which the priced sum is more than `margin` above its value


def least_priced(problem: Problem, rows: Ints, ranges: Floats, price: Price, slack: Floats, margin: float) -> Least:
    """Bounds each row's priced tallies from below, over its range of reliability.

    The range is split into cells until the bound is within the row's `slack` of a value that the row reaches.
    """
    assert problem.blocks
    edges = spread(ranges, _FIRST_CELLS)
    owner, reached = np.arange(len(rows)), np.full(len(rows), np.inf)
    settled, work = [], 0
    while len(owner):
        owner, low, high = np.repeat(owner, edges.shape[1] - 1), edges[:, :-1].ravel(), edges[:, 1:].ravel()
        bounds = np.empty(len(owner))
        for batch in (slice(start, start + _BATCH) for start in range(0, len(owner), _BATCH)):
            lots = problem.options.lots_of_rows(rows[owner[batch]], high[batch])
            bounds[batch] = price(rows[owner[batch]], problem.blocks.at_least(lots, low[batch]))
        best = argmin_in_runs(bounds, np.append(np.flatnonzero(np.diff(owner, prepend=-1)), len(owner)))
        met = np.tile(owner[best], 2)
        np.minimum.at(reached, met, price(rows[met], problem.row_tallies(rows[met], np.append(low[best], high[best]))))
        is_open = (bounds < (reached - slack)[owner]) & (high - low > 1e-14)
        if (is_unbounded := bounds < -1e50).sum() > _MOST_UNBOUNDED:
            is_open &= ~np.isin(owner, owner[is_unbounded])
        if (work := work + _PIECES * int(is_open.sum())) > _MOST_CELLS:
            is_open[:] = False
        settled.append([each[~is_open] for each in (owner, bounds, low, high)])
        owner, edges = owner[is_open], np.linspace(low[is_open], high[is_open], _PIECES + 1, axis=1)

    owner, bounds, low, high = map(np.concatenate, zip(*settled, strict=True))
    values, hull = np.full(len(rows), np.inf), ranges[::-1].copy()
    np.minimum.at(values, owner, bounds)
    near = bounds <= values[owner] + margin
    np.minimum.at(hull[0], owner[near], low[near])
    np.maximum.at(hull[1], owner[near], high[near])
    return Least(values, hull)
