"""Raised, lowered and split replicas, and killed jobs, through Snakemake itself."""

import os
import re
import shutil
import signal
import time

import pytest
import xarray as xr

STUDIES = """
studies:
  cloud:
    model: particles
    fixed: {n: 20000, rho: 8, times: [1, 2]}
    replicas: 2
  fates:
    model: mutations
    fixed: {mutations: 100}
  long:
    model: particles
    fixed: {n: 20000, rho: 21, times: [500, 1000], keep_positions: false}
"""
SPLIT = "job_minutes=1e-9"


@pytest.fixture(scope="module")
def project(new_checkout):
    return new_checkout(STUDIES)


def make(project, outdir, replicas, *settings):
    """The study's data, and what the jobs of this run simulated."""
    shutil.rmtree(project.folder / outdir / "logs", ignore_errors=True)
    settings += f"outdir={outdir}", f"studies={{cloud: {{replicas: {replicas}}}}}"
    project.console = project.run(f"{outdir}/data/cloud.nc", "--config", *settings)
    logs = "".join(log.read_text() for log in (project.folder / outdir).rglob("*.log"))
    simulated = sorted(re.findall(r"simulating replicas (\S+)", logs))
    return xr.load_dataset(project.folder / outdir / "data/cloud.nc"), simulated


def test_no_replica_is_simulated_twice_however_the_jobs_are_cut(project):
    at_once, simulated = make(project, "once", 5)
    assert simulated == ["0-4"] and not list(project.folder.glob("once/**/*.parts"))

    assert make(project, "steps", 2)[1] == ["0-1"]
    assert make(project, "steps", 3)[1] == ["2-2"]
    split, simulated = make(project, "steps", 5, SPLIT)
    assert simulated == ["3-3", "4-4"]
    assert project.jobs_in(project.console)["simulate_cloud"] == 5
    xr.testing.assert_identical(split, at_once)

    same = SPLIT, "outdir=steps", "studies={cloud: {replicas: 5}}", "checkpoint_minutes=1"
    assert project.planned("steps/data/cloud.nc", "--config", *same) == {}

    lowered, simulated = make(project, "once", 2)
    assert simulated == [] and "now holds 2 of the 5 replicas" in project.console
    xr.testing.assert_equal(lowered, at_once.isel(replica=slice(2)))
    again, simulated = make(project, "once", 5)
    assert simulated == [] and not list(project.folder.glob("once/**/*.parts"))
    xr.testing.assert_identical(again, at_once)


def test_a_model_whose_replicas_are_jobs_keeps_its_only_one(project):
    project.run("results/data/jobs/fates/single.nc")
    project.run("results/data/fates.nc", "--config", "studies={fates: {replicas: 2}}")
    logs = sorted(project.folder.glob("results/logs/simulate_fates/replica=*.log"))
    assert ["simulating" in log.read_text() for log in logs] == [False, True]


def test_after_kill_9_a_job_goes_on_in_the_middle_of_its_replica(project):
    target, often = "results/data/jobs/long/single.nc", ("--config", "checkpoint_minutes=0.002")
    state = project.folder / "results/data/jobs/long/single.parts/0-0.state"
    with project.start(target, *often, start_new_session=True) as snakemake:
        while not state.exists() and snakemake.poll() is None:
            time.sleep(0.01)
        os.killpg(snakemake.pid, signal.SIGKILL)
    assert state.exists() and not (project.folder / target).exists()

    project.run(target, command=project.selfreset("resume"))
    log = (project.folder / "results/logs/simulate_long/single.log").read_text()
    assert "Going on from" in log and not state.parent.exists()
    project.run(target.replace("results", "straight"), "--config", "outdir=straight")
    resumed, straight = (project.data(outdir) for outdir in ("results", "straight"))
    xr.testing.assert_identical(resumed["jobs/long/single.nc"], straight["jobs/long/single.nc"])
