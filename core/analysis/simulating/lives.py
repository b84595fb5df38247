"""Lives drawn from their stated laws."""

import numpy as np
from numpy.random import Generator

from core.model.quantities import AgeingLife, Gamma, Weibull
from core.support.arrays import Floats


def draw_lives(rng: Generator, life: AgeingLife, shape: int | tuple[int, int]) -> Floats:
    """Draws an array of lives in hours from a Weibull, gamma or lognormal law."""
    with np.errstate(divide="ignore", over="ignore"):
        if isinstance(life, Weibull):
            return life.weibull.location + life.weibull.scale * rng.weibull(life.weibull.shape, shape)
        if isinstance(life, Gamma):
            return rng.gamma(life.gamma.shape, size=shape) / life.gamma.rate
        return life.lognormal.median * np.exp(life.lognormal.sigma * rng.normal(size=shape))
