import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import selfreset as sr

LIMIT = 4
ENGINES = pytest.mark.parametrize("engine", ["tuned", "plain"])
RING, BOX = {"space": "ring", "length": 4, "seed": 1}, {"space": "box", "length": 2, "seed": 1}


@ENGINES
@pytest.mark.parametrize("drift", [0, 7])
def test_a_pair_on_a_ring(drift, engine, score):
    run = sr.simulate(**RING, n=2, rho=12, drift=drift, times=4, replicas=5000, engine=engine)
    cosine = np.cos(np.pi / 2 * run["position"].diff("particle"))
    assert score(cosine, 3 / (3 + np.pi**2 / 2)) < LIMIT < score(cosine, 6 / (6 + np.pi**2 / 2))
    np.testing.assert_allclose(2 * run["coherence"].values ** 2 - 1, cosine, atol=1e-9)


@ENGINES
@pytest.mark.parametrize(
    ("options", "name", "value", "error"),  # from a slow, independent program
    [(RING | {"rho": 30}, "coherence", 0.7519, 5e-4), (BOX | {"rho": 8}, "variance", 0.2674, 4e-4)],
)
def test_a_small_cloud(options, name, value, error, engine):
    found = sr.simulate(**options, n=6, alpha=1, times=2, replicas=20_000, engine=engine)[name]
    assert abs(found.mean() - value) < LIMIT * np.hypot(found.std() / found.size**0.5, error)


@ENGINES
def test_extrinsic_resets_in_a_box(engine, score):
    run = sr.simulate(**BOX, n=20_000, rho=8, scheme="extrinsic", times=5, engine=engine)
    squares = run["position"][0] ** 2
    assert score(squares, (1 - 2 / np.sinh(2)) / 2) < LIMIT < score(squares, 1 / 3)


def test_a_ring_has_no_moments_and_no_seam():
    run = sr.simulate(**RING, n=2, rho=100, diffusion=0, start=[-1.9, 1.7], times=[0, 1])
    assert set(run) == {"coherence", "contraction", "position"}
    np.testing.assert_allclose(run["position"], 1.9)
    np.testing.assert_allclose(run["contraction"], [[0.4**2 / 2, 0]], atol=1e-12)


@given(
    space=st.sampled_from(["ring", "box"]),
    length=st.floats(1e-3, 1e3),
    dim=st.integers(1, 3),
    noise=st.sampled_from([0, 50]),
)
def test_no_particle_leaves(space, length, dim, noise):
    options = {"space": space, "length": length, "dim": dim, "partition_noise": noise, "seed": 1}
    run = sr.simulate(
        **options, n=10, rho=5, start=[[length / 2] * dim], times=[0, 1], snapshots=True
    )
    assert abs(run["snapshot"]).max() <= length / 2


def test_a_huge_box_is_open_space():
    options = {"n": 10, "rho": 5, "alpha": 1, "times": 1, "seed": 1, "engine": "plain"}
    assert sr.simulate(**options, space="box", length=1e30).equals(sr.simulate(**options))
