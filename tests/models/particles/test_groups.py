import numpy as np
import pytest

import selfreset as sr

LIMIT = 4
ENGINES = pytest.mark.parametrize("engine", ["tuned", "plain"])


def variance(**options):
    return sr.simulate(**{"seed": 1, "keep_positions": False} | options)["variance"].values


def bees(positions, u):
    positions[np.argmax(np.abs(positions))] = positions[int(u[0] * len(u))]


def to_the_mean(positions, u):
    for axis in range(positions.shape[1]):
        positions[:, axis] = positions[:, axis].mean()


@ENGINES
@pytest.mark.parametrize(("group", "dim"), [(3, 1), (4, 2), ("all", 3)])
def test_the_variance_relaxes_at_the_exact_rate(group, dim, engine, score):
    times = np.array([0.2, 2])
    found = variance(n=7, rho=9, group=group, dim=dim, times=times, replicas=4000, engine=engine)

    def exact(k):
        rate = 9 * (k - 1) / (2 * k)
        return 2 * dim / rate * -np.expm1(-rate * times)

    assert score(found, exact(7 if group == "all" else group)) < LIMIT < score(found, exact(2))


@ENGINES
def test_a_kernel_sees_the_mean_squared_distance(engine):
    found = variance(n=6, rho=9, alpha=2, group=4, times=2, replicas=20_000, engine=engine)
    error = np.hypot(found.std() / found.size**0.5, 0.004)  # against a slow, independent program
    assert abs(found.mean() - 1.199) < LIMIT * error


def test_the_contraction_is_that_of_groups(score):
    start = np.array([0, 0.5, 1, 3])
    run = sr.simulate(n=4, rho=1, alpha=2, group=3, start=start, times=0, replicas=2000, seed=1)
    squares = np.array([2 * np.delete(start, left_out).var(ddof=1) for left_out in range(4)])
    assert score(run["contraction"], np.mean(squares / (1 + squares))) < LIMIT


@ENGINES
@pytest.mark.parametrize("dim", [1, 2])
def test_a_rule_for_the_group_can_be_the_named_one(dim, engine, score):
    shared = {"n": 6, "rho": 12, "alpha": 1, "group": 3, "dim": dim, "times": 1, "replicas": 3000}
    own = variance(**shared, rule=to_the_mean, fraction=0.4, engine=engine)
    named, whole = variance(**shared, fraction=0.4, seed=2), variance(**shared, seed=3)
    assert score(own, named) < LIMIT < score(own, whole)


def test_brownian_bees_reset_by_rank():
    options = {"n": 100, "rho": 2e4 / 99, "group": "all", "rule": bees, "snapshots": True}
    run = sr.simulate(**options, times=np.arange(3, 13), replicas=100, seed=1)
    squares = (run["snapshot"] ** 2).mean(["time", "particle"]).values
    assert abs(squares.mean() - 0.507) < LIMIT * np.hypot(squares.std() / 10, 0.006)


def test_a_rule_that_raises_is_reported():
    def beyond(positions, u):
        positions[len(u)] = 0

    with pytest.raises(sr.InputError, match=r"rule: .*beyond"):
        sr.simulate(n=6, rho=8, group=3, rule=beyond, times=5, seed=1)
