"""`sr.sweep` gives the Dataset of a study."""

import warnings

import numpy as np
import pytest

import selfreset as sr
from selfreset.analysis.estimates import mean_and_error
from selfreset.config.study import Study
from selfreset.errors import IgnoredKeyword

CLOUD = {"n": 50, "times": [1], "seed": 1}
SEARCH = {"target": 1, "seed": 1}


def midpoint(x, y, u):
    return (x + y) / 2, (x + y) / 2


def lean(x, y, u, *, share):
    return x + share * (y - x), y + share * (x - y)


def heard(*arguments, **keywords):
    with warnings.catch_warnings(record=True, action="always") as caught:
        sr.sweep(*arguments, **keywords)
    return caught


def test_each_point_is_the_job_of_a_workflow():
    study = sr.sweep(sr.simulate, {"rho": np.array([16, 8])}, replicas=3, threads=1, **CLOUD)
    block = Study(model="particles", fixed={"n": 50, "times": [1]}, sweep={"rho": [8]}, replicas=3)
    job = sr.simulate(**block.jobs({})[0].arguments(1))
    assert study["rho"].values.tolist() == [8, 16] and len(set(study["seed"].values)) == 2
    assert np.array_equal(study["variance"].sel(rho=8), job["variance"])


def test_the_theory_follows_the_sweep():
    study = sr.sweep(sr.first_passage, {"rate": [1, 2.5, 10]}, runs=5000, **SEARCH)
    time, error = mean_and_error(study["passage_time"], "run")
    theory = sr.predict(study)["passage_time"].values
    assert (abs(time - theory) < 4 * error).all()
    assert not (abs(time - theory[::-1]) < 4 * error).all()


def test_a_fresh_seed_is_kept_and_replicas_of_a_search_are_points():
    keywords = {"n": 1, "scheme": "extrinsic", "target": 1, "runs": 10, "replicas": 2}
    shares = []
    first = sr.sweep(sr.first_passage, {"rho": [5]}, progress=shares.append, **keywords)
    assert first.sizes == {"replica": 2, "rho": 1, "run": 10}
    assert shares == sorted(shares) and shares[-1] == 1
    assert sr.sweep(sr.first_passage, {"rho": [5]}, seed=first.study_seed, **keywords).equals(first)


def test_rates_that_are_functions():
    def slow(x):
        return 1.0

    def fast(x):
        return 20.0

    study = sr.sweep(sr.simulate, {"rate": [slow, fast]}, rate_bound=20, **CLOUD)
    assert (study["variance"].squeeze() < 0.4).values.tolist() == [True, False]


def test_functions_and_their_parameters_are_values_too():
    values = {"rule": [midpoint, lean], "share": [0, 0.5]}
    variance = sr.sweep(sr.simulate, values, rho=100, **CLOUD)["variance"].squeeze()
    assert variance.dims == ("rule", "share")
    assert (variance < 0.5).values.tolist() == [[False, True], [True, True]]


def test_one_warning_for_all_points():
    (warning,) = heard(sr.first_passage, {"rate": [1, 2, 3]}, runs=100, time_cap=0.5, **SEARCH)
    assert "censored" in str(warning.message) and warning.filename == __file__
    assert "at rate=1; likewise at 2 more of the 3 points" in str(warning.message)


def test_a_keyword_is_ignored_only_if_no_point_needs_it():
    assert not heard(sr.simulate, {"scheme": ["cooperative", "extrinsic"]}, rho=8, alpha=1, **CLOUD)
    (warning,) = heard(sr.simulate, {"rho": [8, 16]}, scheme="extrinsic", alpha=1, **CLOUD)
    assert warning.category is IgnoredKeyword


@pytest.mark.parametrize(
    ("simulation", "values", "problem"),
    [
        (print, {"rho": [1]}, "needs a simulation"),
        ("simulate", {"rho": [1]}, "needs a simulation"),
        (sr.simulate, [1, 2], "needs the values of a keyword"),
        (sr.simulate, {"roh": [1]}, "^roh: unknown key; did you mean 'rho'"),
        (sr.simulate, {"rho": []}, "^rho: must hold"),
        (sr.simulate, {"rho": [1, -1]}, "^rho: .*-1"),
        (sr.simulate, {"rho": [1, 1.0]}, "twice"),
        (sr.simulate, {"rho": [1], "n": [5]}, "^n: is also"),
        (sr.simulate, {"rho": [1], "kernel": [lambda d: 0.5, lambda d: 0.1]}, "different names"),
        (sr.simulate, {"seed": [1, 2]}, "^seed: cannot be swept"),
        (sr.simulate, {"rho": [1, 1e15]}, "at rho=1000000000000000 needs about"),
    ],
)
def test_bad_input(simulation, values, problem):
    with pytest.raises(sr.InputError, match=problem):
        sr.sweep(simulation, values, **CLOUD)
