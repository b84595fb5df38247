"""One unit's life, however it is stated."""

import math

from core.model.quantities import Choose, FailureRate, Fit, Gamma, Mtbf, Reliability, Weibull, ends


def unit_chances(reliability: Reliability, hours: float) -> tuple[float, float, float, float]:
    """One unit's reliability in the worst and the best case, and then its unreliability in each."""
    if isinstance(reliability, float):
        return reliability, reliability, 1 - reliability, 1 - reliability
    match reliability:
        case Mtbf():
            return _from_hazard(hours / reliability.mtbf)
        case FailureRate():
            return _from_hazard(hours * reliability.failure_rate)
        case Fit():
            return _from_hazard(hours * reliability.fit / 1e9)
        case Weibull():
            return _from_hazard(reliability.weibull.cumulative_hazard(hours))
        case Gamma(gamma=life):
            from scipy.special import gammainc, gammaincc

            works, fails = (float(tail(life.shape, life.rate * hours)) for tail in (gammaincc, gammainc))
            return works, works, fails, fails
        case Choose():
            low = high = reliability.choose[1]
        case _:
            low, high = ends(reliability)
    return low, high, 1 - low, 1 - high


def _from_hazard(hazard: float) -> tuple[float, float, float, float]:
    works, fails = math.exp(-hazard), -math.expm1(-hazard)
    return works, works, fails, fails
