import numba
import numpy as np
import pytest

from selfreset.runtime.random.polynomials import LARGEST_EXPONENT, circle, exp, expm1, log

POINTS = 500_001


@numba.njit
def apply(function, values):
    return [function(value) for value in values]


def around(points):
    return np.concatenate([np.nextafter(points, -np.inf), points, np.nextafter(points, np.inf)])


def test_log_keeps_its_relative_bound_over_all_normal_numbers():
    seams = np.outer(2.0 ** np.arange(-1021, 1023), [1, np.sqrt(2)]).ravel()
    near_one = 1 + np.outer([-1, 1], np.logspace(-15.5, -1, 1000)).ravel()
    spread = [np.logspace(-307, 308, POINTS), np.linspace(0.5, 2, POINTS)]
    x = np.concatenate([*spread, around(seams), near_one])
    np.testing.assert_allclose(apply(log, x), np.log(x), rtol=5e-14, atol=0)


def test_exp_keeps_its_relative_bound_over_its_range():
    seams = around(np.log(2) * (np.arange(-1009, 1009) + 0.5))
    x = np.concatenate([np.linspace(-1, 1, POINTS) * reach for reach in (1, LARGEST_EXPONENT)])
    x = np.concatenate([x, seams])
    np.testing.assert_allclose(apply(exp, x), np.exp(x), rtol=5e-13, atol=0)


def test_expm1_keeps_its_digits_near_zero():
    x = -np.concatenate([np.logspace(-300, 2.8, POINTS), np.linspace(1e-6, 2, POINTS)])
    np.testing.assert_allclose(apply(expm1, x), np.expm1(x), rtol=2e-12, atol=0)


def test_exp_saturates_beyond_its_range():
    saturated = apply(exp, np.array([-np.inf, -1e9, 1e9, np.inf]))
    assert saturated == pytest.approx(
        np.exp(LARGEST_EXPONENT * np.array([-1, -1, 1, 1])), abs=0, rel=1e-12
    )


def test_circle_keeps_its_absolute_bound_all_the_way_round():
    turn = np.linspace(0, 1, POINTS)
    angle = 2 * np.pi * (turn - 0.5)
    exact = np.column_stack([np.cos(angle), np.sin(angle)])
    np.testing.assert_allclose(apply(circle, turn), exact, rtol=0, atol=2e-13)
