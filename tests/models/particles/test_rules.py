"""Each rule against its exact moments, and the engines against each other where none is known."""

import math

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import selfreset as sr
from selfreset.storage.sweeps import split_jobs
from selfreset.theory import rules as exact

LIMIT = 4
TIMES = np.array([0.2, 1.0])
NAMES = ["midpoint", "one-sided", "uniform", "copy"]
EXACT_CASES = {
    "one-sided": {"rule": "one-sided"},
    "uniform": {"rule": "uniform"},
    "copy": {"rule": "copy"},
    "part of the way": {"fraction": 0.4},
    "uneven fission in space": {"partition_noise": 0.3, "dim": 3},
    "both kinds": {"extrinsic_rate": 2},
    "everything": {"rule": "uniform", "fraction": 0.7, "partition_noise": 0.2}
    | {"extrinsic_rate": 1, "dim": 2, "trap": 0.5, "drift": 2},
}
OTHER_CASES = {
    "one-sided at alpha 2": {"rule": "one-sided", "alpha": 2},
    "copy with a cutoff": {"rule": "copy", "kernel": "cutoff", "partition_noise": 0.3, "dim": 2},
    "coloured": {"rule": "uniform", "alpha": 1, "noise": "coloured", "correlation_time": 0.5},
    "geometric": {"extrinsic_rate": 1, "alpha": 1, "noise": "geometric", "volatility": 0.5},
    "a function": {"rule": lambda x, y, u: (max(x, y), (x + y) / 2), "alpha": 1, "fraction": 0.8},
    "with a force": {"rule": "uniform", "extrinsic_rate": 1, "force": [1, 1, 0, -1], "alpha": 1},
}


@pytest.mark.parametrize("case", EXACT_CASES)
@pytest.mark.parametrize(
    ("engine", "replicas"), [("tuned", 20_000), ("plain", 10_000), ("all-pairs", 2500)]
)
def test_moments_follow_the_exact_result(engine, replicas, case, score):
    options = EXACT_CASES[case]
    run = sr.simulate(n=4, rho=8, times=TIMES, replicas=replicas, engine=engine, seed=1, **options)
    means = run["mean"].values.reshape(replicas, len(TIMES), -1)
    right, wrong = (exact.moments(TIMES, rho, 4, **options) for rho in (8, 4))
    assert score(run["variance"], right.variance) < LIMIT < score(run["variance"], wrong.variance)
    assert score(means[..., 0], right.mean) < LIMIT
    assert score((means**2).sum(axis=-1), right.square_of_mean) < LIMIT


@pytest.mark.parametrize("case", OTHER_CASES)
def test_tuned_and_plain_agree(case, score):
    def observed(**options):
        run = sr.simulate(n=4, times=TIMES, replicas=8000, **OTHER_CASES[case], **options)
        return np.hstack([np.sqrt(run["variance"]), run["mean"].values.reshape(8000, -1)])

    plain = observed(rho=8, engine="plain", seed=1)
    assert score(observed(rho=8, seed=2), plain) < LIMIT < score(observed(rho=4, seed=3), plain)


@pytest.mark.parametrize("engine", ["tuned", "plain"])
def test_a_function_gives_the_run_of_the_rule_that_it_spells(engine):
    def uniform(x, y, u):
        return x + u * (y - x), x + u * (y - x)

    shared = {"n": 30, "rho": 8, "alpha": 1, "times": TIMES, "engine": engine, "seed": 1}
    shared |= {"fraction": 0.5, "partition_noise": 0.1}
    named, spelt = (sr.simulate(**shared, rule=rule) for rule in ("uniform", uniform))
    xr.testing.assert_allclose(named, spelt, rtol=1e-9)
    assert spelt.attrs["rule"] == "Python function uniform"
    with pytest.raises(sr.InputError, match="pass it again as rule="):
        sr.rerun(spelt)


def test_a_function_need_only_work_for_pairs_that_reset():
    def within_reach(x, y, u):
        return x + math.sqrt(1 - abs(x - y)) * (y - x) / 2, y

    run = sr.simulate(n=30, rho=8, kernel="cutoff", times=2, rule=within_reach, seed=1)
    assert np.ptp(run["position"].values) > 1


def test_a_function_sees_the_present_value_of_its_variables():
    def gather(x, y, u):
        return place, place

    for place in (3.0, -5.0):
        run = sr.simulate(n=20, rho=2000, times=0.1, rule=gather, seed=1)
        assert run["mean"].item() == pytest.approx(place, abs=0.1)


def test_the_log_gives_both_destinations_and_the_extrinsic_resets():
    options = {"rule": "one-sided", "extrinsic_rate": 2, "trajectories": True}
    run = sr.simulate(n=5, rho=8, times=20, seed=1, **options).isel(replica=0)
    before, after = run["reset_origin"].values, run["reset_destination"].values
    alone = np.isnan(before[:, 1])
    assert abs(alone.sum() - 200) < LIMIT * np.sqrt(200) and not after[alone, 0].any()
    moved = before[~alone] != after[~alone]
    assert (moved.sum(axis=1) == 1).all()
    assert after[~alone][moved] == pytest.approx(before[~alone].mean(axis=1))


@given(st.sampled_from(NAMES), st.floats(0, 1), st.integers(2, 6))
def test_the_strength_is_what_one_reset_takes_from_the_sum_of_squares(rule, fraction, n):
    """Summed over all ordered pairs. A midpoint takes δ²/2."""
    nodes, weights = np.polynomial.legendre.leggauss(3)
    start, taken = np.arange(n) ** 1.5, 0.0
    for u, weight in zip((nodes + 1) / 2, weights / 4, strict=True):
        a, b = {"midpoint": (0.5, 0.5), "one-sided": (0.5, 0), "copy": (1, 0)}.get(rule, (u, 1 - u))
        for i, j in ((i, j) for i in range(n) for j in range(n) if i != j):
            moved = start.copy()
            moved[[i, j]] += fraction * np.array([a, -b]) * (start[j] - start[i])
            taken += 2 * weight * n * (start.var() - moved.var())
    squares = ((start[:, None] - start) ** 2).sum()
    assert taken == pytest.approx(exact.strength(rule, fraction, n) * squares / 2, abs=1e-9)


def test_both_kinds_of_reset_reduce_to_each_alone():
    alone = exact.moments(TIMES, 0, 7, extrinsic_rate=3, drift=1, trap=0.5, dim=2).variance
    assert alone == pytest.approx(sr.theory.particles.extrinsic_variance(TIMES, 6, 1, 2, 0.5))
    options = {"rule": "uniform", "partition_noise": 0.3, "trap": 1, "dim": 2}
    settled = exact.moments(np.inf, 8, 7, **options).variance
    assert settled == pytest.approx(exact.stationary_variance(8, 7, **options))


def test_rules_are_swept_and_their_results_stacked(run_study):
    sweep = {"rule": ["copy", "midpoint"], "fraction": [0.5, 1], "correlation_time": [0, 1]}
    fixed = {"n": 4, "rho": 8, "times": [1, 2], "noise": "coloured", "force": [0, -1]}
    study = run_study("particles", sweep, snapshots=True, trajectories=True, **fixed)
    assert study["snapshot"].shape == (2, 2, 2, 1, 2, 4) and study["snapshot"].notnull().all()
    assert study["velocity"].notnull().all(["rule", "fraction", "particle"]).values.tolist() == [
        [False],
        [True],
    ]
    assert "stepping" in study.attrs and study["fraction"].attrs["long_name"].startswith(
        "fraction f"
    )
    for _, job in split_jobs(study):
        assert np.array_equal(sr.extend(job, times=3)["snapshot"][:, :2], job["snapshot"])
