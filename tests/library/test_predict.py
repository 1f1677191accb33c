"""`sr.predict` against the simulations, for every model."""

import numpy as np
import pytest

import selfreset as sr
from selfreset.streets.stand_in import stand_in_city

CLOUD = {"n": 4000, "rho": 8, "times": [0.5, 2], "replicas": 30, "seed": 1}
EDGES = {"histogram_edges": [-1, 0, 1, 2], "tail_edges": [0.5, 2]}
MOST_ERRORS = 4.5


def errors_off(result, theory, name, over="replica"):
    error = result[name].std(over, ddof=1) / result.sizes[over] ** 0.5
    return float((abs(result[name].mean(over) - theory[name]) / error).max())


@pytest.mark.parametrize(
    ("options", "method"),
    [
        ({"rule": "uniform", "partition_noise": 0.3, "extrinsic_rate": 1, "drift": 1}, "exact"),
        ({"scheme": "extrinsic", "start": [-1, 3], "trap": 0.5}, "exact"),
        ({"alpha": 1.5, "drift": 0.5}, "mean field"),
        ({"kernel": "gaussian", "rule": "one-sided", "start": [-1, 2]}, "mean field"),
        ({"alpha": 2, "force": [0, 2, 0, -1], "start": 0.5, "partition_noise": 0.2}, "mean field"),
    ],
)
def test_a_cloud_follows_its_prediction_and_not_that_of_another_density(options, method):
    result = sr.simulate(**CLOUD | EDGES | options)
    theory = sr.predict(result)
    assert theory["variance"].attrs["method"] == method
    for name in ("variance", "mean", "kurtosis", "histogram", "tail"):
        assert theory[name].dims == result[name].dims[1:]
        assert errors_off(result, theory, name) < MOST_ERRORS, name
    other = sr.predict(sr.simulate(**CLOUD | options | {"rho": 14, "n": 2}), ["variance"])
    assert errors_off(result, other, "variance") > MOST_ERRORS
    assert theory["density"].integrate("place").values == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("options", "reason"),
    [({"alpha": 1, "dim": 2}, "on a line"), ({"kernel": lambda d: 1 / (1 + d)}, "as kernel=")],
)
def test_where_there_is_no_theory_it_says_so(options, reason):
    result = sr.simulate(n=10, rho=8, times=[1], **options)
    with pytest.warns(UserWarning, match=f"no theory for the variance.*{reason}"):
        variance = sr.predict(result)["variance"]
    assert variance.attrs["method"] == "none" and variance.isnull().all()


def test_a_sweep_and_a_selected_time_are_predicted_like_their_parts(run_study):
    study = run_study("particles", {"alpha": [1, 0], "rho": [4, 8]}, n=5, times=[1, 2])
    whole = sr.predict(study, ["variance"])["variance"]
    one = sr.predict(sr.simulate(n=5, alpha=1, rho=4, times=[1, 2]).sel(time=2), "variance")
    assert whole.dims == ("alpha", "rho", "time") and whole.attrs["method"] == "exact, mean field"
    assert whole.sel(alpha=1, rho=4, time=2) == one["variance"]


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


def test_a_cloud_that_travels_far_has_its_exact_width_or_none():
    def spring(position):
        return -position

    times, run = np.array([0.01, 0.5, 1, 8]), {"n": 2, "scheme": "free", "start": 20}
    exact = -np.expm1(-2 * times)
    linear = sr.predict(sr.simulate(force=[0, -1], times=times, **run), "variance")
    assert linear["variance"].values == pytest.approx(exact)
    theory = sr.predict(sr.simulate(force=spring, times=times, **run), force=spring)
    known = theory["variance"].notnull().values
    assert known[-1] and theory["variance"][known].values == pytest.approx(exact[known], rel=0.03)


def test_the_density_is_resolved_at_every_time():
    theory = sr.predict(sr.simulate(n=2, rho=4, alpha=3, drift=1, times=[0.01, 1, 100]))
    assert theory["density"].integrate("place").values == pytest.approx(1, abs=0.01)


def test_selections_are_predicted_or_refused_in_one_line(run_study):
    study = run_study("mutations", {"spore_size": [2, 4]}, replicas=2, mutations=1)
    whole = sr.predict(study)["fixed"]
    assert whole["spore_size"].attrs == study["spore_size"].attrs
    for part in (study, study.isel(replica=0), study.mean("replica", keep_attrs=True)):
        assert sr.predict(part.sel(spore_size=4))["fixed"].equals(whole.sel(spore_size=4))
    with pytest.raises(sr.InputError, match="predict the whole first"):
        sr.predict(study[["fixed"]])
    with pytest.raises(sr.InputError, match="kernel: only what"):
        sr.predict(sr.simulate(n=2, rho=1, times=1), kernel="gaussian")
