"""The cooperative search in an infinite cloud, and the number of resets in a search."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import selfreset as sr
from selfreset.figures.fig3.search import reset_rate
from selfreset.theory.search import mean_time, mean_time_for_resets
from selfreset.theory.search_mean_field import mean_field_time, resets_until_arrival


def test_a_large_cloud_takes_the_mean_fields_time():
    times = sr.first_passage(n=2000, rho=64, target=0.4, runs=8000, seed=1)["passage_time"]
    mean, error = float(times.mean()), float(times.std()) / np.sqrt(times.size)
    assert abs(mean - mean_field_time(64, 0.4)) < 3.5 * error
    # The rivals: extrinsic resets, and each pair counted once.
    assert min(abs(mean - mean_time(64, 0.4)), abs(mean - mean_field_time(32, 0.4))) > 7 * error


def test_it_agrees_with_an_independent_solution_and_a_finer_one():
    known = [0.2414, 0.2137, 0.2120, 0.2251]
    assert mean_field_time([32, 64, 80, 128], 0.4) == pytest.approx(known, rel=0.003)
    finer = resets_until_arrival(np.array([0.3, 6.0]), nodes=1280, steps=160)
    assert [mean_field_time(2, depth) for depth in (0.3, 6.0)] == pytest.approx(finer, rel=0.005)


def test_it_claims_nothing_beyond_its_range():
    assert mean_field_time(0, 0.4) == np.inf
    assert np.isnan(mean_field_time(1e4, 0.4))


@given(st.floats(0.1, 500), st.floats(0.05, 3))
def test_a_count_of_resets_fixes_the_extrinsic_time(rho, target):
    time = mean_time(rho, target)
    assert mean_time_for_resets(rho / 2 * time, target) == pytest.approx(time)


def test_the_rate_of_resets_is_that_of_the_engine(run_study):
    sweep = {"scheme": ["cooperative", "extrinsic", "free"], "rho": [8]}
    fixed = {"n": 3, "target": 1, "runs": 2}
    rates = reset_rate(run_study("search", sweep, **fixed)).squeeze()
    assert rates.sel(scheme=["extrinsic", "free"]).values.tolist() == [4, 0]
    # Two of the three particles land on one point in each reset, and the paths record it.
    cloud = sr.simulate(n=3, rho=8, times=[1000], trajectories=True, seed=1)
    each = 2 / 3 * cloud["reset_time"].count().item()
    error = np.sqrt(2 / 3 * each)
    assert abs(each - 1000 * rates.sel(scheme="cooperative")) < 3.5 * error < abs(each - 4000)
    decaying = reset_rate(run_study("search", sweep, alpha=2, **fixed))
    assert decaying.sel(scheme="cooperative").isnull().all()
