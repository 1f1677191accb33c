"""The estimators of inequality, the exact results for wealth, and the verdicts."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from selfreset.extensions.wealth.analysis import gini, hill_index
from selfreset.theory import wealth as theory


@pytest.fixture(scope="module")
def economy(run_study):
    fixed = {"n": 20_000, "noise": "geometric", "volatility": 2, "times": [5]}
    return run_study("particles", {"rho": [4, 32, 64]}, 10, **fixed)


@given(st.lists(st.floats(0.01, 1e6), min_size=2, max_size=20))
def test_gini_is_half_the_relative_mean_difference(fortunes):
    wealth = np.array(fortunes)
    difference = np.abs(wealth[:, None] - wealth).sum() / (wealth.size * (wealth.size - 1))
    assert gini(wealth) == pytest.approx(difference / (2 * wealth.mean()), abs=1e-9)


@pytest.mark.parametrize("index", [1.2, 5])
def test_hill_is_unbiased_on_a_pareto_law(index):
    samples = 1 + np.random.default_rng(1).pareto(index, (2000, 1000))
    found = [hill_index(sample, 0.02) for sample in samples]
    assert np.mean(found) == pytest.approx(index, abs=4 * np.std(found) / np.sqrt(len(found)))


def test_the_pareto_index_at_known_points():
    assert [theory.pareto_index(sharing) for sharing in (4, 8, 96 / 7)] == pytest.approx([2, 3, 4])
    assert theory.pareto_index(1.001 * theory.CONDENSATION) == pytest.approx(1, abs=1e-3)
    assert np.isnan(theory.pareto_index(1.4))


@pytest.mark.parametrize("sharing", [2, 8, 1000])
def test_the_exact_gini_has_converged_on_its_grid(sharing):
    assert theory.gini(sharing) == pytest.approx(theory.gini(sharing, 64), abs=1e-4)


def test_strong_sharing_gives_the_gini_of_the_additive_cloud():
    """Small relative changes are additive, with D = σ²/2; the kurtosis lowers it a little."""
    gaussian = np.sqrt(1 / (1000 / 4 - 1) / np.pi)
    assert 0.97 * gaussian < theory.gini(1000) < gaussian


def test_simulated_inequality_matches_the_theory(economy, analyse):
    run = analyse("wealth", economy).sel(rho=[32, 64])
    assert run["sharing"].values.tolist() == [8, 16]
    assert (abs(run["gini"] - run["gini_exact"]) < 4.5 * run["gini_error"]).all()
    assert (abs(run["index"] - run["index_exact"]) < 4.5 * run["index_error"]).all()
    assert abs(run["gini"][0] - theory.gini(8.5)) > 4.5 * run["gini_error"][0]
    assert abs(run["index"][0] - theory.pareto_index(16)) > 4.5 * run["index_error"][0]


def test_verdicts_follow_the_data(economy, verdicts):
    assert verdicts(wealth=economy) == ["reproduced", "qualitative"]
    reversed_ = economy.assign(position=economy["position"].copy(data=economy["position"][::-1]))
    assert verdicts(wealth=reversed_) == ["differs", "differs"]
    thin_tailed = economy.assign(position=economy["position"] ** 0.2)
    assert verdicts(wealth=thin_tailed)[1] == "reproduced"
    assert verdicts(wealth=economy.assign_coords(time=[1]))[1] == "inconclusive"


def test_an_economy_without_sharing_reproduces_nothing(run_study, verdicts):
    fixed = {"n": 10_000, "noise": "geometric", "volatility": 2, "times": [5]}
    unshared = run_study("particles", {"rho": [1e-9, 2e-9, 3e-9]}, 6, **fixed)
    assert verdicts(wealth=unshared.assign_coords(rho=[4, 32, 64])) == ["inconclusive", "differs"]
