"""Each engine against theory: within 4 standard errors of it, and beyond that of a wrong model."""

import numpy as np
import pytest
from scipy import stats

import selfreset as sr
from selfreset.theory import particles as exact
from selfreset.theory import stationary

LIMIT = 4
TIMES = np.array([0.1, 0.4, 1.5])
COLOURED = {"noise": "coloured", "correlation_time": 0.5}
GEOMETRIC = {"noise": "geometric", "volatility": 0.3}

# The options, and the variance as a function of ϱ and N.
VARIANCES = {
    "line": ({"drift": 2}, lambda rho, n: exact.cooperative_variance(TIMES, rho)),
    "plane": ({"dim": 2}, lambda rho, n: exact.cooperative_variance(TIMES, rho, 2)),
    "trap": ({"dim": 3, "trap": 1}, lambda rho, n: exact.cooperative_variance(TIMES, rho, 3, 1)),
    "coloured": (COLOURED, lambda rho, n: exact.coloured_variance(TIMES, rho, 0.5)),
    "coloured in a trap with k = 1/τ": (
        COLOURED | {"dim": 2, "trap": 2},
        lambda rho, n: exact.coloured_variance(TIMES, rho, 0.5, 2, 2),
    ),
    "geometric": (GEOMETRIC, lambda rho, n: exact.geometric_variance(TIMES, rho, 0.3, n)),
    "two clouds": (
        {"start": [-1, 1]},
        lambda rho, n: exact.cooperative_variance(TIMES, rho, start_variance=n / (n - 1)),
    ),
    "extrinsic": (
        {"scheme": "extrinsic", "drift": 2},
        lambda rho, n: exact.extrinsic_variance(TIMES, rho, 2),
    ),
    "extrinsic in a trap": (
        {"scheme": "extrinsic", "drift": 2, "dim": 2, "trap": 1},
        lambda rho, n: exact.extrinsic_variance(TIMES, rho, 2, 2, 1),
    ),
}


@pytest.mark.parametrize("case", VARIANCES)
@pytest.mark.parametrize(("n", "replicas"), [(2, 40_000), (30, 1500)])
@pytest.mark.parametrize("engine", ["tuned", "plain"])
def test_variance(engine, n, replicas, case, score):
    options, variance = VARIANCES[case]
    run = sr.simulate(n=n, rho=8, times=TIMES, replicas=replicas, engine=engine, seed=1, **options)
    assert score(run["variance"], variance(8, n)) < LIMIT < score(run["variance"], variance(6, n))


@pytest.mark.parametrize("n", [2, 3, 10])
def test_all_pairs_variance(n, score):
    run = sr.simulate(n=n, rho=8, times=TIMES, replicas=20_000 // n, engine="all-pairs", seed=2)
    right, halved = (exact.cooperative_variance(TIMES, rho) for rho in (8, 4))
    assert score(run["variance"], right) < LIMIT < score(run["variance"], halved)


@pytest.mark.parametrize("engine", ["tuned", "plain", "all-pairs"])
def test_free_particles_are_gaussian_with_variance_2t(engine):
    run = sr.simulate(n=10_000, scheme="free", times=[1, 2], drift=3, engine=engine, seed=3)
    position = run["position"].values[0]
    assert stats.kstest(position, stats.norm(6, 2).cdf).pvalue > 1e-4
    assert stats.kstest(position, stats.norm(6, np.sqrt(2)).cdf).pvalue < 1e-4


@pytest.mark.parametrize("tau", [1e-3, 0.5, 1e4])
@pytest.mark.parametrize("trap", [0, 1e-9, 2, 50])
def test_one_coloured_step_is_exact_whatever_its_length(tau, trap, score):
    times = np.array([1e-6, 1e-3, 0.3, 20])
    options = {"noise": "coloured", "correlation_time": tau, "trap": trap}
    run = sr.simulate(n=200, scheme="free", times=times, replicas=200, seed=4, **options)
    variance = exact.coloured_variance(times, 0, tau, trap=trap)
    assert score(run["variance"], variance) < LIMIT < score(run["variance"], 1.05 * variance)


@pytest.mark.parametrize("options", [{}, {"trap": 1}, COLOURED | {"trap": 1}])
def test_the_force_moves_the_first_axis_only(options, score):
    run = sr.simulate(
        n=20, rho=8, alpha=1, dim=2, drift=3, times=TIMES, replicas=500, seed=5, **options
    )
    moved = exact.cloud_mean(TIMES, 3, options.get("trap", 0))
    assert score(run["mean"], np.column_stack([moved, 0 * moved])) < LIMIT
    assert score(run["mean"][..., 0], 1.1 * moved) > LIMIT


@pytest.mark.parametrize("scheme", ["cooperative", "extrinsic"])
def test_stationary_density(scheme):
    edges = np.linspace(-2, 2, 21)
    run = sr.simulate(n=100_000, rho=21, times=3, scheme=scheme, seed=6)
    # Partners are correlated, so only a sparse sample is close to independent.
    sample = (run["position"] - run["mean"].item()).values[0, ::20]
    counts, x = np.histogram(sample, edges)[0], (np.arange(2000) + 0.5) / 500 - 2

    def p_value(density):
        shares = density(x, 21).reshape(20, -1).sum(axis=1)
        return stats.chisquare(counts, counts.sum() * shares / shares.sum()).pvalue

    densities = [stationary.cooperative_density, stationary.extrinsic_density]
    right, wrong = densities if scheme == "cooperative" else densities[::-1]
    assert p_value(right) > 1e-4 > p_value(wrong)


@pytest.mark.parametrize("scheme", ["cooperative", "extrinsic"])
@pytest.mark.parametrize("outputs", [1, 1000])
def test_more_output_times_do_not_bias_the_process(scheme, outputs, score):
    """With 1,000 outputs, nearly every proposal is the one that overshoots and is dropped."""
    times = np.arange(1, outputs + 1) / outputs
    run = sr.simulate(n=8, rho=8, scheme=scheme, times=times, replicas=2000, seed=7)
    law = exact.cooperative_variance if scheme == "cooperative" else exact.extrinsic_variance
    last = run["variance"][:, -1:]
    assert score(last, law(times[-1:], 8)) < LIMIT < score(last, law(times[-1:], 6))
