import errno
import fcntl
import os
import shutil
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import selfreset as sr
from selfreset.parameters.base import Parameters
from selfreset.pipeline.fingerprint import stored_in
from selfreset.pipeline.recovery import set_damaged_aside
from selfreset.storage.atomic import atomic_write
from selfreset.storage.netcdf import read_dataset, write_dataset
from selfreset.storage.sweeps import split_jobs, stack_jobs
from selfreset.storage.tables import as_markdown, write_table


def test_a_full_disk_is_named_and_leaves_the_old_file(tmp_path, monkeypatch):
    (tmp_path / "a.nc").write_text("old")
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=0))
    with pytest.raises(OSError) as failure, atomic_write(tmp_path / "a.nc") as scratch:
        scratch.write_text("ha")
        raise RuntimeError("NetCDF: HDF error")
    assert failure.value.errno == errno.ENOSPC
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"a.nc": "old"}


@pytest.mark.parametrize("share", [0, 0.01, 0.5, 0.99])
def test_a_truncated_file_is_refused(tmp_path, share):
    path = tmp_path / "a.nc"
    write_dataset(xr.Dataset({"x": ("i", np.arange(1e4))}), path)
    path.write_bytes(path.read_bytes()[: int(share * path.stat().st_size)])
    with pytest.raises(sr.InputError, match="damaged"):
        read_dataset(path)


def test_a_newer_format_is_refused(tmp_path):
    write_dataset(xr.Dataset(attrs={"format_version": 99}), tmp_path / "a.nc")
    with pytest.raises(sr.InputError, match="newer selfreset"):
        read_dataset(tmp_path / "a.nc")


def test_stacked_jobs_of_unequal_size_come_apart_whole(tmp_path):
    points = [{"runs": runs, "scheme": s} for runs in (5, 3) for s in ("free", "extrinsic")]
    jobs = [(p, sr.first_passage(n=4, rho=9, target=1, seed=i, **p)) for i, p in enumerate(points)]
    write_dataset(stack_jobs(jobs, Parameters.sweep_labels(points[0])), tmp_path / "study.nc")
    study = read_dataset(tmp_path / "study.nc")
    assert study["passage_time"].dims == ("runs", "scheme", "run")
    assert study["runs"].values.tolist() == [3, 5]
    for point, job in split_jobs(study):
        original = jobs[points.index(point)][1]
        np.testing.assert_array_equal(job["passage_time"], original["passage_time"])
        assert sr.rerun(job).equals(original)


def test_a_variable_that_only_some_jobs_have_is_kept():
    points = [{"scheme": scheme} for scheme in ("extrinsic", "cooperative")]
    jobs = [(point, sr.simulate(n=4, rho=9, times=1, seed=1, **point)) for point in points]
    contraction = stack_jobs(jobs, Parameters.sweep_labels(points[0]))["contraction"]
    assert contraction.sel(scheme="cooperative") == jobs[1][1]["contraction"]
    assert contraction.sel(scheme="extrinsic").isnull().all()


def test_text_stays_text_in_a_spreadsheet(tmp_path):
    table = pd.DataFrame({"=name": ["=1+1", "@x", "-a", "plain"], "value": [-1.5, 0, 1, np.nan]})
    write_table(table, tmp_path / "t.csv", tmp_path / "t.md")
    lines = ["'=name,value", "'=1+1,-1.5", "'@x,0.0", "'-a,1.0", "plain,"]
    assert (tmp_path / "t.csv").read_text().splitlines() == lines


@given(st.text())
def test_no_text_breaks_a_markdown_row(text):
    lines = as_markdown(pd.DataFrame({"a": [text], "b": [1]})).splitlines()
    assert len(lines) == 3
    bare = lines[2].replace("\\\\", "").replace("\\|", "").replace("\\<", "")
    assert bare.count("|") == 3 and "<" not in bare


@pytest.mark.parametrize("code", [errno.EACCES, errno.EIO, errno.ESTALE])
def test_a_file_that_cannot_be_read_is_not_called_damaged(tmp_path, monkeypatch, code):
    (tmp_path / "data").mkdir()
    (path := tmp_path / "data/a.nc").write_bytes(b"what HDF5 cannot open")

    def fail(_):
        raise OSError(code, os.strerror(code))

    monkeypatch.setattr(Path, "read_bytes", fail)
    with pytest.raises(sr.InputError, match=f"cannot be read: {os.strerror(code)}"):
        set_damaged_aside(tmp_path)
    assert path.exists()


def test_a_file_that_is_half_written_by_another_program_is_left_alone(tmp_path):
    (tmp_path / "data").mkdir()
    with (tmp_path / "data/a.nc").open("wb") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        with pytest.raises(sr.InputError, match="being written"):
            set_damaged_aside(tmp_path)
    (tmp_path / "data/a.nc.damaged").write_text("an earlier one")
    assert [path.name for path in set_damaged_aside(tmp_path).values()] == ["a.nc.damaged-2"]


@given(st.integers(0, 3 * 2**16))
def test_a_fingerprint_is_found_anywhere_in_a_file(tmp_path_factory, offset):
    path, mark = tmp_path_factory.getbasetemp() / "marked", "selfreset-fingerprint:" + "0a" * 16
    for place in (offset, 2**16 - offset % 60):
        path.write_bytes(bytes(place) + mark.encode() + b"ff")
        assert stored_in(path) == mark


def test_a_result_with_a_drawn_seed_fits_classic_netcdf(tmp_path):
    result = sr.simulate(n=10, rho=8, times=[1])
    result.to_netcdf(tmp_path / "x.nc", engine="scipy")
    assert sr.rerun(xr.load_dataset(tmp_path / "x.nc")).equals(result)
