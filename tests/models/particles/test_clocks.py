import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import selfreset as sr

LIMIT = 4
ENGINES = pytest.mark.parametrize("engine", ["tuned", "plain"])
HOMING = {"scheme": "extrinsic", "rho": 4, "seed": 1}  # a mean wait of ½
GAMMA = {"waiting": "gamma", "waiting_shape": 3}


@ENGINES
@pytest.mark.parametrize("clock", ["own", "shared"])
@pytest.mark.parametrize(
    ("waiting", "ratio"),  # E[τ²]/E[τ]²
    [({}, 2), (GAMMA, 4 / 3), ({"waiting": "pareto", "waiting_shape": 5}, 16 / 15)],
)
def test_the_late_variance_follows_from_the_waits(waiting, ratio, clock, engine, score):
    times = np.linspace(10, 20, 37)
    run = sr.simulate(
        **HOMING, **waiting, n=4, clock=clock, times=times, replicas=1500, engine=engine
    )
    found = run["variance"].mean("time")
    assert score(found, ratio / 2) < LIMIT < score(found, 1 / 2)


@ENGINES
@pytest.mark.parametrize(("clock", "covariance"), [("own", 0), ("shared", 1)])
def test_a_shared_clock_correlates_the_particles(clock, covariance, engine, score):
    run = sr.simulate(**HOMING, n=2, clock=clock, times=10, replicas=20_000, engine=engine)
    products = (run["position"] ** 2 - 1).prod("particle")
    assert score(products, covariance) < LIMIT < score(products, 1 - covariance)


@ENGINES
@given(rho=st.floats(0.1, 1e4), ticks=st.integers(1, 3000))
def test_an_output_at_a_tick_comes_before_it(rho, ticks, engine):
    """Without noise, a drift shows the time since the last tick."""
    period = 2 / rho
    times = [float(f"{period * count:.12g}") for count in (ticks, ticks + 0.25, ticks + 2)]
    options = {"n": 1, "rho": rho, "waiting": "periodic", "diffusion": 0, "drift": 1}
    first = sr.simulate(**HOMING | options, times=times[0], engine=engine)
    for run in (sr.extend(first, times), sr.rerun(first, times=times)):
        np.testing.assert_allclose(run["mean"][0] / period, [1, 0.25, 1], rtol=1e-6)


@ENGINES
@pytest.mark.parametrize(
    ("kernel", "period"), [("algebraic", 1 / 4), (lambda distance: 0.25, 1 / 2)]
)
@pytest.mark.parametrize("k", [2, 3])
def test_a_tick_splits_the_cloud_into_groups(k, kernel, period, engine, score):
    options = {"n": 6, "rho": 8, "group": k, "clock": "shared", "waiting": "periodic", "seed": 1}
    run = sr.simulate(**options, kernel=kernel, times=10, replicas=20_000, engine=engine)
    exact = 2 * period * k * 5 / (6 * (k - 1))
    assert score(run["variance"], exact) < LIMIT < score(run["variance"], exact - 2 * period)


@ENGINES
def test_a_kernel_thins_the_groups_of_a_tick(engine):
    options = {"n": 6, "rho": 8, "alpha": 1, "clock": "shared", "waiting": "gamma", "seed": 1}
    run = sr.simulate(**options, waiting_shape=2, times=2, replicas=20_000, engine=engine)
    found = run["variance"].values  # against a slow, independent program
    assert abs(found.mean() - 1.239) < LIMIT * np.hypot(found.std() / found.size**0.5, 0.003)


@ENGINES
@pytest.mark.parametrize("clock", ["own", "shared"])
def test_an_extension_keeps_the_clocks_running(clock, engine, score, tmp_path):
    options = HOMING | {"n": 2, "waiting": "gamma", "waiting_shape": 30, "clock": clock}
    first = sr.simulate(**options, times=0.35, replicas=3000, engine=engine)
    first.to_netcdf(tmp_path / "first.nc")
    longer = sr.extend(tmp_path / "first.nc", [0.7])["variance"][:, 1]
    whole = sr.rerun(first, times=0.7, seed=2)["variance"][:, 0]
    assert score(longer, whole) < LIMIT < score(longer, 1.4)
    with pytest.raises(sr.InputError, match="holds no next_tick"):
        sr.extend(first.drop_vars("next_tick"), [0.7])


def test_resets_on_own_clocks_are_logged_in_order():
    run = sr.simulate(**HOMING, **GAMMA, n=3, times=[2, 4], trajectories=True)
    assert run.sizes["reset"] > 15 and (run["reset_time"].diff("reset") > 0).all()
