import numpy as np
import pytest

import selfreset as sr

LIMIT = 4
pytestmark = pytest.mark.filterwarnings("ignore:.*searches are censored")


@pytest.mark.parametrize(
    ("waiting", "shape", "exact"),  # E[min(T, τ)]/P(T < τ), with T the free passage time
    [("periodic", None, 1.501858), ("gamma", 3, 1.577890), ("pareto", 5, 1.509831)],
)
def test_one_searcher_that_returns(waiting, shape, exact, score):
    options = {"n": 1, "rho": 2, "scheme": "extrinsic", "target": 1, "time_cap": 1e3, "seed": 1}
    times = sr.first_passage(**options, waiting=waiting, waiting_shape=shape, runs=100_000)
    assert score(times["passage_time"], exact) < LIMIT < score(times["passage_time"], np.e - 1)


def test_pairs_on_a_periodic_clock():
    options = {"n": 200, "rho": 36, "target": 0.4, "clock": "shared", "waiting": "periodic"}
    times = sr.first_passage(**options, runs=10_000, seed=1)["passage_time"]
    error = np.hypot(times.std() / 100, 0.0014)  # against a slow, independent program
    assert abs(times.mean() - 0.2226) < LIMIT * error


def to_the_leader(positions, u):
    positions[:] = positions.max()


@pytest.mark.parametrize(
    "parts",
    [
        {"group": 3, "alpha": 2, "extrinsic_rate": 5, "drift": 1},
        {"group": "all", "rule": to_the_leader},
        {"group": 3, "clock": "shared", "waiting": "gamma", "waiting_shape": 2, "alpha": 1},
        {"scheme": "extrinsic", "clock": "shared"},
        {"scheme": "extrinsic", "waiting": "pareto", "waiting_shape": 2},
    ],
)
def test_the_search_agrees_with_paths_of_the_plain_engine(parts, score):
    """Between two close snapshots, a path has touched the target as often as a free one has."""
    shared, step = parts | {"n": 4, "rho": 60}, 0.001
    times = np.arange(151) * step
    cloud = sr.simulate(
        **shared, times=times, snapshots=True, engine="plain", replicas=4000, seed=1
    )
    gaps = (0.4 - cloud["snapshot"].values[..., :2]).clip(0)
    missed = (1 - np.exp(-gaps[:, 1:] * gaps[:, :-1] / step)).prod(axis=(1, 2))

    def censored(**changes):
        options = shared | {"target": 0.4, "time_cap": 0.15, "searchers": 2, "runs": 20_000}
        return sr.first_passage(**options | changes, seed=2)["censored"]

    assert score(censored(), missed) < LIMIT < score(censored(rho=10), missed)
