"""Which earlier runs a new one supersedes."""

import json
import os
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

from selfreset.pipeline import runs


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(os, "environ", {})
    (tmp_path / ".snakemake/runs").mkdir(parents=True)
    return tmp_path / ".snakemake/runs"


def earlier(folder, name, host, pid, *lines, started=None):
    head = json.dumps([host, pid, started or time.time()])
    (folder / name).write_text("\n".join([head, os.path.realpath(f"{name}.nc"), *lines]))


def test_a_run_supersedes_those_that_are_over_or_in_its_way(folder, capsys):
    with subprocess.Popen(["true"]) as gone:
        here = socket.gethostname()
    earlier(folder, "alive", here, os.getpid())
    earlier(folder, "killed", here, gone.pid)
    earlier(folder, "same_id", here, os.getpid(), started=1)
    earlier(folder, "closed", "far", 1, "closed")
    earlier(folder, "beside", "far", 1)
    earlier(folder, "rival", "far", 1)
    (folder / "cut").write_text('["fa')
    drafts = [Path(f".{name}.nc.77.partial") for name in ("rival", "beside")]
    for draft in drafts:
        draft.touch()
    guard = runs.Guard(is_main=True)
    left = lambda: {path.name for path in folder.iterdir()} - {os.environ[runs.RUN], "cut"}  # noqa: E731

    assert len(list(folder.iterdir())) == 7
    guard.claim(["other.nc"])
    assert left() == {"alive", "beside", "rival"}
    guard.claim(["./rival.nc"])
    assert left() == {"alive", "beside"}
    assert [draft.exists() for draft in drafts] == [False, True]
    assert capsys.readouterr().err.count("did not end properly") == 3


def test_a_superseded_snakemake_ends_before_it_deletes_anything(folder, monkeypatch):
    guard = runs.Guard(is_main=True)
    guard.claim([])
    guard.stop_if_superseded()
    (folder / os.environ[runs.RUN]).unlink()
    monkeypatch.setattr(os, "_exit", sys.exit)
    with pytest.raises(SystemExit):
        guard.stop_if_superseded()
