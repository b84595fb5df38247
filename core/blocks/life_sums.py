"""The distribution of the sum of 1, 2, ... Weibull or lognormal lives, over a whole range of times.

Each is held as its normal deviate against the logarithm of time. That curve is smooth, and it keeps the digits of
both tails. The next is found from it by the trapezoid rule, over the logit of the new life's share of the time.
"""

import math
from collections.abc import Callable
from copy import copy
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from core.model.quantities import LognormalLife, WeibullLife
from core.support.arrays import Floats
from core.support.interruption import checkpoint

_RESOLUTIONS = (2.0, 3.0, 4.5, 7.0, 11.0, 17.0)
_MOST_WORK = 60_000_000  # points of all integrals at one resolution


class _Law(NamedTuple):
    """The distribution of u, the logarithm of a life in units of its scale."""

    log_density: Callable[[Floats], Floats]
    log_tails: Callable[[Floats], tuple[Floats, Floats]]  # below and above
    width: float  # over which the density changes
    depth: float  # a life that is shorter than another by this much is negligible beside it
    lowest: float  # below which the chance underflows
    highest: float  # above which it adds nothing, even to a mean


def _law(life: WeibullLife | LognormalLife) -> _Law:
    from scipy.special import log_ndtr

    if isinstance(life, LognormalLife):
        s, constant = life.sigma, math.log(life.sigma * math.sqrt(2 * math.pi))
        return _Law(
            lambda u: -((u / s) ** 2) / 2 - constant,
            lambda u: (log_ndtr(u / s), log_ndtr(-u / s)),
            *(s, 8.5 * s, -40 * s, (9.5 + s) * s),
        )
    k = life.shape

    def log_tails(u: Floats) -> tuple[Floats, Floats]:
        hazard = np.exp(np.clip(k * u, -700, 300))
        return np.log(-np.expm1(-hazard)), -hazard

    return _Law(
        lambda u: math.log(k) + k * u - np.exp(np.minimum(k * u, 300)),
        log_tails,
        *(0.5 / k, 30 / k, -690 / k, math.log(50 + 4 / k) / k),
    )


class LifeSums:
    def __init__(self, life: WeibullLife | LognormalLife, most: int, hours: Floats, negligible: float) -> None:
        """Tabulates the sums over the span of `hours`. Raises `ArithmeticError` if they are not accurate at each."""
        self.law, self.most = _law(life), most
        self.scale = life.scale if isinstance(life, WeibullLife) else life.median
        self.location = life.location if isinstance(life, WeibullLife) else 0
        self._grids(hours, _RESOLUTIONS[1])  # it takes two resolutions to agree
        before = None
        for resolution in _RESOLUTIONS:
            self._deviates = self._tabulate(hours, resolution)
            ended, lasting = self(hours)
            if (
                before
                and np.allclose(ended, before[0], 3e-8, negligible)
                and np.allclose(lasting, before[1], 1e-6, 1e-13)
            ):
                return
            before = ended, lasting
        raise ArithmeticError

    @classmethod
    def at_all_times(cls, life: WeibullLife | LognormalLife, most: int) -> "LifeSums":
        """Gives sums that are accurate enough for a mean life, from a table that all lives of one shape share."""
        if isinstance(life, WeibullLife):
            sums = copy(_of_unit_scale(WeibullLife(shape=life.shape, scale=1), most))
            sums.scale, sums.location = life.scale, life.location
        else:
            sums = copy(_of_unit_scale(LognormalLife(median=1, sigma=life.sigma), most))
            sums.scale = life.median
        return sums

    def __call__(self, hours: Floats) -> tuple[Floats, Floats]:
        """Gives the chance that n lives have ended and the chance that they have not, each by n and time."""
        from scipy.special import ndtr

        spans = np.maximum(hours - self.location * np.arange(1, self.most + 1)[:, None], 1e-300)
        deviates = np.array(
            [each(u) for each, u in zip(self._deviates, np.log(spans) - math.log(self.scale), strict=True)]
        )
        return ndtr(deviates), ndtr(-deviates)

    def _grids(self, hours: Floats, resolution: float) -> list[tuple[Floats, "_Rule"]]:
        """Gives the times and quadrature rule for each n from 2, or raises `ArithmeticError` if that is too much."""
        law, step = self.law, min(self.law.width, 1) / resolution
        shortest, longest = (math.log(end) - math.log(self.scale) for end in (hours.min(), hours.max()))
        lowest, margin = max(min(shortest - math.log(self.most), 0), law.lowest), 3 * law.width
        grids, work = [], 0
        for n in range(2, self.most + 1):
            start = lowest + math.log(n) - margin
            stop = max(min(law.highest + math.log(n), longest + margin), start + 8 * step)
            u = _Rule(np.array([start]), np.array([stop]), step, law.depth, 0, margin).nodes()[0][0]
            typical = np.minimum(u - math.log(n), 0) - margin - u  # a short life's share of the time
            rule = _Rule(_logit(typical), -_logit(typical + math.log(n - 1)), step, law.depth, 35, min(margin, 2))
            if (work := work + len(u) * rule.span()[2]) > _MOST_WORK:
                raise ArithmeticError
            grids.append((u, rule))
        return grids

    def _tabulate(self, hours: Floats, resolution: float) -> list[Callable[[Floats], Floats]]:
        from scipy.special import log_ndtr, logsumexp

        law = self.law
        deviates: list[Callable[[Floats], Floats]] = [lambda u: _deviate(*law.log_tails(u))]
        for u, rule in self._grids(hours, resolution):
            checkpoint()
            logits, spacing = rule.nodes()
            log_rest = -np.logaddexp(0, logits)
            log_weights = law.log_density(u[:, None] + logits + log_rest) + log_rest + np.log(spacing)
            rest = deviates[-1](u[:, None] + log_rest)
            below = logsumexp(log_weights + log_ndtr(rest), axis=1)
            above = np.logaddexp(logsumexp(log_weights + log_ndtr(-rest), axis=1), law.log_tails(u)[1])
            deviates.append(_curve(u, _deviate(below, above)))
        return deviates


@lru_cache(maxsize=256)
def _of_unit_scale(life: WeibullLife | LognormalLife, most: int) -> LifeSums:
    law = _law(life)
    ends = max(-3 * law.width, -600), min(law.highest + math.log(most), 600)
    return LifeSums(life, most, np.exp(np.linspace(*ends, 60)), 1e-9)


class _Rule(NamedTuple):
    """A quadrature rule whose nodes are even within each range, and ever wider for so far before and after it."""

    low: Floats
    high: Floats
    step: float
    before: float
    after: float
    bend: float

    def span(self) -> tuple[Floats, Floats, int]:
        low, high, step, before, after, bend = self
        start, stop = low - bend * math.log1p(before / bend), high + bend * math.log1p(after / bend)
        return start, stop, math.ceil((stop - start).max() / step) + 1

    def nodes(self) -> tuple[Floats, Floats]:
        """Gives a row of nodes for each range, and the spacing at each node."""
        (low, high, _, _, after, bend), (start, stop, count) = self, self.span()
        even = np.linspace(start, stop, count, axis=1)
        left, right = np.exp((low[:, None] - even) / bend), np.exp((even - high[:, None]) / bend) * (after > 0)
        return even + bend * (right - left), (1 + left + right) * (stop - start)[:, None] / (count - 1)


def _logit(log_share: Floats) -> Floats:
    return log_share - np.log(-np.expm1(log_share))


def _deviate(log_below: Floats, log_above: Floats) -> Floats:
    from scipy.special import ndtri_exp

    return np.where(log_below < log_above, 1, -1) * ndtri_exp(np.minimum(log_below, log_above))


def _curve(u: Floats, deviates: Floats) -> Callable[[Floats], Floats]:
    """Gives a spline through the deviates, which goes on as a straight line past its ends."""
    from scipy.interpolate import make_interp_spline

    spline = make_interp_spline(u, deviates, k=7)
    left, right = (np.diff(deviates) / np.diff(u))[[0, -1]]
    return lambda at: (
        spline(np.clip(at, u[0], u[-1])) + left * np.minimum(at - u[0], 0) + right * np.maximum(at - u[-1], 0)
    )
