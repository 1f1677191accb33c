"""What `simulate` reports, recomputed from the positions that it returns."""

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from scipy.spatial.distance import pdist

import selfreset as sr


@pytest.mark.parametrize("dim", [1, 3])
@pytest.mark.parametrize("edges", [np.linspace(-1, 1, 9), [-3, -0.1, 0, 0.2, 1]])
def test_observables_match_numpy(dim, edges):
    distances = np.array([0, 0.3, 1, 9])
    options = {"histogram_edges": edges, "tail_edges": distances, "drift": 0.5, "dim": dim}
    run = sr.simulate(n=500, rho=8, alpha=1, times=[0, 1], replicas=2, seed=1, **options)
    last = run.isel(replica=1, time=-1)
    points = last["position"].values.reshape(500, dim)
    away = np.linalg.norm(points - points.mean(axis=0), axis=1)
    assert last["variance"].item() == pytest.approx(points.var(axis=0, ddof=1).sum())
    assert last["mean"].values.ravel() == pytest.approx(points.mean(axis=0))
    assert last["skewness"].item() == pytest.approx(stats.skew(points[:, 0]))
    assert last["kurtosis"].item() == pytest.approx(stats.kurtosis(points[:, 0]))
    assert np.array_equal(last["histogram"], np.histogram(points[:, 0], edges)[0])
    assert np.array_equal(last["tail"], (away > distances[:, None]).sum(axis=1))
    assert not run["tail"].sel(time=0).any()


def test_a_far_cloud_keeps_its_digits():
    near, far = (sr.simulate(n=100, rho=8, times=1, start=x, seed=1) for x in (0, 1e8))
    assert far["variance"].item() == pytest.approx(near["variance"].item(), rel=1e-6)


def test_contraction_is_unbiased_even_if_neighbours_are_alike(score):
    start = np.arange(12.0) ** 2 / 20
    run = sr.simulate(n=12, rho=1, alpha=1.5, start=start, times=0, replicas=20_000, seed=2)
    distance = pdist(start[:, None])
    exact = np.mean(distance**2 / (1 + distance**1.5))
    assert (
        score(run["contraction"][:, 0], exact) < 4 < score(run["contraction"][:, 0], 1.02 * exact)
    )


def test_starting_points_share_the_particles_in_order():
    run = sr.simulate(n=4, rho=1, dim=2, start=[[-5, 1], [5, 2]], times=0)
    assert run["position"].values.tolist() == [[[-5, 1], [-5, 1], [5, 2], [5, 2]]]


def test_logged_resets_are_the_jumps_of_the_trajectories():
    """Without noise only resets move a particle, so replaying them must give the trajectories."""
    still = {"noise": "geometric", "volatility": 0, "start": [1, 2, 4, 8, 16]}
    times = np.linspace(0, 2, 9)
    run = sr.simulate(n=5, rho=8, times=times, replicas=3, trajectories=True, seed=3, **still)
    for _, replica in run.groupby("replica"):
        one = replica.squeeze("replica").dropna("reset")
        replayed = np.tile(np.array(still["start"], float), (len(times), 1))
        assert one.sizes["reset"] > 5
        for _, reset in one.groupby("reset"):
            pair = reset["reset_particle"].values.astype(int).ravel()
            assert np.array_equal(reset["reset_origin"].values.ravel(), replayed[-1, pair])
            assert reset["reset_position"].item() == replayed[-1, pair].mean()
            replayed[np.ix_(times > reset["reset_time"].item(), pair)] = replayed[-1, pair].mean()
        assert np.array_equal(one["trajectory"], replayed)


def test_extrinsic_resets_have_one_particle_and_the_right_rate():
    run = sr.simulate(n=20, rho=10, scheme="extrinsic", times=[5, 10], trajectories=True, seed=4)
    assert abs(run.sizes["reset"] - 1000) < 4 * np.sqrt(1000)
    assert not run["reset_position"].any()
    assert run["reset_particle"].sel(partner=1).isnull().all()


def test_a_result_names_the_engine_and_step_that_ran():
    assert sr.simulate(n=2, rho=8, times=1, trajectories=True).attrs["engine"] == "plain"
    assert sr.simulate(n=2, rho=8, times=1, engine="all-pairs").attrs["time_step"] == 0.0025


def test_a_result_with_every_option_is_labelled_and_survives_netcdf(tmp_path):
    extras = {"histogram_edges": [-1, 0, 1], "tail_edges": [1], "trajectories": True}
    run = sr.simulate(n=5, rho=8, times=[0, 1], kernel=lambda d: np.exp(-d), seed=5, **extras)
    assert all({"long_name", "units"} <= set(array.attrs) for array in run.variables.values())
    run.to_netcdf(tmp_path / "run.nc")
    xr.testing.assert_identical(xr.load_dataset(tmp_path / "run.nc"), run)


@given(
    st.lists(st.floats(0, 1e6) | st.floats(1, 1.01), min_size=1, max_size=12, unique=True),
    st.lists(st.floats(1e-6, 1e6), max_size=6),
)
def test_the_tail_counts_who_is_strictly_beyond_any_edges(edges, others):
    edges = np.unique(np.abs(edges))
    away = np.repeat([0, *edges[edges > 1e-6], *others], 2)
    points = away * np.resize([1, -1], away.size)
    run = sr.simulate(n=away.size, rho=1, start=points, times=[0], tail_edges=edges)
    away = abs(points - run["mean"].item())
    away = np.sqrt(away**2)
    assert np.array_equal(run["tail"].values.ravel(), (away > edges[:, None]).sum(axis=1))
