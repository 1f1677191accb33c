"""Verification passes correct runs, and catches the classic mistakes."""

import numpy as np
import pytest
from scipy import stats

import selfreset as sr
from selfreset.models.particles import identities as particles

ALARM = 1e-6
DENSE = np.linspace(0, 1, 21)


def p_values(module, job):
    """Of the statistical checks."""
    return {
        check.identity: check.p_value
        for check in module.checks(job)
        if not check.identity.startswith("largest gap")
    }


def imitation(alpha, rate=1.0, diffusion=1.0, both_jump=True, n=20, rho=8, replicas=4000):
    """A result of `simulate`, with the data of a NumPy engine into which a fault can be put."""
    job = sr.simulate(
        n=n, rho=rho, alpha=alpha, times=DENSE, replicas=replicas, keep_positions=False
    )
    rng, x = np.random.default_rng(1), np.zeros((replicas, n))
    for index, span in enumerate(np.diff(DENSE), start=1):
        left = np.full(replicas, span)
        while (rows := np.flatnonzero(left > 0)).size:
            wait = rng.exponential(2 / (rate * rho * (n - 1)), rows.size)
            spread = np.sqrt(2 * diffusion * np.minimum(wait, left[rows]))
            x[rows] += spread[:, None] * rng.standard_normal((rows.size, n))
            left[rows] -= wait
            i = rng.integers(n, size=rows.size)
            j = (i + rng.integers(1, n, size=rows.size)) % n
            kernel = 1 / (1 + np.abs(x[rows, i] - x[rows, j]) ** alpha)
            meets = (left[rows] > 0) & (rng.random(rows.size) < kernel)
            rows, i, j = rows[meets], i[meets], j[meets]
            x[rows, i] = (x[rows, i] + x[rows, j]) / 2
            if both_jump:
                x[rows, j] = x[rows, i]
        gaps = np.abs(x - np.roll(x, 1, axis=1))
        job["variance"][:, index], job["mean"][:, index] = x.var(axis=1, ddof=1), x.mean(axis=1)
        job["contraction"][:, index] = (gaps**2 / (1 + gaps**alpha)).mean(axis=1)
    return job


@pytest.mark.parametrize("alpha", [0, 1.5])
def test_an_independent_correct_engine_passes(alpha):
    found = p_values(particles, imitation(alpha))
    assert len(found) == (3 if alpha else 4) and min(found.values()) > 1e-3


@pytest.mark.parametrize("alpha", [0, 1.5])
@pytest.mark.parametrize(
    "fault", [{"rate": 0.5}, {"both_jump": False}, {"diffusion": 1.1}], ids=str
)
def test_a_faulty_engine_is_caught(alpha, fault):
    assert min(p_values(particles, imitation(alpha, **fault)).values()) < ALARM


@pytest.mark.parametrize(
    "options",
    [
        {"scheme": "extrinsic", "drift": 1, "trap": 1, "dim": 2},
        {"scheme": "free", "drift": 1},
        {"dim": 3, "trap": 1, "drift": -2},
        {"noise": "coloured", "correlation_time": 0.5},
        {"noise": "geometric", "volatility": 0.2, "dim": 2},
        {"kernel": lambda distance: np.exp(-distance), "trap": 1},
        {"rule": "copy", "fraction": 0.5, "alpha": 2},
        {"rule": "uniform", "dim": 2, "trap": 1},
        {"partition_noise": 0.5, "extrinsic_rate": 2, "drift": 1},
        {"force": [1, 2, 0.5, -1], "alpha": 1, "trap": 0.5},
        {"force": [0, -1], "scheme": "free"},
        {"n": 50_000, "replicas": 6, "times": [0.1]},
    ],
    ids=lambda options: "-".join(options),
)
def test_each_option_passes_and_fails_with_a_wrong_variance(options):
    job = sr.simulate(**{"n": 50, "rho": 8, "times": DENSE, "replicas": 2000, "seed": 2} | options)
    assert min(p_values(particles, job).values()) > 1e-3
    assert min(p_values(particles, job.assign(variance=1.2 * job["variance"])).values()) < ALARM


def test_p_values_of_correct_runs_are_uniform():
    shared = {"n": 20, "rho": 8, "times": [0.2, 1], "replicas": 2500, "trap": 1, "drift": 1}
    found = [p_values(particles, sr.simulate(**shared, seed=seed)) for seed in range(100)]
    for identity in found[0]:
        drawn = [each[identity] for each in found if identity in each]
        assert stats.kstest(drawn, "uniform").pvalue > 1e-3


@pytest.mark.parametrize(
    "options",
    [
        {"engine": "all-pairs"},
        {"times": 0},
        {"force": [0, 0, 0, 0, 0, -1], "times": DENSE, "replicas": 2000},
        {"rule": "copy", "n": 50_000, "times": 0.1, "replicas": 3},
        {"scheme": "extrinsic", "replicas": 20},
        {"noise": "geometric", "volatility": 1, "n": 1000, "replicas": 200},
    ],
)
def test_no_check_is_made_where_none_can_be_trusted(options):
    job = sr.simulate(**{"n": 10, "rho": 8, "times": [1], "seed": 3} | options)
    assert not p_values(particles, job.drop_vars("position"))


@pytest.mark.parametrize(
    "options",
    [
        {"alpha": 0.5},
        {"alpha": 3, "dim": 2, "trap": 0.5},
        {"kernel": "exponential", "dim": 3},
        {"kernel": "gaussian", "drift": 2},
        {"kernel": "cutoff", "engine": "plain"},
    ],
    ids=lambda options: "-".join(map(str, options.values())),
)
def test_a_pair_is_solved_for_any_kernel(options):
    given = {"n": 2, "times": 1, "replicas": 50_000, "seed": 4} | options
    right, name = sr.simulate(**given, rho=8), "mean distance of the pair at t = 1"
    assert p_values(particles, right)[name] > 1e-3
    wrong = sr.simulate(**given, rho=12).assign_attrs(right.attrs)
    assert p_values(particles, wrong)[name] < ALARM


@pytest.mark.parametrize("scheme", ["cooperative", "extrinsic"])
def test_snapshots_pass_and_fail_if_shuffled_or_late(scheme):
    given = {"n": 50, "rho": 8, "dim": 2, "times": [0.2, 0.4], "replicas": 2000, "seed": 5}
    job = sr.simulate(**given, scheme=scheme, snapshots=True)
    assert min(p_values(particles, job).values()) > 1e-3
    late = job.assign(snapshot=job["snapshot"].roll(time=1))
    assert min(check.p_value for check in particles.checks(late)) < ALARM
    job["snapshot"][:, 1] = job["snapshot"].values[:, 1, ::-1].copy()
    assert p_values(particles, job)["covariance of successive snapshots"] < ALARM


def test_a_skewed_variance_is_left_out_but_the_mean_is_not():
    job = sr.simulate(n=2, rho=8, drift=1, times=1, scheme="extrinsic", replicas=2000, seed=3)
    assert list(p_values(particles, job.drop_vars("position"))) == ["mean, averaged over time"]
