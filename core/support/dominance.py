"""Dropping what is no better than something else in any respect."""

import numpy as np

from core.support.arrays import Floats, Ints
from core.support.interruption import waiting_for

_MOST_UNWATCHED = 50_000  # numbers; more can take seconds


def undominated(points: Floats) -> Ints:
    """The rows that no other row equals or undercuts in every column. Of equal rows, the first stays."""
    if len(points) < 2 or points.shape[1] == 0:
        return np.arange(min(len(points), 1))
    if points.shape[1] == 1:
        return points.argmin(axis=0)
    import moocore

    if points.size > _MOST_UNWATCHED:
        return np.flatnonzero(waiting_for(lambda: moocore.is_nondominated(points)))
    return np.flatnonzero(moocore.is_nondominated(points))


def merged_ranks(values: Floats, noise: float) -> Ints:
    """Each value's rank, with values that differ by rounding alone ranked alike."""
    order = np.argsort(values)
    ranks = np.zeros(len(values), dtype=np.intp)
    rising = values[order]
    # A long run of tiny steps is cut now and then, or its ends would count as equal.
    stretch = np.floor((rising - rising[0]) / (12 * noise) + 0.37) if noise > 1e-100 else rising
    ranks[order[1:]] = np.cumsum((np.diff(rising) > noise) | (np.diff(stretch) > 0))
    return ranks


def without_noise(values: Floats, terms: int = 1024) -> Floats:
    """Rounded so that sums that differ only by their order come out equal. Sums of few terms keep more bits."""
    bits = max(54 - max(terms - 1, 1).bit_length(), 44)
    mantissa, exponent = np.frexp(values)
    return np.ldexp(np.rint(mantissa * 2.0**bits), exponent - bits)
