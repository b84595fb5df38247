"""Both tails of two common laws, each to full precision. Loading scipy for them would take longer than most solves."""

import math

import numpy as np

from core.support.arrays import Floats

_FEW_EVENTS = 12
_erfc = np.frompyfunc(math.erfc, 1, 1)


def normal_tails(z: Floats) -> tuple[Floats, Floats]:
    """Gives the chances that a standard normal variable is below z and above it."""
    outer = np.asarray(_erfc(np.abs(z) / math.sqrt(2)), dtype=float) / 2
    return np.where(z < 0, outer, 1 - outer), np.where(z < 0, 1 - outer, outer)


def poisson_tails(count: Floats, mean: Floats) -> tuple[Floats, Floats]:
    """Gives the Poisson chances of fewer than `count` events, and of the rest. A count is a real number from 1."""
    if count.max(initial=0) > _FEW_EVENTS or (count % 1).any() or not np.isfinite(mean).all():
        from scipy.special import gammainc, gammaincc

        return gammaincc(count, mean), gammainc(count, mean)
    term, fewer = np.exp(-mean), np.zeros_like(mean)
    for events in range(1, int(count.max(initial=0)) + 1):
        fewer += term * (events <= count)
        term = np.where(events <= count, term * mean / events, term)
    more, small = 1 - fewer, np.flatnonzero(fewer > 0.9)
    term, count, mean = term[small], count[small], mean[small]
    total = term.copy()
    while (term > 1e-17 * total).any():
        count = count + 1
        term *= mean / count
        total += term
    more[small] = total
    return np.minimum(fewer, 1), more
