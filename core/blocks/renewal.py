"""The chance of at least n failures in a mission, when each failed unit gives way to a new one."""

import math

import numpy as np
from numpy.polynomial import chebyshev

from core.blocks.life_sums import LifeSums
from core.model.quantities import AgeingLife, GammaLife, WeibullLife
from core.support.arrays import Floats
from core.support.interruption import checkpoint

_TOLERANCE = 1e-9
_NEGLIGIBLE = 1e-300
_TOO_SHORT = "this life is too short beside the mission to work out so many standby units accurately"
_RESOLUTIONS = ((16, 1 / 12), (24, 1 / 20), (48, 1 / 40), (96, 1 / 80))


def failures_at_least(stated: AgeingLife, hours: float, most: int) -> Floats:
    """Gives the chance of at least n failures, for n from 1 to `most`, or raises `ArithmeticError` if inaccurate.

    A Weibull life has a series that is several times as quick as `LifeSums`, unless the mission is long.
    """
    ((_, life),) = stated
    if isinstance(life, GammaLife):
        from scipy.special import gammainc

        return np.asarray(gammainc(life.shape * np.arange(1, most + 1), life.rate * hours), dtype=float)
    if isinstance(life, WeibullLife) and math.isfinite(life.cumulative_hazard(hours)):
        coarse = None
        for degree, step in _RESOLUTIONS:
            fine = _weibull(life, hours, most, degree, step)
            if coarse is not None and np.allclose(fine, coarse, rtol=_TOLERANCE, atol=_NEGLIGIBLE):
                return np.minimum(fine, 1)
            coarse = fine
    times = np.array([hours])
    try:
        return LifeSums(life, most, times, _NEGLIGIBLE * 1e20)(times)[0][:, 0]
    except ArithmeticError:
        raise ArithmeticError(_TOO_SHORT) from None


def _weibull(life: WeibullLife, hours: float, most: int, degree: int, step: float) -> Floats:
    """Gives the chances of at least 1 to `most` failures of a Weibull life, by repeated convolution.

    n lives end by the time of cumulative hazard z with probability z^n·φ_n(z), where φ_n is smooth. Each ln φ_n is held
    as a Chebyshev series in ln(1 + z), and convolved into the next by the tanh-sinh rule. Working on φ keeps the
    relative precision of chances as small as 1e-300.
    """
    at_least = np.zeros(most)
    top = life.cumulative_hazard(hours)
    if top == 0:
        return at_least
    span, shape = math.log1p(top), life.shape
    nodes = chebyshev.chebpts1(degree + 1)
    z = np.expm1((nodes + 1) / 2 * span)[:, None]

    # The first life takes the share v of the time. The rule must reach far towards 0 for a small shape.
    reach = math.asinh(45 / math.pi / min(shape, 1))
    s = np.arange(-reach, 3.4, step)
    log_v, log_rest = -np.logaddexp(0, -math.pi * np.sinh(s)), -np.logaddexp(0, math.pi * np.sinh(s))
    log_first = np.log(step * math.pi * np.cosh(s) * shape) + shape * log_v + log_rest - z * np.exp(shape * log_v)
    rest = 2 * np.log1p(z * np.exp(shape * log_rest)) / span - 1

    log_phi = np.log(-np.expm1(-z[:, 0]) / z[:, 0])
    for n in range(1, most + 1):
        checkpoint()
        series = chebyshev.chebfit(nodes, log_phi, degree)
        reached = life.cumulative_hazard(hours - (n - 1) * life.location)
        if reached == 0:
            break
        log_chance = n * math.log(reached) + chebyshev.chebval(2 * math.log1p(reached) / span - 1, series)
        at_least[n - 1] = math.exp(min(log_chance, 1))
        if at_least[n - 1] < _NEGLIGIBLE or n == most:
            break
        terms = log_first + shape * n * log_rest + chebyshev.chebval(rest, series)
        log_phi = np.logaddexp.reduce(terms, axis=1)
    return at_least
