"""`sr.predict` follows the coordinates of its data, or says that it cannot."""

import numpy as np
import pytest
import xarray as xr

import selfreset as sr
from selfreset.config.study import Study
from selfreset.storage.sweeps import stack_jobs

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
DENSITIES = [32, 2, 8]
AT_TIME_5 = [0.25, 3.6717, 1.0]


def run(**keywords):
    return sr.simulate(**{"n": 6, "rho": 8, "times": [1, 5], "seed": 1} | keywords)


def variance(data):
    return sr.predict(data, "variance")["variance"]


@pytest.fixture(scope="module")
def joined():
    return xr.concat([run(rho=rho).expand_dims(rho=[rho]) for rho in DENSITIES], "rho")


def test_joined_runs_each_get_their_own_theory(joined):
    assert variance(joined).sel(time=5).values == pytest.approx(AT_TIME_5, abs=1e-4)


@pytest.mark.parametrize("dim", ["replica", "attempt"])
def test_a_parameter_may_lie_along_any_dimension(dim):
    data = xr.concat([run(rho=rho).assign_coords(rho=rho) for rho in DENSITIES], dim)
    assert variance(data).sel(time=5).values == pytest.approx(AT_TIME_5, abs=1e-4)


@pytest.mark.parametrize(
    ("key", "values"),
    [("scheme", ["cooperative", "extrinsic"]), ("rule", ["copy", "uniform"]), ("trap", [0, 1.5])],
)
def test_any_parameter_can_be_the_coordinate(key, values):
    runs = [run(**{key: value})[["variance"]] for value in values]
    theory = variance(xr.concat(runs, xr.DataArray(values, dims=key)))
    for value, one in zip(values, runs, strict=True):
        assert theory.sel({key: value}, drop=True).equals(variance(one))


@pytest.mark.parametrize(
    "change",
    [
        lambda data: data.sel(rho=2),
        lambda data: data.sel(rho=8, time=5),
        lambda data: data.isel(rho=[2, 0, 0], time=[1, 0, 1]),
        lambda data: data.transpose("time", ...),
        lambda data: data.stack(point=["rho", "time"]),
        lambda data: data.sel(
            rho=xr.DataArray([2, 8], dims="z"), time=xr.DataArray([5, 1], dims="z")
        ),
    ],
)
def test_selecting_and_predicting_commute(joined, change):
    assert variance(change(joined)).equals(change(variance(joined)))


def test_bins_distances_axes_and_counts_can_be_selected():
    cloud = run(scheme="free", rho=0, histogram_edges=[-1, 0, 0.5, 2], tail_edges=[1, 2])
    fungi = sr.evolve_fungi(colonies=4, spore_size=3, generations=3)
    for data, name, part in [
        (cloud, "histogram", {"bin": [2, 0]}),
        (cloud, "tail", {"distance": 1}),
        (run(dim=2, drift=1), "mean", {"axis": [1, 0]}),
        (fungi, "histogram", {"count": [3, 1], "generation": 2}),
    ]:
        assert sr.predict(data.isel(part), name).equals(sr.predict(data, name).isel(part))


@pytest.mark.parametrize(
    ("change", "problem"),
    [
        (lambda data: data.rename(rho="crowding"), "crowding: this dimension is no parameter"),
        (lambda data: data.drop_vars("rho"), "rho: this dimension is no parameter"),
        (lambda data: data.isel(time=0, drop=True), "time: the Dataset has lost"),
        (lambda data: data.assign_coords(rho=[-1, 2, 3]), "rho: must be"),
        (lambda data: data.drop_attrs().assign_attrs(model="particles"), "'parameters' is lost"),
    ],
)
def test_what_cannot_be_followed_is_refused(joined, change, problem):
    with pytest.raises(sr.InputError, match=problem):
        variance(change(joined))


def test_signs_that_the_attributes_may_not_fit_are_warned_of(joined):
    with pytest.warns(UserWarning, match="'crowding' is no parameter"):
        variance(joined.rename(rho="crowding").isel(crowding=1))
    with pytest.warns(UserWarning, match="'replica' repeat"):
        variance(xr.concat([run(rho=2), run(rho=8)], "replica"))
    with pytest.warns(UserWarning, match="not the simulated ones"):
        assert variance(run().assign_coords(time=[2, 3])).equals(variance(run(times=[2, 3])))


def test_a_sweep_is_predicted_like_its_parts(run_study):
    study = run_study("particles", {"alpha": [1, 0], "rho": [4, 8]}, n=5, times=[1, 2])
    whole, one = sr.predict(study, "variance"), sr.predict(run(alpha=1, rho=4, times=[1, 2]))
    assert whole["variance"].dims == ("alpha", "rho", "time")
    assert whole["variance"].attrs["method"] == "exact, mean field"
    for name in ("variance", "variance_error"):
        assert whole[name].sel(alpha=1, rho=4, drop=True).equals(one[name])
    assert (whole["variance_error"].sel(alpha=0) == 0).all()


def test_parts_of_a_study_are_predicted_or_refused_in_one_line(run_study):
    study = run_study("mutations", {"spore_size": [2, 4]}, replicas=2, mutations=1)
    whole = sr.predict(study)["fixed"]
    assert whole["spore_size"].attrs == study["spore_size"].attrs
    for part in (study[["fixed"]], study.isel(replica=0), study.mean("replica", keep_attrs=True)):
        assert sr.predict(part.sel(spore_size=4))["fixed"].equals(whole.sel(spore_size=4))
    with pytest.raises(sr.InputError, match=r"spore_size: .* predict the whole"):
        sr.predict(study.sel(spore_size=4, drop=True))
    with pytest.raises(sr.InputError, match="kernel: only what"):
        sr.predict(run(), kernel="gaussian")


def test_each_case_has_its_own_parameters():
    cases = {"a": {"rule": "uniform"}, "b": {"scheme": "extrinsic", "n": 4, "times": [2]}}
    fixed = {"n": 6, "times": [1, 5]}
    jobs = Study(model="particles", fixed=fixed, cases=cases, sweep={"rho": [2, 8]}).jobs({})
    results = [(job.point, sr.simulate(**job.arguments(1))) for job in jobs]
    study = stack_jobs(results, jobs[0].parameters.sweep_labels(jobs[0].point))
    theory = variance(study)
    for point, result in results:
        for own in (theory.sel(point), variance(study.sel(case=[point["case"]])).sel(point)):
            assert np.array_equal(own.dropna("time"), variance(result))
