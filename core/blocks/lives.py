"""One unit's life, however it is stated. Of a pair of cases, the worst comes first."""

import math

from core.model.quantities import (
    Choose,
    ConstantRate,
    FailureRate,
    Fit,
    Gamma,
    Lognormal,
    Mtbf,
    Reliability,
    Weibull,
    ends,
)

_LARGEST_LOG = 700


def unit_chances(reliability: Reliability, hours: float) -> tuple[float, float, float, float]:
    """Gives one unit's reliability in the worst and the best case, and then its unreliability in each."""
    if isinstance(reliability, float):
        return reliability, reliability, 1 - reliability, 1 - reliability
    match reliability:
        case Mtbf() | FailureRate() | Fit():
            return _from_hazards(*_constant_hazards(reliability, hours))
        case Weibull():
            hazard = reliability.weibull.cumulative_hazard(hours)
            return _from_hazards(hazard, hazard)
        case Gamma(gamma=life):
            from scipy.special import gammainc, gammaincc

            works, fails = (float(tail(life.shape, life.rate * hours)) for tail in (gammaincc, gammainc))
            return works, works, fails, fails
        case Lognormal(lognormal=spread):
            z = (math.log(hours) - math.log(spread.median)) / spread.sigma if hours else -math.inf
            works, fails = (math.erfc(side * z / math.sqrt(2)) / 2 for side in (1, -1))
            return works, works, fails, fails
        case Choose():
            low = high = reliability.choose[1]
        case _:
            low, high = ends(reliability)
    return low, high, 1 - low, 1 - high


def failure_rates(reliability: Reliability, mission_hours: float | None) -> tuple[float, float]:
    """Gives 1 over the mean life in hours, in each case. Only a stated probability needs the mission time."""
    match reliability:
        case Mtbf() | FailureRate() | Fit():
            return _constant_hazards(reliability, 1)
        case Weibull(weibull=life):
            rate = 1 / (life.location + life.scale * math.exp(min(math.lgamma(1 + 1 / life.shape), _LARGEST_LOG)))
        case Gamma():
            rate = reliability.gamma.rate / reliability.gamma.shape
        case Lognormal():
            rate = math.exp(-(reliability.lognormal.sigma**2) / 2) / reliability.lognormal.median
        case _:
            assert mission_hours
            low, high, *_ = unit_chances(reliability, mission_hours)
            return _rate_for(low, mission_hours), _rate_for(high, mission_hours)
    return rate, rate


def _rate_for(works: float, hours: float) -> float:
    return abs(math.log(works)) / hours if works else math.inf


def _constant_hazards(life: ConstantRate, hours: float) -> tuple[float, float]:
    if isinstance(life, Mtbf):
        shortest, longest = ends(life.mtbf)
        return hours / shortest, hours / longest
    (lowest, highest), per = (ends(life.fit), 1e9) if isinstance(life, Fit) else (ends(life.failure_rate), 1)
    return hours * highest / per, hours * lowest / per


def _from_hazards(worst: float, best: float) -> tuple[float, float, float, float]:
    return math.exp(-worst), math.exp(-best), -math.expm1(-worst), -math.expm1(-best)
