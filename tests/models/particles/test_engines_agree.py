"""Where no exact result exists, the three engines are held against each other."""

import math

import numpy as np
import pytest

import selfreset as sr

LIMIT = 4
COLOURED = {"noise": "coloured", "correlation_time": 0.5}
CASES = {
    "alpha 0.5": {"alpha": 0.5},
    "alpha 1.5": {"alpha": 1.5, "drift": 1},
    "alpha 2 in a plane": {"alpha": 2, "dim": 2},
    "alpha 3 in space, trapped": {"alpha": 3, "dim": 3, "trap": 1},
    "exponential": {"kernel": "exponential"},
    "gaussian": {"kernel": "gaussian"},
    "cutoff": {"kernel": "cutoff"},
    "function with a step": {"kernel": lambda d: 0.8 if d < 0.7 else 0.4 * math.exp(0.7 - d)},
    "coloured, forced and trapped": COLOURED | {"alpha": 1, "drift": 1, "trap": 1},
    "geometric and trapped": {"alpha": 1, "noise": "geometric", "volatility": 0.5, "trap": 0.3},
    "two clouds": {"alpha": 1, "start": [-1, 2]},
    "extrinsic, coloured": COLOURED | {"scheme": "extrinsic", "start": 1},
    "extrinsic, geometric": {"scheme": "extrinsic", "noise": "geometric", "volatility": 0.5},
}


def observed(**options):
    run = sr.simulate(times=[0.3, 1], keep_positions=False, **options)
    # The variance of a few particles is skewed; its root makes a sharper test.
    columns = [np.sqrt(run["variance"]), run["mean"]]
    return np.hstack([column.values.reshape(options["replicas"], -1) for column in columns])


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize(("n", "replicas"), [(2, 6000), (6, 1200)])
def test_engines_agree(n, replicas, case, score):
    shared = CASES[case] | {"n": n, "rho": 8}
    tuned = observed(**shared, replicas=8 * replicas, seed=1)
    plain = observed(**shared, replicas=8 * replicas, seed=2, engine="plain")
    stepped = observed(**shared, replicas=replicas, seed=3, engine="all-pairs")
    halved = observed(**shared | {"rho": 4}, replicas=8 * replicas, seed=4)
    assert score(tuned, plain) < LIMIT < score(halved, plain)
    assert score(tuned, stepped) < LIMIT < score(halved, stepped)
