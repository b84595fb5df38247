"""Array types, and the hazard `-ln R` in which every reliability is carried."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.intp]
Bools = NDArray[np.bool_]

# The hazard of a block that never works. It keeps sums finite, and exp(-NEVER) is exactly 0.
NEVER = 800.0


def to_hazard(works: ArrayLike, fails: ArrayLike, never: float = NEVER) -> Floats:
    """Gives -ln R from whichever of the chances of working and failing is the smaller, and so holds more digits."""
    works, fails = np.asarray(works, dtype=float), np.asarray(fails, dtype=float)
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.minimum(np.where(fails < 0.5, -np.log1p(-fails), -np.log(works)), never)


def to_failure(hazard: ArrayLike) -> Floats:
    return -np.expm1(np.negative(hazard))


def to_chances(hazard: Floats) -> tuple[Floats, Floats]:
    return np.exp(-hazard), -np.expm1(-hazard)


def true_at(mask: ArrayLike) -> list[int]:
    return np.asarray(mask).ravel().nonzero()[0].tolist()


def offsets(sizes: ArrayLike) -> Ints:
    """Gives where each of several consecutive runs of these sizes starts, and then where the last ends."""
    lengths = np.asarray(sizes, dtype=np.intp)
    starts = np.zeros(len(lengths) + 1, dtype=np.intp)
    np.add.accumulate(lengths, out=starts[1:])
    return starts


def positions_in_runs(sizes: Ints) -> Ints:
    """Numbers the items of consecutive runs of these sizes, from 0 within each run."""
    starts = offsets(sizes)
    return np.arange(starts[-1]) - starts[:-1].repeat(sizes)


def argmin_in_runs(values: Floats, starts: Ints) -> Ints:
    """Gives the position of the first least value in each run."""
    least = np.minimum.reduceat(values, starts[:-1])
    hits = (values == least.repeat(starts[1:] - starts[:-1])).nonzero()[0]
    return hits if len(hits) == len(least) else hits[hits.searchsorted(starts[:-1])]
