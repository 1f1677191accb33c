"""Results describe themselves, and those of released formats keep opening."""

import json
from pathlib import Path

import numpy as np
import pytest
import xarray as xr
from matplotlib.figure import Figure

import selfreset as sr
from selfreset.registry import models, parameters_of
from selfreset.storage.netcdf import read_dataset
from selfreset.storage.sweeps import split_jobs
from selfreset.streets.network import Streets

FORMAT_1 = Path(__file__).with_name("format_v1")
DIMENSIONS = {
    "particles": {"variance": ("replica", "time"), "position": ("replica", "particle")},
    "search": {"passage_time": ("run",), "censored": ("run",)},
    "fungi": {"fixed": ("generation",), "histogram": ("generation", "count")},
    "mutations": {"fixed": ("generation",), "surviving": ("generation",)},
    "vehicles": {"variance": ("replica", "ride")},
}


def not_in_the_file(model):
    streets = Streets.from_dataset(read_dataset(FORMAT_1 / "streets.nc"))
    return {"streets": streets} if model == "vehicles" else {}


@pytest.mark.filterwarnings("ignore:this gives another sample")
@pytest.mark.parametrize("model", DIMENSIONS)
def test_a_file_of_format_1_opens_whole_and_runs_again(model):
    stored = read_dataset(FORMAT_1 / f"{model}.nc")
    xr.testing.assert_identical(stored, xr.load_dataset(FORMAT_1 / f"{model}.nc"))
    assert stored.attrs["format_version"] == 1
    again = sr.rerun(stored, **not_in_the_file(model))
    for name, dims in DIMENSIONS[model].items():
        assert stored[name].dims == again[name].dims == dims
        assert stored[name].shape == again[name].shape
        assert np.isfinite(stored[name]).all()
    assert set(stored.variables) <= set(again.variables)


def test_a_study_of_format_1_comes_apart_into_its_jobs():
    jobs = list(split_jobs(read_dataset(FORMAT_1 / "study.nc")))
    assert [point for point, _ in jobs] == [{"anastomosis": 0}, {"anastomosis": 0.5}]
    assert sr.rerun(jobs[1][1]).attrs["anastomosis"] == 0.5


@pytest.mark.parametrize("model", DIMENSIONS)
def test_attributes_are_enough_to_get_the_same_data(model, tmp_path):
    keywords = json.loads(read_dataset(FORMAT_1 / f"{model}.nc").attrs["parameters"])
    del keywords["seed"]
    models()[model].run(**keywords, **not_in_the_file(model)).to_netcdf(tmp_path / "a.nc")
    with xr.open_dataset(tmp_path / "a.nc") as stored:
        xr.testing.assert_identical(sr.rerun(stored, **not_in_the_file(model)), stored)
        assert not sr.rerun(stored, seed=0, **not_in_the_file(model)).equals(stored)
        assert not set(parameters_of(model).model_fields) & {*stored.variables, *stored.dims}


def test_a_fleet_needs_its_streets_again():
    with pytest.raises(sr.InputError, match="streets: pass the network"):
        sr.rerun(read_dataset(FORMAT_1 / "vehicles.nc"))


@pytest.mark.filterwarnings("ignore:this gives another sample")
@pytest.mark.parametrize("model", DIMENSIONS)
def test_every_model_can_show_a_bar(model, capsys):
    stored, shares = read_dataset(FORMAT_1 / f"{model}.nc"), []
    quiet = sr.rerun(stored, progress=shares.append, **not_in_the_file(model))
    assert shares[-1] == pytest.approx(1) and not capsys.readouterr().err
    xr.testing.assert_identical(sr.rerun(stored, progress=True, **not_in_the_file(model)), quiet)
    assert "100%" in capsys.readouterr().err


def test_particles_of_format_1_are_extended_and_other_models_refused():
    stored = read_dataset(FORMAT_1 / "particles.nc")
    longer = sr.extend(FORMAT_1 / "particles.nc", times=stored["time"][-1] + 1)
    xr.testing.assert_equal(longer["variance"].isel(time=slice(-1)), stored["variance"])
    with pytest.raises(sr.InputError, match=r"only a result of simulate .* first_passage"):
        sr.extend(FORMAT_1 / "search.nc", times=20)


@pytest.mark.filterwarnings("error:this gives another sample")
@pytest.mark.parametrize("model", ["fungi", "mutations", "vehicles"])
def test_models_with_unchanged_streams_repeat_a_file_of_format_1_in_silence(model):
    stored = read_dataset(FORMAT_1 / f"{model}.nc")
    again = sr.rerun(stored, **not_in_the_file(model))
    xr.testing.assert_allclose(again[list(stored)], stored, rtol=1e-9)


@pytest.mark.parametrize("model", ["particles", "search"])
def test_a_file_of_the_earlier_engine_says_that_it_gives_another_sample(model):
    with pytest.warns(UserWarning, match="another sample of the same process"):
        sr.rerun(FORMAT_1 / f"{model}.nc")


@pytest.mark.parametrize("model", DIMENSIONS)
def test_another_sample_from_an_older_version_is_explained(model):
    stored = read_dataset(FORMAT_1 / f"{model}.nc")
    # With another seed on record, the stored data are not what this version draws.
    keywords = json.loads(stored.attrs["parameters"]) | {"seed": 2}
    stored.attrs["parameters"] = json.dumps(keywords)
    with pytest.warns(UserWarning, match=f"made by selfreset 1.0.0, and this is {sr.__version__}"):
        sr.rerun(stored, threads=1, **not_in_the_file(model))


@pytest.mark.filterwarnings("error:this gives another sample")
def test_a_changed_parameter_needs_no_warning_of_another_sample():
    sr.rerun(FORMAT_1 / "particles.nc", rho=5)


@pytest.mark.parametrize(
    "panel",
    [
        "fig1b",
        "fig2b",
        "fig2c",
        "fig2d",
        "fig3a",
        "fig3b",
        "fig4b",
        "fig4c",
        "ext1a",
        "ext1b",
        "ext2a",
        "ext2b",
        "ext2c",
        "ext3a",
        "ext3b",
        "ext3c",
        "ext4a",
        "ext4b",
        "ext4c",
        "ext5a",
        "ext5e",
        "ext5f",
    ],
)
def test_an_analysis_of_format_1_still_draws(panel):
    ax = sr.draw_panel(panel, Figure().subplots(), results=FORMAT_1 / "run")
    assert any(each.has_data() for each in [ax, *ax.child_axes])
