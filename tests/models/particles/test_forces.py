"""A force acts in steps: their error is of second order, and small at the default."""

import math

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import selfreset as sr
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.theory import particles as exact
from selfreset.theory import rules

LIMIT = 4
WELL = [0, 2, 0, -1]
TIMES = np.array([0.2, 1.0])


def default_step(**options):
    return ParticleParameters(**{"n": 10, "rho": 8, "times": [20]} | options).step


def stationary_bias(expected, **options):
    """Relative, with its standard error."""
    run = sr.simulate(n=2000, times=np.arange(6.4, 32.1, 0.8), replicas=20, seed=1, **options)
    biases = run["variance"].mean("time") / expected - 1
    return biases.mean().item(), biases.std(ddof=1).item() / np.sqrt(biases.size)


@pytest.mark.parametrize(
    ("options", "variance"),
    [
        ({"trap": 0.5}, exact.cooperative_variance(TIMES, 8, trap=2)),
        ({"engine": "plain"}, exact.cooperative_variance(TIMES, 8, trap=1.5)),
        ({"engine": "all-pairs", "replicas": 2000}, exact.cooperative_variance(TIMES, 8, trap=1.5)),
        ({"scheme": "extrinsic"}, exact.extrinsic_variance(TIMES, 8, drift=1, trap=1.5)),
        ({"scheme": "free"}, exact.cooperative_variance(TIMES, 0, trap=1.5)),
        (
            {"noise": "coloured", "correlation_time": 0.5},
            exact.coloured_variance(TIMES, 8, 0.5, trap=1.5),
        ),
    ],
    ids=["trap", "plain", "all-pairs", "extrinsic", "free", "coloured"],
)
def test_a_linear_force_is_a_drift_and_a_trap(options, variance, score):
    shared = {"n": 5, "rho": 8, "times": TIMES, "replicas": 8000, "seed": 1}
    run = sr.simulate(**shared | options, force=[1, -1.5])
    homing = 1.5 + options.get("trap", 0) + 4 * (options.get("scheme") == "extrinsic")
    assert score(run["variance"], variance) < LIMIT < score(run["variance"], 1.15 * variance)
    assert score(run["mean"], exact.cloud_mean(TIMES, 1, homing)) < LIMIT
    assert "steps" in run.attrs["stepping"] and run.attrs["time_step"] <= 0.05


def test_the_error_is_of_second_order_and_the_default_keeps_it_under_three_per_mille():
    options = {"rho": 24, "force": [0, -1]}
    (coarse, coarse_error), (fine, error) = (
        stationary_bias(0.25, time_step=step, **options) for step in (0.2, 0.1)
    )
    order = np.log2(coarse / fine)
    order_error = np.hypot(coarse_error / coarse, error / fine) / np.log(2)
    assert abs(order - 2) < LIMIT * order_error < abs(order - 1)
    assert (abs(fine) + LIMIT * error) * (default_step(**options) / 0.1) ** 2 < 0.003


@pytest.mark.filterwarnings("ignore:force")
def test_the_default_step_keeps_the_bias_of_a_double_well_under_three_per_mille():
    """Measured at four times the step, where it is sixteen times as large."""
    options = {"rho": 16, "force": WELL, "start": 1}
    expected = rules.stationary_cloud(16).variance
    bias, error = stationary_bias(expected, time_step=4 * default_step(**options), **options)
    assert (abs(bias) + LIMIT * error) / 16 < 0.003


@pytest.mark.parametrize(("rho", "wrong_rho"), [(3, 8), (10, 8)])
def test_a_dense_cloud_picks_a_well_as_the_mean_field_does(rho, wrong_rho, score):
    run = sr.simulate(n=2000, rho=rho, force=WELL, start=1, times=48, replicas=12, seed=1)
    right, wrong = (rules.stationary_cloud(density).mean for density in (rho, wrong_rho))
    assert score(run["mean"][:, 0], right) < LIMIT < score(run["mean"][:, 0], wrong)


def test_the_mean_field_breaks_its_symmetry_at_the_critical_density():
    critical = rules.critical_density()
    below, above = (rules.stationary_cloud(factor * critical).mean for factor in (0.99, 1.01))
    assert abs(below) < 1e-6 and above > 0.1
    assert rules.stationary_cloud(8, [1, -1]).variance == pytest.approx(0.5, rel=2e-3)


@pytest.mark.parametrize(
    "force",
    [lambda x: 2 * x - x**3, np.polynomial.Polynomial(WELL), [*WELL, 0, 0, 0, 0, 0]],
    ids=["function", "NumPy's polynomial", "more terms than the loop has"],
)
def test_every_spelling_of_a_force_gives_the_same_run(force):
    shared = {"n": 50, "rho": 8, "times": TIMES, "seed": 1}
    xr.testing.assert_allclose(
        sr.simulate(**shared, force=force), sr.simulate(**shared, force=WELL)
    )


@given(st.floats(0.01, 1000), st.floats(0, 1000))
def test_the_default_step_bounds_the_exact_bias_of_any_trap(k, rho):
    """For a linear force, one step maps the variance linearly, and its fixed point is known."""
    step, rate = default_step(force=[0, -k], rho=rho), rho / 4
    shrink = (1 - k * step / 2 + (k * step / 2) ** 2 / 2) ** 2  # in half a step
    gain = float(exact.cooperative_variance(step, rho))
    stepped = shrink * gain / (1 - shrink**2 * math.exp(-rate * step))
    assert abs(stepped * (2 * k + rate) / 2 - 1) < 0.003


def test_the_default_step_allows_for_a_far_start_a_kink_and_a_distant_well():
    assert default_step(force=WELL, start=10) < 0.2 / 300  # the slope at the start is −298
    assert 1e-4 < default_step(force=lambda x: -math.copysign(2, x)) < 2e-3
    assert default_step(force=lambda x: 1 - 50 * max(0.0, x - 15)) < 0.2 / 50


def test_no_particle_gets_through_a_steep_wall():
    """A step that is too long for a wall leaves a particle inside it, where it then roams."""

    def farthest(**options):
        shared = {"n": 4000, "scheme": "free", "times": 0.5, "seed": 1}
        run = sr.simulate(**shared, force=lambda x: -10 * math.exp(10 * x), **options)
        return run["position"].max()

    assert farthest() < 0.4  # at 0.4 the potential is 55
    with pytest.warns(UserWarning, match="changes too much"):
        assert farthest(time_step=0.005) > 0.4


def test_the_cost_counts_the_steps():
    def cost(**options):
        return ParticleParameters(n=1000, rho=0, times=[10], **options).cost()

    assert cost(force=WELL, time_step=0.01).events == pytest.approx(cost().events + 1e6)
    assert cost(extrinsic_rate=2).events == pytest.approx(cost().events + 2e4)
    assert cost(snapshots=True).bytes == cost().bytes + 8000
