import numpy as np
import pytest
import xarray as xr
from scipy import stats
from scipy.special import erfc

import selfreset as sr
from selfreset.models.particles import schedule
from selfreset.theory.search import capped_mean_time


def times(**options):
    return sr.first_passage(**{"n": 200, "target": 0.4, "seed": 1} | options)["passage_time"].values


@pytest.mark.parametrize("rho", [2, 32, 200])
def test_extrinsic_mean_time(rho, score):
    found = times(rho=rho, scheme="extrinsic", runs=100_000)
    assert score(found, capped_mean_time(rho, 0.4, 10)) < 4
    assert score(found, capped_mean_time(rho, 0.42, 10)) > 4


@pytest.mark.parametrize(
    "options",
    [{"scheme": "free", "rho": 50}, {"rho": 0}, {"n": 5, "rho": 50, "kernel": lambda d: 0}],
)
def test_without_resets_times_follow_levys_law(options):
    """With K = 0 the path is cut at every proposal, so this tests the crossings between them."""
    found = times(runs=30_000, time_cap=2, **options)

    def p_value(target):
        arrived = erfc(target / (2 * np.sqrt(found[found < 2]))) / erfc(target / np.sqrt(8))
        return stats.kstest(arrived, "uniform").pvalue

    assert p_value(0.4) > 1e-4 > p_value(0.42)


def stepped_times(n, rho, alpha, runs, cap, step=1e-3, target=0.4):
    """An independent method: small steps for all particles, and at most one reset in each."""
    rng = np.random.default_rng(2)
    x, searching, found = np.zeros((runs, n)), np.arange(runs), np.full(runs, float(cap))
    for now in np.arange(step / 2, cap, step):
        before = target - x[:, 0]
        x += np.sqrt(2 * step) * rng.standard_normal(x.shape)
        crossed = before * (target - x[:, 0]) < step * rng.standard_exponential(len(x))
        rows = np.flatnonzero(rng.random(len(x)) < rho * (n - 1) / 2 * step)
        i = rng.integers(n, size=rows.size)
        j = (i + rng.integers(1, n, size=rows.size)) % n
        meets = rng.random(rows.size) < 1 / (1 + np.abs(x[rows, i] - x[rows, j]) ** alpha)
        rows, i, j = rows[meets], i[meets], j[meets]
        x[rows, i] = x[rows, j] = (x[rows, i] + x[rows, j]) / 2
        arrived = crossed | (x[:, 0] >= target)
        found[searching[arrived]] = now
        x, searching = x[~arrived], searching[~arrived]
    return found


@pytest.mark.parametrize(("n", "alpha"), [(2, 0), (3, 1.5), (8, 0)])
def test_cooperative_search_agrees_with_time_stepping(n, alpha, score):
    stepped = stepped_times(n, 30, alpha, runs=30_000, cap=0.5)
    shared = {"n": n, "alpha": alpha, "runs": 100_000, "time_cap": 0.5}
    assert score(times(rho=30, **shared), stepped) < 4 < score(times(rho=3, **shared), stepped)


def test_pausing_between_bursts_does_not_bias_the_search(monkeypatch, score):
    shared = {"n": 50, "rho": 40, "time_cap": 0.5}
    whole = times(runs=50_000, **shared)
    monkeypatch.setattr(schedule, "BURST_EVENTS", 20)
    cut = times(runs=2000, seed=2, **shared)
    assert score(cut, whole) < 4 < score(1.15 * cut, whole)


def test_censored_runs_are_marked_and_counted():
    run = sr.first_passage(n=20, rho=30, target=0.4, time_cap=0.1, runs=2000, seed=3)
    assert np.array_equal(run["censored"], run["passage_time"] == 0.1)
    assert run["passage_time"].max() == 0.1
    assert 0.2 < run.attrs["censored_share"] == run["censored"].mean() < 0.8


def test_threads_do_not_change_the_data():
    shared = {"n": 200, "rho": 64, "alpha": 1, "target": 0.4, "runs": 1500, "seed": 4}
    one, three = (sr.first_passage(**shared, threads=threads) for threads in (1, 3))
    xr.testing.assert_identical(one, three)
    assert one["passage_time"].to_series().loc[lambda time: time < 10].is_unique


def test_an_interrupt_ends_a_single_run_of_hours():
    def interrupt(share):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        times(n=1000, rho=100, target=1e6, time_cap=1e7, runs=1, progress=interrupt)
