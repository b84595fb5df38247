import numpy as np
import pytest
from scipy import special

from core.blocks.tails import normal_tails, poisson_tails


def test_poisson_tails_keep_their_digits():
    count, mean = (grid.ravel() for grid in np.meshgrid(np.arange(1.0, 13), [0, *np.geomspace(1e-20, 600, 400)]))
    fewer, more = poisson_tails(count, mean)
    assert fewer == pytest.approx(special.gammaincc(count, mean), rel=1e-12, abs=0)
    assert more == pytest.approx(special.gammainc(count, mean), rel=1e-12, abs=0)


def test_normal_tails_keep_their_digits():
    z = np.linspace(-36, 36, 501)
    less, more = normal_tails(z)
    assert less == pytest.approx(special.ndtr(z), rel=1e-12, abs=0)
    assert more == pytest.approx(special.ndtr(-z), rel=1e-12, abs=0)
