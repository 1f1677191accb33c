"""Each closed form against a different route to the same number."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad, trapezoid
from scipy.linalg import expm

from selfreset.theory import paper, particles, search, stationary, transition

POSITIONS = np.linspace(-12, 12, 4801)


def central_moments(density):
    mean = trapezoid(POSITIONS * density, POSITIONS)
    return mean, *(trapezoid((POSITIONS - mean) ** k * density, POSITIONS) for k in (0, 2, 3, 4))


def test_cooperative_density_has_the_variance_and_kurtosis_of_the_moment_equations():
    _, mass, second, _, fourth = central_moments(stationary.cooperative_density(POSITIONS, 21))
    assert (mass, second) == pytest.approx((1, particles.cooperative_variance(np.inf, 21)))
    assert fourth / second**2 - 3 == pytest.approx(6 / 7)


def test_cooperative_tail_is_a_constant_multiple_of_the_extrinsic_one():
    far = np.array([5.0, 6.0, 7.0, 50.0])  # on both sides of the switch to the leading pole
    ratio = stationary.cooperative_density(far, 21) / stationary.extrinsic_density(far, 21)
    assert ratio == pytest.approx(2.9584, rel=1e-4)


def test_drifted_extrinsic_density_has_the_moments_of_the_moment_equations():
    mean, mass, second, third, _ = central_moments(
        stationary.extrinsic_density(POSITIONS, 21, 1.05)
    )
    assert (mass, mean) == pytest.approx((1, particles.extrinsic_mean(np.inf, 21, 1.05)), rel=1e-4)
    assert second == pytest.approx(particles.extrinsic_variance(np.inf, 21, 1.05), rel=1e-4)
    assert third / second**1.5 == pytest.approx(stationary.extrinsic_skewness(21, 1.05), rel=1e-4)


@given(st.floats(0.01, 3), st.floats(0.1, 30), st.floats(-2, 2), st.floats(0, 3))
def test_extrinsic_variance_is_the_free_one_averaged_over_the_age(time, rho, drift, trap):
    rate = rho / 2

    def over_age(moment):
        since_reset = quad(lambda age: rate * np.exp(-rate * age) * moment(age), 0, time)[0]
        return since_reset + np.exp(-rate * time) * moment(time)

    def mean(age):
        return particles.cloud_mean(age, drift, trap)

    square = over_age(lambda age: mean(age) ** 2 + particles.cooperative_variance(age, 0, 2, trap))
    exact = particles.extrinsic_variance(time, rho, drift, dim=2, trap=trap)
    assert exact == pytest.approx(square - over_age(mean) ** 2)


def test_coloured_noise_has_the_white_and_the_free_limit():
    times = np.array([0.1, 1, 5])
    white = particles.cooperative_variance(times, 8, dim=3, trap=1)
    assert particles.coloured_variance(times, 8, 1e-7, 3, trap=1) == pytest.approx(white, rel=1e-5)
    free = 2 * (times - 2 * (1 - np.exp(-times / 2)))
    assert particles.coloured_variance(times, 0, 2) == pytest.approx(free)


def test_geometric_noise_has_the_lognormal_and_the_large_n_limit():
    assert particles.geometric_variance(2, 0, 0.5, n=3) == pytest.approx(np.expm1(0.5))
    large = particles.geometric_variance(5, 12, 1, n=1e9)
    assert large == pytest.approx(particles.geometric_variance(5, 12, 1))
    assert particles.geometric_variance(np.inf, 3.9, 1) == np.inf
    assert particles.geometric_variance(np.inf, 12, 1, n=100) == np.inf


@pytest.mark.parametrize(("rho", "cap"), [(0, 0.5), (4, 0.5), (32, 0.1), (200, 1)])
def test_capped_search_agrees_with_a_walk_on_a_lattice(rho, cap):
    spacing, sites, start = 0.02, 300, 19  # the target absorbs just before site 0
    hops = np.eye(sites, k=1) + np.eye(sites, k=-1) - 2 * np.eye(sites)
    hops[-1, -1] = -1
    rates = hops / spacing**2 - rho / 2 * np.eye(sites)
    rates[:, start] += rho / 2
    alive = expm(rates * cap).sum(axis=1)
    assert search.survival(cap, rho, 0.4) == pytest.approx(alive[start], rel=0.02)
    mean = np.linalg.solve(rates, alive - 1)[start]
    assert search.capped_mean_time(rho, 0.4, cap) == pytest.approx(mean, rel=0.01)


@given(st.floats(0.05, 5))
def test_the_optimal_density_has_the_least_mean_time(target):
    times = search.mean_time(search.optimal_density(target) * np.array([0.99, 1, 1.01]), target)
    assert times.argmin() == 1


@given(st.floats(2.01, 50))
def test_tail_exponent_inverts_its_density(exponent):
    rho = transition.density_for_exponent(exponent)
    assert transition.tail_exponent(rho) == pytest.approx(exponent)


def test_no_tail_is_stationary_below_the_critical_density():
    assert transition.density_for_exponent(2) == transition.critical_density()
    assert np.isnan(transition.tail_exponent(7.9))


@pytest.mark.parametrize("alpha", [0, 0.5, 1.5, 2])
def test_the_papers_cumulative_tail_integrates_its_density(alpha):
    def beyond(distance):
        density = lambda x: np.exp(-3 * paper.tail_coordinate(x, alpha))  # noqa: E731
        return quad(density, distance, np.inf, epsabs=0)[0]

    inner, outer = paper.cumulative_tail([1, 3], rho=9, alpha=alpha)
    assert outer / inner == pytest.approx(beyond(3) / beyond(1))
