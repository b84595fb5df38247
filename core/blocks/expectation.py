"""Quadrature over a random unit reliability, whose draw is clipped to [0, 1]."""

import math
from functools import cache

import numpy as np

from core.model.quantities import Normal, Uniform
from core.support.arrays import Floats, to_hazard

# The hazard of a unit that never works: far more failures than a block can have spares.
DEAD_UNIT = 1e6
_DEVIATIONS = 16
_PANELS = 32


def hazards_and_weights(reliability: Normal | Uniform) -> tuple[Floats, Floats]:
    if isinstance(reliability, Uniform):
        low, high = reliability.uniform
        share, weights = _rule(steep_start=low < (high - low) / _PANELS)
        works, fails = low + share * (high - low), (1 - high) + (1 - share) * (high - low)
        return to_hazard(works, fails, DEAD_UNIT), weights
    mean, deviation = reliability.normal
    if deviation == 0:
        return to_hazard([mean], [1 - mean], DEAD_UNIT), np.ones(1)
    at_zero, at_one = -mean / deviation, (1 - mean) / deviation
    low, high = max(at_zero, -_DEVIATIONS), min(at_one, _DEVIATIONS)
    share, weights = _rule(steep_start=low == at_zero)
    z = low + share * (high - low)
    weights = weights * (high - low) * np.exp(-z * z / 2) / math.sqrt(2 * math.pi)
    works = np.clip(mean + deviation * z, 0, 1)
    fails = np.clip((1 - mean) - deviation * z, 0, 1)
    clipped = [math.erfc(-at_zero / math.sqrt(2)) / 2, math.erfc(at_one / math.sqrt(2)) / 2]
    return np.append(to_hazard(works, fails, DEAD_UNIT), [DEAD_UNIT, 0]), np.append(weights, clipped)


@cache
def _rule(steep_start: bool) -> tuple[Floats, Floats]:
    """Gives Gauss-Legendre nodes and weights on [0, 1]. Panels may shrink towards 0, where r^β is not smooth."""
    edges = np.linspace(0, 1, _PANELS + 1)
    if steep_start:
        edges = np.concatenate([[0], edges[1] * 3.0 ** np.arange(-24, 0), edges[1:]])
    nodes, weights = np.polynomial.legendre.leggauss(12)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (nodes + 1)).ravel(), (half * weights).ravel()
