import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import selfreset as sr
from selfreset.theory import far_tail, particles, stationary, transition
from selfreset.theory.half_line import HalfLine
from selfreset.theory.long_times import follow
from selfreset.theory.mean_field import evolve_profile, stationary_profile


def miss_at_alpha_0(profile):
    exact = stationary.cooperative_density(profile.distance, 21)
    return np.abs(profile.density - exact).max() / exact[0]


def test_it_matches_the_exact_density_to_a_ten_thousandth_of_its_peak():
    assert miss_at_alpha_0(stationary_profile(21, 0)) < 1e-4


def test_the_evolving_cloud_settles_on_that_density():
    assert miss_at_alpha_0(evolve_profile(21, 0, [3])[0]) < 1e-3


def test_the_far_tail_is_accurate_twenty_decades_down():
    profile = stationary_profile(21, 0)
    assert profile.density[-1] < 1e-20
    exact = stationary.cooperative_density(profile.distance, 21)
    assert np.log(profile.density[300:]) == pytest.approx(np.log(exact[300:]), rel=2e-3)


@pytest.mark.parametrize("alpha", [0, 1, 2])
def test_halving_the_step_quarters_the_error(alpha):
    peaks = [
        stationary_profile(21, alpha, step, depth=15).density[0] for step in (0.16, 0.08, 0.04)
    ]
    coarse, fine = np.diff(peaks)
    assert coarse / fine == pytest.approx(4, rel=0.1)


@given(st.floats(0, 100), st.floats(0, 6), st.integers(0, 2**32))
def test_mass_is_conserved_on_any_grid(rho, alpha, seed):
    random = np.random.default_rng(seed)
    line = HalfLine(np.append(0, random.uniform(0.1, 1, 20).cumsum()), rho, alpha)
    assert abs(line.change(random.dirichlet(np.ones(21))).sum()) < 1e-12


def test_the_jacobian_is_the_derivative_of_the_change():
    line = HalfLine(np.linspace(0, 2, 12) ** 2, rho=10, alpha=1.5)
    masses, nudge = np.random.default_rng(1).dirichlet(np.ones(12), 2)
    difference = (line.change(masses + nudge) - line.change(masses - nudge)) / 2  # it is quadratic
    assert line.jacobian(masses) @ nudge == pytest.approx(difference)


def test_the_variance_follows_its_identity_in_time():
    times = [0.1, 0.5, 2]
    variances = [profile.variance for profile in evolve_profile(8, 0, times)]
    assert variances == pytest.approx(particles.cooperative_variance(times, 8), rel=1e-3)


@pytest.mark.parametrize("rho", [12, 21])
def test_the_algebraic_tail_has_the_exact_exponent(rho):
    coefficient = stationary_profile(rho, 2, step=0.05, depth=40).tail_coefficient(2)[-2]
    assert coefficient == pytest.approx(transition.tail_exponent(rho), rel=5e-3)


@pytest.mark.parametrize("alpha", [1, 3])
def test_many_particles_follow_the_mean_field_and_not_one_of_half_the_density(alpha):
    variance = sr.simulate(n=5000, rho=12, alpha=alpha, times=[3], replicas=24, seed=1)["variance"]
    mean, error = float(variance.mean()), float(variance.std(ddof=1)) / np.sqrt(24)
    right, wrong = (evolve_profile(rho, alpha, [3])[0] for rho in (12, 6))
    assert right.masses.sum() == pytest.approx(1, abs=1e-9)
    assert abs(mean - right.variance) < 4 * error < abs(mean - wrong.variance)


@pytest.mark.parametrize("times", [[], [0], [2, 1], [-1, 1], [np.nan]])
def test_times_that_do_not_run_forwards_are_refused(times):
    with pytest.raises(sr.InputError, match="times"):
        evolve_profile(21, 1, times)


@pytest.mark.parametrize(("rho", "alpha"), [(21, 2.5), (8, 2), (0, 1)])
def test_a_missing_stationary_state_is_refused(rho, alpha):
    with pytest.raises(sr.InputError, match="no stationary state"):
        stationary_profile(rho, alpha)


@pytest.mark.parametrize("alpha", [0, 1, 2])
def test_the_resetting_flux_balances_diffusion(alpha):
    profile = stationary_profile(21, alpha, step=0.05, depth=20)
    outward = (profile.decay_rate * profile.density)[5:-40]
    assert far_tail.resetting_flux(profile, 21, alpha)[5:-40] == pytest.approx(
        outward, rel=0.02, abs=0
    )


def test_long_steps_agree_with_the_general_solver_and_with_the_exact_variance():
    times = [16, 256]
    general = [profile.variance for profile in evolve_profile(9, 2, times, step=0.1)]
    assert follow(9, 2, 256).variance(times) == pytest.approx(general, rel=0.01)
    assert follow(0.5, 0, 6000).variance(6000) == pytest.approx(8 / 0.5, rel=0.02)


def test_for_a_steep_kernel_the_density_levels_off_into_a_vapour():
    profile = evolve_profile(128, 6, [4000], step=0.15)[0]
    near, far = np.interp([8, 16], profile.distance, profile.density)
    assert far == pytest.approx(near, rel=0.15) and near < 1e-4 * profile.density[0]


@given(st.floats(24.1, 500), st.integers(1, 3))
def test_the_tail_exponent_solves_its_equation_in_any_dimension(rho, dim):
    a = transition.tail_exponent(rho, dim)
    assert a * (a + 2 - dim) == pytest.approx(rho * (1 - 2 ** (dim - 1 - a)))
    assert a > dim + 2


@pytest.mark.parametrize("end", [0, -1, 1e19, np.nan])
def test_a_time_that_cannot_be_followed_is_refused(end):
    with pytest.raises(sr.InputError, match="end"):
        follow(1, 1, end)
