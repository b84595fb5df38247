"""The area under a reliability curve, and the time at which it passes a level, whatever its scale.

A curve gives the hazard at each of an array of times, and never falls. Both searches run over the logarithm of time.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial import chebyshev

from core.support.arrays import NEVER, Floats

Curve = Callable[[Floats], Floats]

_REACH = 690.0  # times run from 1e-300 to 1e300
_TOLERANCE = 2e-8
_ORDER = 16
_MOST_AT_ONCE = 24  # panels to split


def time_to(curve: Curve, hazard: float, tolerance: float = 1e-9) -> float:
    """Gives the first time at which a curve reaches a hazard, or infinity if it never does."""
    times = np.linspace(-_REACH, _REACH, 17)
    reached = curve(np.exp(times)) >= hazard
    if reached[0] or not reached[-1]:
        return 0 if reached[0] else math.inf
    while True:
        low, high = times[reached.argmax() - 1], times[reached.argmax()]
        if high - low < tolerance:
            return math.exp((low + high) / 2)
        times = np.linspace(low, high, 9)
        reached = np.concatenate([[False], curve(np.exp(times[1:-1])) >= hazard, [True]])


def mean_life(capped: Curve) -> float:
    """Gives the mean time to failure, which is the area under the reliability. It is infinite if some never fail."""

    def curve(hours: Floats) -> Floats:
        hazards = capped(hours)
        return np.where(hazards < NEVER, hazards, np.inf)

    edges = np.linspace(-_REACH, _REACH, 17)
    hazards = curve(np.exp(edges))
    if hazards[-1] < _REACH or hazards[0] == math.inf:
        return math.inf if hazards[-1] < _REACH else 0
    panels = _panels_that_matter(curve, edges, hazards)
    areas, errors = _areas(curve, panels)
    while errors.sum() > _TOLERANCE * areas.sum():
        worst = np.argsort(-errors)[:_MOST_AT_ONCE]
        worst = worst[errors[worst] >= max(_TOLERANCE * areas.sum() / len(areas), errors.max() / 1000)]
        low, high = panels[worst].T
        halves = np.concatenate([np.column_stack(ends) for ends in ((low, (low + high) / 2), ((low + high) / 2, high))])
        panels, areas, errors = (
            np.concatenate([np.delete(old, worst, axis=0), new])
            for old, new in zip((panels, areas, errors), (halves, *_areas(curve, halves)), strict=True)
        )
    return float(areas.sum())


def _panels_that_matter(curve: Curve, edges: Floats, hazards: Floats) -> Floats:
    """Gives the panels of log time whose area may count, as bounded by the reliability at their start."""
    while True:
        matters = edges[1:] - hazards[:-1] > (edges - hazards).max() + math.log(1e-11)
        wide = np.flatnonzero(matters & (np.diff(edges) > 6))
        if not len(wide):
            return np.column_stack([edges[:-1], edges[1:]])[matters]
        middles = (edges[wide] + edges[wide + 1]) / 2
        edges, hazards = np.insert(edges, wide + 1, middles), np.insert(hazards, wide + 1, curve(np.exp(middles)))


def _areas(curve: Curve, panels: Floats) -> tuple[Floats, Floats]:
    """Gives each panel's area and its error by Clenshaw-Curtis quadrature, whose end nodes miss no sudden drop."""
    nodes, to_series, integrals = _rule()
    half = np.diff(panels, axis=1) / 2
    logs = panels[:, :1] + half * (nodes + 1)
    series = half * np.exp(logs - curve(np.exp(logs.ravel())).reshape(logs.shape)) @ to_series
    return series @ integrals, np.abs(series[:, -4:]).sum(axis=1)


@cache
def _rule() -> tuple[Floats, Floats, Floats]:
    nodes = chebyshev.chebpts2(_ORDER + 1)
    integrals = np.array([0 if degree % 2 else 2 / (1 - degree**2) for degree in range(_ORDER + 1)])
    return nodes, np.linalg.inv(chebyshev.chebvander(nodes, _ORDER)).T.astype(float), integrals
