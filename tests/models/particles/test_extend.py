"""Snapshots, and runs that go on from an earlier one."""

import json

import numpy as np
import pytest
import xarray as xr

import selfreset as sr
from selfreset.storage.netcdf import write_dataset

LIMIT = 4
SMALL = {"n": 6, "rho": 8, "times": [0.5, 1], "replicas": 3, "seed": 1}
COLOURED = {"noise": "coloured", "correlation_time": 1}


@pytest.mark.parametrize(
    "options",
    [{}, {"dim": 3}, {"n": 40_000, "times": [0, 0.01, 0.02]}, {"engine": "all-pairs"}],
    ids=str,
)
def test_snapshots_hold_what_was_measured_and_change_nothing(options):
    run = sr.simulate(**SMALL | options, snapshots=True)
    xr.testing.assert_equal(run.drop_vars("snapshot"), sr.simulate(**SMALL | options))
    assert run["snapshot"].dims[:3] == ("replica", "time", "particle")
    xr.testing.assert_allclose(run["snapshot"].mean("particle"), run["mean"])
    assert np.array_equal(run["snapshot"][:, -1], run["position"])


@pytest.mark.parametrize(
    "options",
    [
        {"alpha": 2, "drift": 1},
        COLOURED | {"dim": 2},
        COLOURED | {"engine": "plain", "scheme": "extrinsic"},
        {"force": [0, 2, 0, -1], "start": 1, "rule": "uniform"},
    ],
    ids=str,
)
def test_extending_twice_matches_a_straight_run(options, score):
    def observed(run):
        """With the steps between the times, which show whether each replica went on by itself."""
        paths = run["snapshot"].values[:, :, 0].reshape(6000, 3, -1)[..., 0]
        return np.hstack([np.sqrt(run["variance"]), paths, np.abs(np.diff(paths))])

    shared = {"n": 4, "rho": 4, "replicas": 6000, "snapshots": True} | options
    first = sr.simulate(**shared, times=0.4, seed=1)
    straight = observed(sr.simulate(**shared, times=[0.4, 0.8, 1.2], seed=2))
    assert score(observed(sr.extend(sr.extend(first, 0.8), 1.2)), straight) < LIMIT
    lost = "velocity" if "velocity" in first else "position"
    first[lost].values[:] = first[lost].values[::-1].copy()
    assert score(observed(sr.extend(sr.extend(first, 0.8), 1.2)), straight) > LIMIT


@pytest.mark.parametrize(
    "go_on",
    [
        lambda first: sr.extend(first, 2),
        lambda first: sr.extend(first, 2, seed=1),
        lambda first: sr.rerun(first, start=first["position"][0]),
        lambda first: sr.rerun(first, start=first["position"].values[0].round(1).tolist()),
        lambda first: sr.simulate(n=2000, rho=2, times=1, seed=1, start=first["position"][0]),
    ],
)
def test_no_route_replays_the_noise(go_on):
    first = sr.simulate(n=2000, rho=2, times=1, seed=1)
    second = go_on(first)
    steps = np.diff([np.zeros(2000), first["position"][0], second["position"][0]], axis=0)
    straight = sr.simulate(n=2000, rho=2, times=[0, 1, 2], seed=2, snapshots=True)
    expected = np.corrcoef(np.diff(straight["snapshot"][0], axis=0))[0, 1]
    assert abs(np.corrcoef(steps)[0, 1] - expected) < LIMIT * np.sqrt(2 / 2000)


def test_a_pair_that_goes_on_from_its_own_positions_gets_new_noise_each_time():
    runs = [sr.simulate(n=2, scheme="free", times=1, seed=1)]
    for _ in range(2):
        runs.append(sr.rerun(runs[-1], start=runs[-1]["position"][0]))
    steps = np.diff([np.zeros(2), *(run["position"][0] for run in runs)], axis=0)
    assert len(np.unique(steps.round(9))) == 6


@pytest.mark.parametrize("start", [[-5, 5], np.linspace(0, 1, 40)], ids=["clouds", "even"])
def test_a_regular_start_keeps_the_noise_of_its_seed(start):
    shared = {"n": 40, "scheme": "free", "times": [0, 1], "seed": 1, "snapshots": True}
    moved, central = (sr.simulate(**shared, start=x)["snapshot"].diff("time") for x in (start, 0))
    xr.testing.assert_allclose(moved, central)


def test_an_extended_file_is_extended_and_repeated(tmp_path):
    extras = {"histogram_edges": [-1, 0, 1], "tail_edges": [1], "trajectories": True}
    first = sr.simulate(**SMALL, **extras, **COLOURED)
    write_dataset(first, tmp_path / "job.nc", fingerprint="of a workflow's job")
    sr.extend(tmp_path / "job.nc", times=[1, 2, 3]).to_netcdf(tmp_path / "longer.nc")
    longest = sr.extend(str(tmp_path / "longer.nc"), times=4, seed=7)
    assert longest["time"].values.tolist() == json.loads(longest.attrs["parameters"])["times"]
    assert "fingerprint" not in longest.attrs
    assert all({"long_name", "units"} <= set(array.attrs) for array in longest.variables.values())
    xr.testing.assert_equal(longest["histogram"][:, :2], first["histogram"])
    for times in longest["reset_time"].values:
        logged = times[: np.isfinite(times).sum()]
        assert (np.diff(logged) > 0).all() and 3 < logged[-1] < 4
    xr.testing.assert_identical(sr.rerun(longest), longest)
    assert not sr.extend(tmp_path / "longer.nc", times=4).equals(longest)


def test_a_function_is_passed_again_to_extend():
    first = sr.simulate(**SMALL, kernel=lambda d: d < 1)
    with pytest.raises(sr.InputError, match="pass it again as kernel="):
        sr.extend(first, 2)
    assert sr.extend(first, 2, kernel=lambda d: d < 1).sizes["time"] == 3


@pytest.mark.parametrize(
    ("attempt", "message"),
    [
        (lambda run: sr.extend(run, [0.7, 2]), "times: must lie after 1"),
        (lambda run: sr.extend(run, 1), "times: must lie after 1"),
        (lambda run: sr.extend(run, 1e15), "limits.events"),
        (lambda run: sr.extend(run, 2, rho=4), "rho: an extension keeps the parameters"),
        (lambda run: sr.extend(run.isel(time=[0]), 2), "only a part of a result"),
        (lambda run: sr.extend(run.isel(replica=0), 2), "only a part of a result"),
        (lambda run: sr.extend(run.drop_vars("velocity"), 2), "holds no velocity"),
        (lambda run: sr.extend(sr.rerun(run, keep_positions=False), 2), "holds no positions"),
        (lambda run: sr.extend(run["position"], 2), "needs the Dataset"),
        (lambda run: sr.extend("missing.nc", 2), "missing.nc cannot be read"),
    ],
)
def test_what_cannot_be_extended_is_refused(attempt, message):
    with pytest.raises(sr.InputError, match=message):
        attempt(sr.simulate(**SMALL, **COLOURED))


@pytest.mark.parametrize("blur", [np.round, np.sign])
def test_rounded_positions_do_not_replay_the_noise_either(blur):
    first = sr.simulate(n=20_000, rho=2, alpha=2, times=[1], seed=1)
    start = blur(first["position"][0].values)
    steps = sr.rerun(first, start=start, rho=0)["position"][0].values - start
    same_seed = sr.rerun(first, rho=0)["position"][0].values
    assert abs(np.corrcoef(steps, same_seed)[0, 1]) < 4 / np.sqrt(steps.size)


@pytest.mark.parametrize("edited", ["position", "velocity"])
def test_an_edited_result_is_not_repeated_as_the_unedited_one(edited):
    first = sr.simulate(**SMALL, **COLOURED)
    first[edited][:] = 0
    with pytest.warns(UserWarning, match="It was edited"):
        sr.rerun(first)
    longer = sr.extend(sr.extend(first, 2), 3)
    for changes in ({}, {"rho": 4}):
        with pytest.raises(sr.InputError, match="from t = 1 with edited positions"):
            sr.rerun(longer, **changes)


@pytest.mark.parametrize("replicas", [2, 5])
def test_another_number_of_replicas_leaves_the_first_of_an_extended_result(replicas):
    longer = sr.extend(sr.extend(sr.simulate(**SMALL), 2), 3, seed=4)
    other = sr.rerun(longer, replicas=replicas)
    xr.testing.assert_equal(*xr.align(other, longer))
    xr.testing.assert_identical(sr.rerun(other), other)
    assert len(np.unique(other["variance"][:, -1])) == replicas


def test_a_seed_that_a_classic_file_has_cut_short_is_taken_from_the_parameters():
    first = sr.simulate(**SMALL | {"seed": 2**53 - 1})
    classic = first.assign_attrs(seed=np.int32(-1)).assign_coords(seed=np.int32(-1))
    xr.testing.assert_identical(sr.rerun(classic), first)
    xr.testing.assert_identical(sr.extend(classic, 2), sr.extend(first, 2))
