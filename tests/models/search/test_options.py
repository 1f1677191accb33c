"""Searches with a drift, several searchers and other rules, and the resets that they take."""

import math

import numpy as np
import pytest
from scipy import stats

import selfreset as sr
from selfreset.models.particles.fast.search import party_of
from selfreset.models.search.parameters import SearchParameters
from selfreset.theory import rules as exact

LIMIT = 4


def search(**options):
    return sr.first_passage(**{"n": 6, "target": 0.4, "runs": 20_000, "seed": 1} | options)


@pytest.mark.parametrize(("drift", "searchers"), [(3, 1), (-2, 1), (0, 5), (1.5, 3)])
@pytest.mark.parametrize(
    ("options", "rho"),
    [
        ({"scheme": "extrinsic", "rho": 16}, 16),
        ({"scheme": "free", "rho": 0}, 0),
        # Pairs that never reset cut the paths, which tests the crossings between the cuts.
        ({"rho": 20, "kernel": "cutoff", "fraction": 0, "extrinsic_rate": 8}, 16),
    ],
    ids=["extrinsic", "free", "cut"],
)
def test_the_mean_time_is_exact(options, rho, drift, searchers, score):
    times = search(drift=drift, searchers=searchers, time_cap=1, **options)["passage_time"]
    right, wrong = (exact.search_time(rho, at, drift, searchers, 1) for at in (0.4, 0.45))
    assert score(times, right) < LIMIT < score(times, wrong)


@pytest.mark.parametrize(("rho", "drift"), [(0, 3), (0, 50), (16, -2), (100, 2)])
def test_the_survival_integrates_to_the_closed_form(rho, drift):
    closed = exact.search_time(rho, 0.4, drift)
    assert exact.search_time(rho, 0.4, drift, time_cap=1e3) == pytest.approx(closed, rel=1e-5)


def test_times_with_a_drift_are_inverse_gaussian():
    times = search(scheme="free", rho=0, drift=2)["passage_time"]
    right, wrong = (stats.invgauss(0.4 / v / 0.08, scale=0.08) for v in (2, 2.4))
    assert stats.kstest(times, right.cdf).pvalue > 1e-4 > stats.kstest(times, wrong.cdf).pvalue
    assert exact.search_survival(0.1, 0, 0.4, drift=2) == pytest.approx(right.sf(0.1))


@pytest.mark.parametrize(
    ("options", "n"),
    [
        ({"scheme": "extrinsic", "searchers": 2}, math.inf),
        ({}, 6),
        ({"searchers": 4, "rule": "copy", "extrinsic_rate": 3}, 6),
    ],
    ids=str,
)
def test_resets_come_at_their_rate_for_as_long_as_the_search_lasts(options, n, score):
    run = search(rho=30, time_cap=1, **options)
    k, extrinsic = options.get("searchers", 1), options.get("extrinsic_rate", 0)
    expected = exact.search_resets(run["passage_time"], 30, n, k, extrinsic)
    assert score(run["resets"] - expected, 0) < LIMIT < score(run["resets"] - 1.05 * expected, 0)


@pytest.mark.parametrize(
    "options",
    [
        {"n": 2, "rule": "one-sided", "extrinsic_rate": 20, "drift": 4},
        {"n": 3, "searchers": 3, "partition_noise": 0.15},
        {"n": 6, "searchers": 2, "rule": "uniform", "alpha": 1, "drift": -1, "extrinsic_rate": 5},
        {"n": 4, "rule": lambda x, y, u: (max(x, y), y)},
    ],
    ids=["pair", "all search", "two search", "function"],
)
def test_the_search_agrees_with_paths_of_the_plain_engine(options, score):
    """Between two snapshots, a searcher has crossed with the probability of a Brownian bridge."""
    step, cap, k = 5e-4, 0.1, options.get("searchers", 1)
    moving = {key: value for key, value in options.items() if key != "searchers"}
    moving |= {"times": np.arange(201) * step, "replicas": 6000, "keep_positions": False}
    run = sr.simulate(rho=40, engine="plain", snapshots=True, seed=2, **moving)
    gaps = np.maximum(0, 0.4 - run["snapshot"].values[..., :k])
    surviving = -np.expm1(-gaps[:, 1:] * gaps[:, :-1] / step)
    stepped = step * (0.5 + surviving.prod(axis=2).cumprod(axis=1)[:, :-1].sum(axis=1))
    stepped += step / 2 * surviving.prod(axis=(1, 2))
    right, wrong = (
        search(rho=40, target=target, time_cap=cap, **options)["passage_time"]
        for target in (0.4, 0.45)
    )
    assert score(right, stepped) < LIMIT < score(wrong, stepped)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"searchers": 7}, "searchers: must be at most n"),
        ({"rule": "copy", "scheme": "free"}, "rule: needs scheme: cooperative"),
        ({"rule": lambda x, y, u: (math.sqrt(x), y)}, "rule: .*gives no number"),
    ],
)
def test_refusals_name_their_cause(options, message):
    with pytest.raises(sr.InputError, match=message):
        search(rho=30, **options)


@pytest.mark.parametrize(("n", "k"), [(2, 1), (5, 2), (5, 4), (5, 5), (200, 30)])
def test_every_pair_is_proposed_at_its_rate_by_the_searchers_or_the_crowd(n, k):
    given = SearchParameters(n=n, rho=8, alpha=1, target=1, searchers=k)
    party = party_of(given)
    assert party.pair_rate == pytest.approx(8 / n * (n - 1))
    assert party.crowd.rate == pytest.approx(8 / n * math.comb(n - k, 2))


def test_free_searchers_need_no_density():
    assert sr.first_passage(n=2, scheme="free", target=0.01, runs=50, seed=1).attrs["rho"] == 0


def test_many_censored_runs_are_pointed_out():
    with pytest.warns(UserWarning, match="20 of 20 searches are censored") as caught:
        sr.first_passage(n=50, rho=32, target=3, runs=20, seed=1)
    assert caught[0].filename == __file__


@pytest.mark.parametrize("key", ["target", "rho", "drift", "extrinsic_rate"])
def test_a_number_that_would_overflow_is_refused(key):
    with pytest.raises(sr.InputError, match=f"{key}: must be at most"):
        sr.first_passage(**{"n": 5, "rho": 1, "target": 1, key: 1e200})
