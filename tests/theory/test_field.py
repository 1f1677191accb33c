"""The models of the field: theory gives each known value, and the simulation meets it."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import k0

import selfreset as sr
from selfreset.models.particles import known_functions as known

MOST_ERRORS = 4.5
RUNS = {"motion": "run-and-tumble", "speed": 2, "tumble_rate": 3}
ACTIVE = {"motion": "active", "speed": 2, "rotational_diffusion": 1.5}
E = math.e

pytestmark = pytest.mark.filterwarnings("ignore:.*(censored|infinite variance)")


def errors_off(samples, right, error=0):
    samples = np.ravel(samples)
    return abs(samples.mean() - right) / math.hypot(samples.std() / samples.size**0.5, error)


def assert_meets(samples, right, error=0):
    """The samples are also enough to tell a value that is wrong by 5 %."""
    assert (
        errors_off(samples, right, error) < MOST_ERRORS < errors_off(samples, 1.05 * right, error)
    )


def simulated(**keywords):
    return sr.simulate(**keywords, seed=1, threads=1)


# The keywords, and the stationary variance.
CLOUDS = {
    "runs with returns": (RUNS | {"rate": 2}, 8 / (2 * 5)),
    "warm runs with returns": (RUNS | {"rate": 2, "dim": 3, "diffusion": 0.5}, 0.8 + 1.5),
    "active with returns": (ACTIVE | {"rate": 2, "dim": 3}, 8 / (2 * 5)),
    "runs in pairs": (RUNS | {"rho": 8}, 32 / (8 * 5)),
    "warm active pairs": (ACTIVE | {"rho": 8, "dim": 2, "diffusion": 0.5}, 32 / (8 * 3.5) + 1),
    "the rate χ²": ({"rate": known.square, "rate_bound": 30}, 0.762760),
    "partial returns": ({"rate": 2, "reset_to": known.halfway}, 2 / (2 * 0.75)),
    "pauses": ({"rate": 2, "pause": 0.5}, 2 / (2 * 2)),
    "travel": ({"rate": 2, "return_speed": 0.7}, 1),
}


@pytest.mark.parametrize("case", CLOUDS)
def test_the_stationary_variance(case):
    keywords, right = CLOUDS[case]
    keywords = keywords | {"n": 10, "times": [0.4, *range(10, 20)]}
    theory = sr.predict(model="particles", names="variance", **keywords)["variance"].values
    assert theory[-1] == pytest.approx(right, rel=2e-5)
    variance = simulated(**keywords, replicas=3000)["variance"].values
    assert_meets(variance[:, 1:].mean(axis=1), right)
    assert errors_off(variance[:, 0], theory[0]) < MOST_ERRORS


def test_runs_with_returns_have_an_exponential_density():
    edges, decay = np.array([0, 0.2, 0.6, 1.5]), math.sqrt(2 * 5) / 2
    result = simulated(**RUNS, rate=2, n=1000, times=[0.5, 20], replicas=300, histogram_edges=edges)
    theory = sr.predict(result)
    density = theory["density"].sel(time=20)
    assert density.values == pytest.approx(
        decay / 2 * np.exp(-decay * abs(density.place)), abs=1e-4
    )
    for each, right in enumerate(-500 * np.diff(np.exp(-decay * edges))):
        assert theory["histogram"][1, each] == pytest.approx(right)
        assert_meets(result["histogram"][:, 1, each], right)
        assert_meets(result["histogram"][:, 0, each], theory["histogram"][0, each].item())


@pytest.mark.parametrize(("index", "dim"), [(0.6, 1), (1, 1), (1.5, 3), (2, 1)])
def test_levy_flights_have_their_characteristic_function(index, dim):
    flights = {
        "motion": "levy",
        "levy_index": index,
        "dim": dim,
        "times": [15],
    }
    alone, pair = (
        simulated(**flights, rate=3, n=100_000),
        simulated(**flights, rho=24, n=2, replicas=100_000),
    )
    lines = [
        each["position"].values.reshape(*each["position"].shape[:2], -1)[..., -1]
        for each in (alone, pair)
    ]
    right = 3 / (3 + 2**index)
    for result, name, lengths in [
        (alone, "characteristic", lines[0]),
        (pair, "pair_characteristic", np.diff(lines[1])),
    ]:
        assert sr.predict(result, name)[name].sel(wavenumber=2).item() == pytest.approx(right)
        assert_meets(np.cos(2 * lengths), right)
    assert np.isinf(sr.predict(alone, "variance")["variance"].item()) == (index < 2)


@pytest.mark.parametrize("index", [0.7, 1.5])
def test_many_levy_flights_in_pairs_follow_their_mean_field(index):
    flights = {"motion": "levy", "levy_index": index}
    result = simulated(**flights, rho=6, n=4000, times=[1], replicas=100, histogram_edges=[-1, 2])
    theory = sr.predict(result, ["characteristic", "histogram"])
    right = theory["characteristic"].sel(wavenumber=0.5).item()
    assert_meets(np.cos(result["position"] / 2).mean("particle"), right)
    assert_meets(result["histogram"], theory["histogram"].item())


def test_runs_in_pairs_have_the_measured_variance():
    variance = simulated(**RUNS, n=6, rho=9, alpha=1.5, times=[2], replicas=40_000)["variance"]
    assert_meets(variance, 1.322, 0.006)


def test_runs_in_pairs_spread_as_their_critical_density_says():
    """Below 8v²/λ, the variance gains 2v²/λ − ϱ/4 in unit time once few pairs are close."""
    variance = simulated(**RUNS, n=50, rho=2, alpha=2, times=[200, 400], replicas=300)["variance"]
    assert errors_off(variance.diff("time") / 200, 8 / 3 - 0.5) < MOST_ERRORS
    assert errors_off(variance.diff("time") / 200, 8 / 3) > MOST_ERRORS


KAPPA = math.sqrt(1 * 4) / 2
SIDES = math.sinh(0.4) + math.sinh(1.6)
# The keywords beside rate=1 and target=1, and the mean time.
SEARCHES = {
    "textbook": ({}, E - 1),
    "returns from the left": ({"rate": known.on_the_left, "rate_bound": 4}, 1 / 2 + 1 / 2),
    "partial returns": ({"reset_to": known.halfway}, 2.316804),
    "pauses": ({"pause": 0.5}, (E - 1) * 1.5),
    "travel": ({"return_speed": 2}, E - 1 + (2 * math.sinh(1) - 1) / 2),
    "two exits": ({"rate": 4, "target": [-0.2, 0.8]}, (math.sinh(2) / SIDES - 1) / 4),
    "a wall": ({"space": "box", "length": 3}, math.cosh(2.5) / math.cosh(1.5) - 1),
    "a disc": ({"dim": 2, "target_radius": 0.25}, k0(0.25) / k0(1) - 1),
    "a ball": ({"dim": 3, "target_radius": 0.5}, 2 * math.exp(0.5) - 1),
    "a constant force": ({"force": [1.5]}, math.exp(0.5) - 1),
    # The force −χ has u = exp(χ²/2)·erfc(−χ/√2) at this rate.
    "a linear force": ({"force": [0, -1]}, math.exp(0.5) * math.erfc(-(0.5**0.5)) - 1),
    "runs": (RUNS, 3 * math.exp(KAPPA) / (4 - 2 * KAPPA) - 1),
}


@pytest.mark.parametrize("case", SEARCHES)
def test_the_mean_time_of_a_search(case):
    keywords, right = SEARCHES[case]
    keywords = {"rate": 1, "target": 1, "time_cap": math.inf} | keywords
    theory = sr.predict(model="search", **keywords)
    assert theory["passage_time"].item() == pytest.approx(right, rel=1e-6)
    result = sr.first_passage(**keywords, runs=60_000, seed=1, threads=1)
    assert_meets(result["passage_time"], right)
    if case == "two exits":
        assert theory["found"].item() == pytest.approx(math.sinh(0.4) / SIDES)
        assert errors_off(result["found"], math.sinh(0.4) / SIDES) < MOST_ERRORS
    capped = sr.predict(model="search", **keywords | {"time_cap": 0.9 * right})
    assert_meets(np.minimum(result["passage_time"], 0.9 * right), capped["passage_time"].item())
    assert errors_off(result["passage_time"] > 0.9 * right, capped["censored"].item()) < MOST_ERRORS


@pytest.mark.parametrize(
    ("keywords", "measured"),
    [
        ({"n": 6, "rho": 40, "dim": 2, "target": 1, "target_radius": 0.25, "time_cap": 2}, 1.194),
        (
            RUNS
            | {"n": 5, "rho": 12, "speed": 1.5, "tumble_rate": 2, "target": 0.8, "time_cap": 3},
            2.114,
        ),
    ],
)
def test_a_search_in_pairs_has_the_measured_time(keywords, measured):
    result = sr.first_passage(**keywords, alpha=1, runs=30_000, seed=1, threads=1)
    assert_meets(result["passage_time"], measured, 0.002)


def scattered(x, rng):
    return rng.normal()


def test_a_random_place_of_return_adds_its_own_variance():
    result = simulated(rate=2, reset_to=scattered, start="reset", n=20, times=[0, 9], replicas=3000)
    assert_meets(result["variance"][:, 0], 1)
    assert_meets(result["variance"][:, 1], 1 + 2 / 2)


def test_a_stored_function_must_be_passed_again():
    result = sr.first_passage(rate=1, target=1, reset_to=known.halfway, time_cap=math.inf, runs=9)
    with pytest.warns(UserWarning, match="passed again, as reset_to="):
        sr.predict(result)
    assert sr.predict(result, reset_to=known.halfway)["passage_time"] == pytest.approx(2.316804)


@pytest.mark.parametrize(
    "keywords",
    [
        {"rate": known.ageing, "rate_bound": 8},
        {"reset_to": scattered},
        {"pause": known.exponential_pause},
        {"pause": 1, "return_speed": 1},
        {"pause": 1, "waiting": "periodic"},
        {"return_speed": 1, "dim": 2},
        {"return_speed": 1, "drift": 1},
        {"motion": known.steady_run, "memory": 2},
        {"motion": "levy", "levy_index": 1.5, "space": "box", "length": 2},
        RUNS | {"return_speed": 1},
        RUNS | {"space": "box", "length": 2},
        RUNS | {"rho": 8, "alpha": 1},
        RUNS | {"rate": known.square, "rate_bound": 30},
    ],
)
def test_a_cloud_without_a_known_result_has_no_theory(keywords):
    with pytest.warns(UserWarning, match="no theory for the variance"):
        theory = sr.predict(model="particles", **{"n": 200, "rate": 1, "times": [1]} | keywords)
    assert theory["variance"].attrs["method"] == "none" and theory["variance"].isnull()


@pytest.mark.parametrize(
    "keywords",
    [
        {"rate": known.ageing, "rate_bound": 8},
        {"reset_to": scattered},
        {"pause": known.exponential_pause},
        {"dim": 2, "target": known.disc},
        {"dim": 2, "target": [[1, 0], [0, 1]], "target_radius": 0.2},
        {"dim": 2, "target_radius": 0.2, "drift": 1},
        {"reset_to": 2},
        {"motion": known.steady_run, "memory": 2, "time_step": 0.1},
        {"motion": "levy", "levy_index": 1.5},
        {"noise": "coloured", "correlation_time": 1},
        RUNS | {"diffusion": 1},
        RUNS | {"drift": 1},
        RUNS | {"trap": 1},
        RUNS | {"return_speed": 1},
        RUNS | {"waiting": "periodic"},
        RUNS | {"dim": 2, "target_radius": 0.2},
    ],
)
def test_a_search_without_a_known_result_has_no_theory(keywords):
    with pytest.warns(UserWarning, match="no theory for the passage_time"):
        theory = sr.predict(model="search", **{"rate": 1, "target": 1} | keywords)
    assert theory["passage_time"].attrs["method"] == "none" and theory["passage_time"].isnull()


@pytest.mark.parametrize(
    "keywords",
    [
        RUNS | {"rho": 8, "rate": 1, "trap": 0.7, "drift": 1},
        RUNS | {"rho": 8, "rule": "one-sided", "rate": 2, "reset_to": 1},
        RUNS | {"rho": 7, "group": 3, "fraction": 0.6, "clock": "shared", "waiting": "periodic"},
        RUNS | {"rho": 7, "rate": 2, "drift": 1, "clock": "shared", "waiting": "periodic"},
        RUNS | {"rate": 2, "waiting": "gamma", "waiting_shape": 3, "drift": 1, "reset_to": -0.5},
        RUNS | {"rate": 2, "pause": 0.4},
        {"noise": "coloured", "correlation_time": 0.5, "rho": 8, "rate": 2},
    ],
)
def test_a_velocity_combines_with_other_parts_at_all_times(keywords):
    result = simulated(**keywords, n=6, times=[0.6, 1.5], replicas=40_000)
    theory = sr.predict(result, ["variance", "mean"])
    for time in range(2):
        assert_meets(result["variance"][:, time], theory["variance"][time].item())
        assert errors_off(result["mean"][:, time], theory["mean"][time].item()) < MOST_ERRORS


@settings(max_examples=15)
@given(
    st.fixed_dictionaries(
        {"rate": st.floats(0.1, 10), "target": st.sampled_from([1, -0.5, [-0.4, 1], [2, -1]])},
        optional={
            "drift": st.floats(-2, 2),
            "diffusion": st.floats(0.5, 3),
            "pause": st.floats(0, 1),
            "start": st.floats(-0.3, 0.3),
            "reset_to": st.floats(-0.3, 0.3),
        },
    )
)
def test_the_grid_agrees_with_the_closed_form_of_any_search(keywords):
    closed, grid = (sr.predict(model="search", **keywords, force=each) for each in (None, [0]))
    assert (closed["found"].method, grid["found"].method) == ("exact", "numerical")
    for name in ("passage_time", "found"):
        assert abs(grid[name] - closed[name]) <= grid[f"{name}_error"]
