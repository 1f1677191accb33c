"""The large ring, against closed forms and against the equation's own linear limit."""

import numpy as np
import pytest
from scipy.integrate import quad

from selfreset.theory.ring_mean_field import coherence, growth_rate, threshold_density


@pytest.mark.parametrize(("alpha", "length"), [(0, 1), (0.5, 6), (2, 6), (4, 40)])
def test_the_threshold_is_where_pairs_gather_as_fast_as_diffusion_spreads(alpha, length):
    def gathering(distance):
        cosine = np.cos(np.pi * distance / length)
        return 2 * cosine * (1 - cosine) / (1 + distance**alpha)

    mean = quad(gathering, 0, length / 2)[0] / (length / 2)
    assert threshold_density(alpha, length) * mean == pytest.approx((2 * np.pi / length) ** 2)


@pytest.mark.parametrize("rho", [0, 10, 20])
def test_a_slight_unevenness_grows_at_the_linear_rate(rho):
    early, late = coherence(rho, 2, 6, [1, 2], start=np.linspace(-2.93, 2.93, 50) + 0.05)
    assert np.log(late / early) == pytest.approx(growth_rate(rho, 2, 6), abs=1e-3)


def test_a_narrow_cloud_has_the_variance_that_it_has_on_a_line():
    rho, length = 16, 25
    variance = -2 * np.log(coherence(rho, 0, length, [6])[0]) * (length / 2 / np.pi) ** 2
    assert variance == pytest.approx(8 / rho, rel=0.005)
