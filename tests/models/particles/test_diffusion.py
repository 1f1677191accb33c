import numpy as np
import pytest

import selfreset as sr

LIMIT = 4
ENGINES = pytest.mark.parametrize("engine", ["tuned", "plain"])


@ENGINES
@pytest.mark.parametrize(
    "motion", [{}, {"drift": 2}, {"trap": 1}, {"noise": "coloured", "correlation_time": 0.5}]
)
def test_the_variance_scales_with_the_mean_constant(motion, engine, score):
    shared = motion | {"n": 6, "rho": 8, "times": [0.2, 2], "replicas": 2000}
    mixed = sr.simulate(**shared, diffusion=[0, 1, 5], engine=engine, seed=1)
    equal = sr.simulate(**shared, seed=2)
    assert score(mixed["variance"], 2 * equal["variance"]) < LIMIT
    assert score(mixed["variance"], equal["variance"]) > LIMIT
    assert score(mixed["mean"], equal["mean"]) < LIMIT


@ENGINES
def test_each_species_has_its_own_variance(engine, score):
    run = sr.simulate(n=2000, rho=8, diffusion=[0, 4], times=5, replicas=10, engine=engine, seed=1)
    species = run["position"].values.reshape(10, 2, -1).var(axis=2)
    exact = (8 * np.array([0, 4]) + 4 * 2) / 12
    assert score(species, exact) < LIMIT < score(species, exact[::-1])
