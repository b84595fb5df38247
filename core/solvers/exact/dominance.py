"""Dropping what is no better than something else in any respect."""

import numpy as np

from core.problem.arrays import Floats, Ints


def undominated(points: Floats) -> Ints:
    """The rows that no other row equals or undercuts in every column. Of equal rows, the first stays."""
    if len(points) < 2 or points.shape[1] == 0:
        return np.arange(min(len(points), 1))
    if points.shape[1] == 1:
        return points.argmin(axis=0)
    import moocore

    return np.flatnonzero(moocore.is_nondominated(points))


def merged_ranks(values: Floats, noise: float | Floats) -> Ints:
    """Each value's rank, with values that differ by rounding alone ranked alike."""
    order = np.argsort(values)
    ranks = np.zeros(len(values), dtype=np.intp)
    ranks[order[1:]] = np.cumsum(np.diff(values[order]) > noise)
    return ranks


def without_noise(values: Floats) -> Floats:
    """Rounded to 44 bits, so that sums that differ only by their order come out equal."""
    mantissa, exponent = np.frexp(values)
    return np.ldexp(np.rint(mantissa * 2.0**44), exponent - 44)
