"""A feature of a force that lies between the probes shortens the step, or brings a warning."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import i0

import selfreset as sr
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.parts.force.check import checked_step

pytestmark = pytest.mark.filterwarnings("error:force")
LIMIT = 4
FREE = {"scheme": "free", "seed": 1, "threads": 1}


def walls(x):
    return -math.copysign(200, x) if 1 < abs(x) < 1.1 else 0.0


def near_walls(x):
    return -math.copysign(200, x) if 0.3 < abs(x) < 0.4 else 0.0


def gaussian_walls(x):
    """Their potential is 20 high and 0.02 wide."""
    depth = (abs(x) - 0.335) / 0.02
    return math.copysign(1000, x) * depth * math.exp(-(depth**2) / 2)


def sine(x):
    return -120 * math.sin(2 * math.pi * x / 0.2236)


def too_long():
    return pytest.warns(UserWarning, match="force: changes too much within a time_step")


def steps(**options):
    parameters = ParticleParameters(**{"n": 10, "rho": 0, "times": [2]} | options)
    return parameters.step, checked_step(parameters)


def boltzmann_variance(force, end):
    x = np.linspace(0, end, 20_001)
    weight = np.exp(np.cumsum([force(place) for place in x]) * x[1])
    return np.average(x**2, weights=weight)


@pytest.mark.parametrize("force", [near_walls, gaussian_walls])
def test_thin_walls_hold_the_particles(force, score):
    run = sr.simulate(**FREE, force=force, n=100, replicas=20, times=0.06)
    assert steps(force=force, times=[0.06]) == (0.05, run.attrs["time_step"])
    exact, variance = boltzmann_variance(force, 0.335), run["variance"][:, 0]
    assert score(variance, exact) < LIMIT < score(variance, 1.2 * exact)


def test_a_sine_with_the_period_of_the_probes_slows_diffusion_as_it_should(score):
    """Lifson and Jackson give the rate of hopping. Late growth leaves out the spread in a well."""
    run = sr.simulate(**FREE, force=sine, n=200, replicas=20, times=[0.02, 0.5])
    exact = 2 * 0.48 / i0(120 * 0.2236 / (2 * math.pi)) ** 2
    growth = run["variance"].diff("time")[:, 0]
    assert score(growth, exact) < LIMIT < score(growth, 2 * exact)


@settings(max_examples=4, deadline=None)
@given(st.floats(-4, 4), st.floats(-4, -1), st.sampled_from([0.0, -550.0]))
def test_a_wall_is_found_wherever_it_is_and_beside_any_start(place, exponent, start):
    width = 10**exponent
    starts = [[-100.0 * k] for k in range(8)] + [[start], [1000.0]]
    _, step = steps(
        force=lambda x: 50.0 if 0 < x - start - place < width else 0.0, times=[0.5], start=starts
    )
    assert 50 * math.sqrt(step) < 0.61


@pytest.mark.parametrize(
    "force",
    [lambda x: -10 * math.exp(10 * x), lambda x: -math.copysign(2, x), lambda x: 0.01 * x**3],
    ids=["steep", "jump", "runaway"],
)
def test_a_step_that_the_probes_got_right_stays(force):
    guess, checked = steps(force=force, rho=8)
    assert checked == guess


@pytest.mark.parametrize("force", [walls, [0, -50]], ids=["function", "polynomial"])
def test_the_users_own_step_is_kept_with_a_warning_even_if_no_particle_meets_the_wall(force):
    with too_long():
        assert steps(force=force, time_step=0.02) == (0.02, 0.02)
    steps(force=force, time_step=2e-5)


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"engine": "plain"},
        {"engine": "all-pairs"},
        {"noise": "coloured", "correlation_time": 1},
    ],
    ids=["tuned", "plain", "all-pairs", "coloured"],
)
def test_a_wall_that_only_the_rule_leads_to_is_found_by_the_particles(options):
    def far_walls(x):
        return -200.0 if 100.3 < x < 100.4 else 0.0

    shared = {"n": 100, "rho": 8, "times": 1, "seed": 1, "force": far_walls} | options
    sr.simulate(**shared)
    with too_long():
        sr.simulate(**shared, rule=lambda x, y, u: (100.0, 100.0))


def test_extending_a_run_checks_the_walls_that_come_within_reach():
    early = sr.simulate(**FREE, force=walls, n=20, times=0.01)
    later = sr.extend(early, times=1, force=walls)
    assert early.attrs["time_step"] == 0.05
    assert 0.8 < abs(later["position"]).max() < 1.1
    with pytest.raises(sr.InputError, match=r"needs a time_step of 9e-06.*limits.events"):
        sr.extend(later, times=1e6, force=walls)
