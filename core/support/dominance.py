"""Pareto dominance: dropping what is no better than something else in any respect."""

import numpy as np

from core.support.arrays import Bools, Floats, Ints
from core.support.interruption import checkpoint, waiting_for

_MOST_UNWATCHED = 50_000  # numbers; more can take seconds
_MOST_COLUMNS = 255  # that moocore takes
_BATCH = 128  # rows


def undominated(points: Floats) -> Ints:
    """Gives the rows that no other row equals or undercuts in every column. Of equal rows, the first stays."""
    if len(points) < 2 or points.shape[1] == 0:
        return np.arange(min(len(points), 1))
    if points.shape[1] == 1:
        return points.argmin(axis=0)
    if points.shape[1] > _MOST_COLUMNS:
        return _undominated_by_pairs(points)
    import moocore

    if points.size > _MOST_UNWATCHED:
        return np.flatnonzero(waiting_for(lambda: moocore.is_nondominated(points)))
    return np.flatnonzero(moocore.is_nondominated(points))


def _undominated_by_pairs(points: Floats) -> Ints:
    """Gives the undominated rows, by comparing each with those kept before it in lexicographic order."""
    order, kept = np.lexsort(points.T[::-1]), np.zeros(0, dtype=np.intp)
    # Neighbouring columns tend to agree, so in a shuffled order the pairs thin out sooner.
    columns = np.ascontiguousarray(points.T[np.random.default_rng(0).permutation(points.shape[1])])
    for start in range(0, len(order), _BATCH):
        batch = order[start : start + _BATCH]
        rivals = np.append(kept, batch)
        is_earlier = np.arange(len(rivals)) < len(kept) + np.arange(len(batch))[:, None]
        kept = np.append(kept, batch[~_is_dominated(columns, batch, rivals, is_earlier)])
    return np.sort(kept)


def _is_dominated(columns: Floats, rows: Ints, rivals: Ints, may_dominate: Bools) -> Bools:
    for column in columns[:8]:
        may_dominate &= column[rivals] <= column[rows, None]
    row, rival = may_dominate.nonzero()
    for start in range(8, len(columns), 8):
        checkpoint()
        some = columns[start : start + 8]
        holds = (some[:, rivals[rival]] <= some[:, rows[row]]).all(axis=0)
        row, rival = row[holds], rival[holds]
        if not len(row):
            break
    return np.bincount(row, minlength=len(rows)) > 0


def merged_ranks(values: Floats, noise: float) -> Ints:
    """Gives each value's rank, with values that differ by rounding alone ranked alike."""
    order = np.argsort(values)
    ranks = np.zeros(len(values), dtype=np.intp)
    rising = values[order]
    # A long run of tiny steps is cut now and then, or its ends would count as equal.
    stretch = np.floor((rising - rising[0]) / (12 * noise) + 0.37) if noise > 1e-100 else rising
    ranks[order[1:]] = np.cumsum((np.diff(rising) > noise) | (np.diff(stretch) > 0))
    return ranks


def refined_ranks(ranks: Ints, tie_breaks: Floats) -> Ints:
    """Puts equal ranks in order by each row of `tie_breaks` in turn. Those that tie in every row stay equal."""
    if not len(tie_breaks) or ranks.max() + 1 == len(ranks):
        return ranks
    keys = np.vstack([without_noise(tie_breaks[::-1]), ranks])
    order, refined = np.lexsort(keys), np.zeros_like(ranks)
    refined[order[1:]] = np.cumsum(np.diff(keys[:, order]).any(axis=0))
    return refined


def without_noise(values: Floats, terms: int = 1024) -> Floats:
    """Rounds sums so that those added in another order come out equal. Sums of few terms keep more bits."""
    bits = max(54 - max(terms - 1, 1).bit_length(), 44)
    mantissa, exponent = np.frexp(values)
    return np.ldexp(np.rint(mantissa * 2.0**bits), exponent - bits)
