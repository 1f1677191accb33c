"""The solvers for Laplace and Fourier transforms, against results found by other routes."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from selfreset.theory import characteristic, search
from selfreset.theory.laplace import inverted


@given(st.floats(0.01, 100), st.floats(-5, 100))
def test_the_inverse_transform_gives_the_survival_under_any_drift(time, drift):
    def transform(s):
        return -np.expm1((drift - np.sqrt(drift**2 + 4 * s)) / 2) / s

    right = search.free_survival(time, 1, drift)
    assert inverted(transform, time).value == pytest.approx(right, abs=1e-8)


@given(st.floats(0.5, 0.99) | st.floats(1.01, 2))
def test_near_a_jump_the_error_of_the_inverse_transform_grows_enough(time):
    value, error = inverted(lambda s: np.exp(-s) / s, time)
    assert abs(value - (time > 1)) <= error + 1e-9


@pytest.mark.parametrize("index", [0.5, 1, 2])
def test_the_tails_of_a_stable_law_follow_from_its_characteristic_function(index):
    distances = np.array([0, 0.1, 1, 5, 1e4])
    values = characteristic.with_returns(np.ones(1), characteristic.WAVENUMBERS**index, rate=0)
    right = stats.levy_stable(index, 0).sf(distances)
    assert characteristic.share_beyond(values, distances)[0] == pytest.approx(right, abs=3e-5)


def test_brownian_pairs_settle_at_the_infinite_product():
    values = characteristic.in_pairs(np.array([30.0]), np.square, rho=8, rate=0)
    product = np.prod([(1 + 4.0 ** -(n + 1)) ** -(2**n) for n in range(25)])
    assert values[0, characteristic.WAVENUMBERS == 1] == pytest.approx(product, rel=1e-6)


@pytest.mark.parametrize(("index", "settles"), [(0.9, False), (1.3, True)])
def test_pairs_hold_levy_flights_only_above_the_index_one(index, settles):
    values = characteristic.in_pairs(np.array([15.0, 30]), lambda k: k**index, rho=8, rate=0)
    earlier, later = values[:, characteristic.WAVENUMBERS == 0.125].ravel()
    assert (later > 0.99 * earlier) == settles and later >= -1e-6
