"""Each estimator, on synthetic data with a known answer."""

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

from selfreset.analysis import order_parameter as critical
from selfreset.analysis import tail_fit
from selfreset.analysis.fitting import estimate, part
from selfreset.analysis.growth import growth_exponent, late_slope
from selfreset.figures.fig2 import tails
from selfreset.theory import paper

DENSITIES = {"rho": [1, 2, 3, 4, 6, 8, 10, 12, 14, 17, 21]}


def agrees(estimates, expected):
    return bool((abs(part(estimates) - expected) < 4 * part(estimates, "error")).all())


def fitted_tail(study, alpha):
    return tail_fit.tail_coefficient(tail_fit.in_blocks(study["tail"] / 200_000), alpha)


def law_of(coefficient, alpha):
    def law(distance, time):
        beyond = paper.cumulative_tail(distance, coefficient**2, alpha)
        return distance.copy(data=beyond / beyond[0])

    return law


@given(st.floats(1.5, 8), st.sampled_from([0, 0.5, 1, 1.5, 2]))
def test_a_noiseless_tail_gives_its_coefficient_even_in_wide_shells(coefficient, alpha):
    edges = np.geomspace(2, 6, 7)
    beyond = paper.cumulative_tail(edges, coefficient**2, alpha)
    assert tail_fit.fit_coefficient(edges, beyond, alpha) == pytest.approx(coefficient, rel=1e-6)


@pytest.mark.parametrize("beyond", [[0, 0, 0, 0], [1, 0, 0, 0], [1, 1, 1, 0]])
def test_counts_that_cannot_fix_a_coefficient_give_none(beyond):
    assert np.isnan(tail_fit.fit_coefficient(np.arange(1.0, 5), np.array(beyond), alpha=0))


def test_the_error_of_a_tail_fit_is_its_scatter_between_seeds(tail_study):
    fits = xr.concat([fitted_tail(tail_study(law_of(4, 2), {}, seed=s), 2) for s in range(30)], "s")
    scores = (part(fits) - 4) / part(fits, "error")
    assert abs(scores.mean()) < 4 / np.sqrt(30)
    assert 0.6 < scores.std() < 1.6  # Student's t has 1.1, and 30 samples give it to ±0.17


@given(st.floats(2.5, 8), st.sampled_from([-2, 0, 0.5, 1, 1.5, 2]))
def test_a_noiseless_tail_gives_its_shape(coefficient, alpha):
    edges = np.geomspace(1, 2, 12)
    beyond = paper.cumulative_tail(edges, coefficient**2, alpha)
    assert tails.fit_shape(edges, beyond) == pytest.approx(alpha, abs=0.01)


def test_the_shape_of_a_noisy_tail_tells_it_from_its_rivals(tail_study):
    shape = tails.tail_shape(tail_fit.in_blocks(tail_study(law_of(4, 1), {})["tail"] / 200_000))
    assert agrees(shape, 1) and not agrees(shape, 0.5) and not agrees(shape, 1.5)


def test_growth_exponents_and_slopes_are_recovered(variance_study):
    study = variance_study(lambda time, alpha: 3 * time**alpha, {"alpha": [0, 0.5, 1]}, noise=0.02)
    exponents = estimate(study["variance"], growth_exponent)
    assert agrees(exponents, study["alpha"]) and not agrees(exponents, study["alpha"] + 0.05)
    slope = estimate(study["variance"].sel(alpha=1), late_slope)
    assert agrees(slope, 3) and not agrees(slope, 3.3)


def test_a_run_that_has_not_settled_drifts(variance_study):
    study = variance_study(lambda time, rho: 1 - np.exp(-rho * time), {"rho": [0.01, 1]})
    slow, fast = part(estimate(study["variance"], growth_exponent), "drift")
    assert fast < 0.01 < 0.1 < slow


def test_the_jackknife_of_a_linear_fit_is_the_standard_error(variance_study):
    variance = variance_study(lambda time: time, {}, noise=0.1)["variance"]
    slopes = (variance.sel(time=256) - variance.sel(time=128)) / 128
    error = part(estimate(variance, late_slope), "error")
    assert error == pytest.approx(slopes.std(ddof=1) / np.sqrt(8))
    assert np.isnan(part(estimate(variance.isel(replica=[0]), late_slope), "error"))


@pytest.mark.parametrize("fit", [late_slope, growth_exponent])
def test_a_single_time_gives_no_growth(variance_study, fit):
    variance = variance_study(lambda time: time, {})["variance"].isel(time=[-1])
    assert estimate(variance, fit).isnull().all()


@pytest.mark.parametrize(("vanishing", "finite"), [(5.3, 11), (8, 13.7)])
def test_both_critical_densities_are_recovered(variance_study, transition_law, vanishing, finite):
    study = variance_study(transition_law(vanishing, finite), DENSITIES, noise=1e-4)
    assert part(critical.critical_root(study)) == pytest.approx(vanishing**0.5, rel=2e-3)
    assert part(critical.finite_variance_root(study)) == pytest.approx(finite**0.5, rel=0.01)


def test_on_the_mean_field_both_come_within_a_twentieth_of_the_exact_values(variance_study):
    twin = critical.mean_field_twin(variance_study(lambda time, rho: time, DENSITIES, alpha=2))
    assert 8**0.5 < part(critical.critical_root(twin)) < 1.05 * 8**0.5
    limit = critical.limit_root(twin)
    assert abs(part(limit) - 8**0.5) < part(limit, "window_shift") < 0.15
    assert abs(part(limit) - 8**0.5) < abs(part(critical.critical_root(twin)) - 8**0.5) / 2
    assert part(critical.finite_variance_root(twin)) == pytest.approx((96 / 7) ** 0.5, rel=0.05)
