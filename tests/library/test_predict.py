"""`sr.predict` against the simulations, for every model."""

import math
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

import selfreset as sr
from selfreset.registry import models
from selfreset.streets.stand_in import stand_in_city

CLOUD = {"n": 4000, "rho": 8, "times": [0.3, 1], "replicas": 30, "seed": 1}
EDGES = {"histogram_edges": [-1, 0, 1, 2], "tail_edges": [0.5, 2]}
MOST_ERRORS = 4.5


def errors_off(result, theory, name, over="replica"):
    error = result[name].std(over, ddof=1) / result.sizes[over] ** 0.5
    error += (result[name].dtype.kind == "i") / result.sizes[over]  # a count may be 0 in all
    gap = abs(result[name].mean(over) - theory[name]) - theory.get(f"{name}_error", 0)
    return float((gap / error).max())


def cloud(**keywords):
    return sr.predict(model="particles", **{"n": 4000} | keywords)


def optional(**strategies):
    return st.fixed_dictionaries({}, optional=strategies)


def one_of(*values):
    return st.sampled_from(values)


PAIRS = optional(
    alpha=one_of(0.5, 2, 4),
    kernel=one_of("exponential", "gaussian", "cutoff"),
    rule=one_of("one-sided", "uniform", "copy"),
    fraction=one_of(0.4),
    partition_noise=one_of(0.3),
    extrinsic_rate=one_of(1),
)
MOTION = optional(drift=one_of(-3, 0.5), trap=one_of(0.7), start=one_of(0.5, [-1, 2]))
OTHER_MOTION = one_of(
    {},
    {"force": [0, 2, 0, -1]},
    {"force": [1, -0.5]},
    {"dim": 2, "start": [[0, 1], [1, -1]]},
    {"noise": "coloured", "correlation_time": 0.5},
    {"noise": "geometric", "volatility": 0.3, "drift": 0},
)


@pytest.mark.filterwarnings("ignore:no theory", "ignore:.*has no effect")
@settings(max_examples=20)
@given(PAIRS | one_of({"scheme": "extrinsic"}, {"scheme": "free", "rho": 0}), MOTION, OTHER_MOTION)
@example({"rule": "uniform", "partition_noise": 0.3, "extrinsic_rate": 1}, {"drift": 1}, {})
@example({"kernel": "cutoff", "rule": "one-sided"}, {"start": [-1, 2]}, {})
def test_with_any_settings_the_theory_agrees_within_both_errors_or_declines(pairs, motion, other):
    result = sr.simulate(**CLOUD | EDGES | pairs | motion | other, threads=1)
    theory = sr.predict(result, [name for name in result if name not in ("position", "velocity")])
    # On a line with white noise, only the double well's hilltop may leave it without an answer.
    is_solved = not {"dim", "noise"} & set(other) and other.get("force") != [0, 2, 0, -1]
    assert theory["variance"].notnull().all() or not is_solved
    assert theory["mean"].notnull().all() or "force" in other
    # On a line with white noise, the grid solves every one of these models.
    if not other.keys() & {"dim", "noise"}:
        assert theory["variance"].attrs["method"] != "none" and theory["variance"].notnull().all()
    for name in set(theory) & set(result):
        assert theory[name].dims == result[name].dims[1:]
        method, has_error = theory[name].attrs["method"], f"{name}_error" in theory
        assert has_error == ("grid" in theory[name].attrs["note"] and method != "none"), name
        assert not errors_off(result, theory, name) > MOST_ERRORS, name
        assert theory[name].notnull().all() or method == "none" or "NaN" in theory[name].note


@pytest.mark.parametrize(("alpha", "method"), [(0, "exact"), (1.5, "mean field")])
def test_a_cloud_follows_its_prediction_and_not_that_of_another_density(alpha, method):
    result = sr.simulate(**CLOUD | EDGES, alpha=alpha, drift=0.5)
    theory, other = sr.predict(result), cloud(**CLOUD | EDGES | {"rho": 10}, alpha=alpha, drift=0.5)
    assert theory["variance"].attrs["method"] == method
    for name in ("variance", "contraction", "histogram", "tail"):
        assert errors_off(result, theory, name) < MOST_ERRORS < errors_off(result, other, name)


def washboard(position):
    return 1 - 2 * math.sin(position)


def thin_walls(position):
    return -math.copysign(200, position) * (1 < abs(position) < 1.1)


@pytest.mark.parametrize(
    ("options", "name", "right"),
    [
        ({"scheme": "free", "force": washboard, "times": [10, 60]}, "variance", [15.13, 99.85]),
        ({"scheme": "free", "force": thin_walls, "times": [2]}, "variance", 1.005**2 / 3),
        ({"scheme": "extrinsic", "rho": 2, "drift": 30, "times": [3]}, "kurtosis", 0.177),
        ({"rule": "uniform", "rho": 8, "times": [20]}, "kurtosis", 2 / 3),
    ],
)
def test_a_hard_case_is_refined_until_it_is_right(options, name, right):
    theory = cloud(**options, names=name)
    assert theory[name].attrs["method"] != "exact" and "grid" in theory[name].attrs["note"]
    assert (theory[f"{name}_error"] < 0.03 * np.maximum(right, 1)).all()
    assert (abs(theory[name] - right) < theory[f"{name}_error"] + 3e-3 * np.array(right)).all()


def test_no_particles_are_put_where_the_drift_cannot_have_carried_them():
    options = {"scheme": "extrinsic", "rho": 2, "drift": 30, "times": [3], "names": "histogram"}
    count = cloud(**options, n=200_000, histogram_edges=[100, 120])["histogram"]
    assert count.item() < 0.5 or (count.isnull() and "error above 3%" in count.note)


def test_one_particle_has_the_density_of_many():
    run = {"rate": 1, "times": [15], "histogram_edges": [-1, 0, 2], "names": "histogram"}
    one, many = (cloud(**run, n=n)["histogram"].values[0] / n for n in (1, 1000))
    assert one == pytest.approx(many) and one == pytest.approx(-np.expm1([-1, -2]) / 2, rel=1e-3)


def test_the_cutoff_is_sharp():
    """Softened over a tenth of δ₀, it gives 2.39; 200,000 particles give 2.45 ± 0.01."""
    theory = cloud(kernel="cutoff", rho=60, times=[20], names="variance")
    assert theory["variance"].item() == pytest.approx(2.45, abs=0.02)


def test_a_mean_field_on_a_hilltop_is_withheld_once_chance_would_have_tipped_it():
    variance = cloud(rho=12, force=[0, 2, 0, -1], times=[0.5, 6], names="variance")["variance"]
    assert variance.notnull().values.tolist() == [True, False] and "unstable" in variance.note


def test_an_error_that_stays_too_large_gives_no_value():
    with pytest.warns(UserWarning, match="no theory for the variance.*error above 3%"):
        theory = cloud(scheme="extrinsic", rho=1, force=[1e4, 0, 1e-9], times=[1], names="variance")
    assert theory["variance"].isnull().all()


@pytest.mark.parametrize(
    ("options", "reason"),
    [({"alpha": 1, "dim": 2}, "on a line"), ({"kernel": lambda d: 1 / (1 + d)}, "as kernel=")],
)
def test_where_there_is_no_theory_it_says_so(options, reason):
    result = sr.simulate(n=10, rho=8, times=[1], **options)
    with pytest.warns(UserWarning, match=f"no theory for the variance.*{reason}"):
        variance = sr.predict(result)["variance"]
    assert variance.attrs["method"] == "none" and variance.isnull().all()


@pytest.mark.parametrize(
    "options",
    [
        {"scheme": "extrinsic", "drift": 1, "searchers": 2, "runs": 20_000},
        {"n": 1000, "runs": 3000},
    ],
)
def test_a_search_follows_its_prediction(options):
    result = sr.first_passage(**{"n": 5, "rho": 32, "target": 0.4, "seed": 1} | options)
    theory = sr.predict(result)
    for name in ("passage_time", "resets"):
        assert errors_off(result, theory, name, "run") < MOST_ERRORS
        assert errors_off(result, 1.3 * theory, name, "run") > MOST_ERRORS


def test_fungi_and_mutations_have_their_known_values():
    fixed = sr.predict(sr.evolve_fungi(colonies=2, anastomosis=0.25))["fixed"]
    assert fixed[-1] == pytest.approx(0.1699, abs=1e-4) and fixed.attrs["method"] == "mean field"
    fates = sr.predict(sr.follow_mutations(mutations=1, spore_size=5, generations=100))
    assert fates["fixed"][-1] == pytest.approx(1 / 5) and fates["fixed"].attrs["method"] == "exact"


def test_a_fleet_needs_its_streets_again():
    town = stand_in_city(junctions=300)
    result = sr.ride(streets=town, scheme="extrinsic", rides=8, replicas=100, seed=1)
    later = result.sel(ride=[4, 8])
    for name in ("variance", "mean"):
        assert errors_off(later, sr.predict(later, streets=town), name) < MOST_ERRORS
    free = sr.predict(sr.rerun(result, streets=town, scheme="free"), streets=town)
    assert errors_off(later, free, "variance") > MOST_ERRORS
    with pytest.warns(UserWarning, match="streets="):
        assert np.isnan(sr.predict(result)["variance"]).all()


def test_the_contraction_without_resets_still_depends_on_the_kernel():
    result = sr.simulate(**CLOUD | {"rho": 0, "alpha": 2})
    assert errors_off(result, sr.predict(result), "contraction") < MOST_ERRORS


def test_a_cloud_that_travels_far_keeps_its_width():
    times, run = np.array([0.01, 0.5, 1, 8]), {"scheme": "free", "start": 20, "names": "variance"}
    for force in ([0, -1], lambda position: -position):
        theory = cloud(force=force, times=times, **run)
        assert theory["variance"].values == pytest.approx(-np.expm1(-2 * times), rel=3e-3)


def test_the_density_is_resolved_at_every_time():
    theory = cloud(rho=4, alpha=3, drift=1, times=[0.01, 1, 100], names="density")
    assert theory["density"].integrate("place").values == pytest.approx(1, abs=0.01)


def test_a_short_search_with_rare_resets_feels_its_cap():
    with pytest.warns(UserWarning, match="no cap"):
        sr.predict(model="search", n=100, rho=0.02, target=0.01)


@pytest.mark.parametrize(
    ("model", "keywords"),
    [
        ("particles", {"n": 20, "rho": 8, "times": [1, 5], **EDGES}),
        ("particles", {"n": 20, "rho": 8, "times": [1], "dim": 2}),
        ("search", {"n": 2, "rho": 8, "target": 0.5, "scheme": "extrinsic", "runs": 5}),
        ("fungi", {"colonies": 3, "spore_size": 3, "generations": 2}),
        ("mutations", {"mutations": 3, "spore_size": 3, "generations": 2}),
        ("vehicles", {"scheme": "extrinsic", "rides": 3, "route_resets": True}),
    ],
)
def test_theory_without_a_simulation_is_that_of_a_result(model, keywords):
    streets = {"streets": stand_in_city(junctions=100)} if model == "vehicles" else {}
    result = models()[model].run(**keywords, **streets)
    assert sr.predict(model=model, **keywords, **streets).identical(sr.predict(result, **streets))


def test_an_odd_population_starts_as_the_theory_says():
    result = sr.evolve_fungi(colonies=3, spore_size=3, generations=1)
    assert sr.predict(result)["histogram"][0].values == pytest.approx(result["histogram"][0].values)


def test_theory_without_a_simulation_loads_no_compiler():
    script = """
import sys, selfreset as sr
from selfreset.streets.stand_in import stand_in_city
sr.predict(model="particles", n=2000, rho=8, times=[1], scheme="extrinsic", force=abs)
sr.predict(model="search", n=2, rho=8, target=1, scheme="extrinsic")
sr.predict(model="vehicles", scheme="free", rides=2, streets=stand_in_city(junctions=100))
sr.predict(model="fungi", spore_size=2), sr.predict(model="mutations", spore_size=2)
sys.exit("numba" in sys.modules)"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize(
    ("keywords", "problem"),
    [
        ({"model": "particle"}, "did you mean 'particles'"),
        ({"model": "particles", "n": 5, "rho": 1}, "times: is required"),
        ({"model": "fungi", "names": "variance"}, "no theory of 'variance'"),
        ({"rho": 1}, "or model="),
    ],
)
def test_bad_keywords_are_refused_in_one_line(keywords, problem):
    with pytest.raises(sr.InputError, match=problem):
        sr.predict(**keywords)
