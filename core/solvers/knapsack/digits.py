"""A cap on a sum of real numbers, as rows of small whole numbers that no tolerance can blur.

The uses are written out in digits, with a row for each place. What one row leaves unused is carried to the next, as
in long subtraction. The places that are left out round the uses down, so the rows admit every design within the cap,
and each further place admits fewer of the others.
"""

import math
from dataclasses import dataclass

import numpy as np

from core.support.arrays import Floats

BASE = 10_000
MOST_PLACES = 4  # they hold all that a float does


@dataclass(frozen=True, eq=False)
class Digits:
    """One cap as a row of whole numbers for each place.

    At each place: the picks' digits + its carry ≤ its cap + `BASE` × the carry from the place before.
    """

    rows: Floats  # by place and option
    caps: Floats


def in_digits(steps: Floats, room: float, noise: float, stages: int, places: int) -> Digits:
    """Writes in digits the cap that one of `steps` from each stage may sum to `room` at most.

    No step is below 0, and each may be off by `noise`.
    """
    # Decimal places hold prices and weights as people state them. The noise keeps 0.3 from being read as 0.2999.
    unit = 10.0 ** math.ceil(math.log10((steps.max() + noise) / BASE))
    left = np.append(steps + noise, room + 2 * stages * noise) / unit
    table = np.empty((places, len(left)))
    for place in range(places):
        table[place] = np.floor(left)
        left = (left - table[place]) * BASE
    table = table[: np.flatnonzero(table[:, :-1].any(axis=1))[-1] + 1]
    return Digits(table[:, :-1], table[:, -1])
