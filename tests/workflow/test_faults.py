"""After any fault, `selfreset resume` finishes the run with the same data."""

import os
import shutil
import signal
import time
from contextlib import suppress

import netCDF4
import psutil
import pytest
import xarray as xr

STUDY = """
studies:
  spores:
    model: fungi
    fixed: {colonies: 2000, spore_size: 6, generations: 5}
    sweep: {anastomosis: [0, 0.1, 0.2, 0.3]}
"""
TARGET = "results/data/spores.nc"
LONG = """
checkpoint_minutes: 0.01
studies: {long: {model: particles, fixed: {n: 20000, rho: 21, times: [1e6]}}}
"""


@pytest.fixture(scope="module")
def finished(new_checkout):
    project = new_checkout(STUDY)
    project.run(TARGET)
    return project, project.data("results")


@pytest.fixture
def project(finished):
    project = finished[0]
    shutil.rmtree(project.folder / "results")
    return project


def job_files(project):
    return sorted(project.folder.glob("results/data/jobs/spores/*.nc"))


def running_job(snakemake):
    """Waits for a simulation to be under way."""
    while snakemake.poll() is None:
        for child in psutil.Process(snakemake.pid).children(recursive=True):
            try:
                if child.cmdline()[1:2] and child.cmdline()[1].endswith("scripts/simulate.py"):
                    return child
            except psutil.Error:
                continue
        time.sleep(0.02)
    raise AssertionError("the run ended before a job could be caught")


def assert_resumes(project, expected):
    missing = 4 - len(job_files(project))
    console = project.run(TARGET, command=project.selfreset("resume"))
    assert console.count("localrule simulate_spores:") == missing
    data = project.data("results")
    assert data.keys() == expected.keys()
    for name in data:
        xr.testing.assert_identical(data[name], expected[name])
    assert not list(project.folder.glob("results/**/.*.partial"))


def test_a_truncated_file_is_named_and_then_made_anew(finished):
    project, expected = finished
    project.run(TARGET)
    victim = job_files(project)[1]
    victim.write_bytes(victim.read_bytes()[:-3000])
    size = victim.stat().st_size
    (project.folder / TARGET).unlink()

    console = project.run(TARGET, fails=True)
    assert f"{victim.name} is damaged" in console and "selfreset resume" in console
    assert "results/logs/aggregate_study/spores.log" in console
    assert "Traceback" in (project.folder / "results/logs/aggregate_study/spores.log").read_text()

    assert (
        project.jobs_in(project.run(TARGET, command=project.selfreset("resume")))["simulate_spores"]
        == 1
    )
    assert victim.with_suffix(".nc.damaged").stat().st_size == size
    xr.testing.assert_identical(project.data("results")["spores.nc"], expected["spores.nc"])


def test_a_result_that_is_open_or_garbled_is_never_deleted(finished):
    project = finished[0]
    project.run(TARGET)
    victim = job_files(project)[0]
    with netCDF4.Dataset(victim, "a"):
        assert not any(
            "simulate" in rule
            for rule in project.jobs_in(project.run(TARGET, command=project.selfreset("resume")))
        )
    victim.write_bytes(b"no longer NetCDF")
    assert f"{victim.name} is damaged" in project.run(TARGET, fails=True)
    assert victim.read_bytes() == b"no longer NetCDF"


def test_killing_a_job(project, finished):
    with project.start(TARGET) as snakemake:
        running_job(snakemake).kill()
        console = snakemake.communicate()[0]
    assert snakemake.returncode and "results/logs/simulate_spores/" in console
    assert_resumes(project, finished[1])


def test_killing_the_whole_run(project, finished):
    with project.start(TARGET, start_new_session=True) as snakemake:
        while not job_files(project) and snakemake.poll() is None:
            time.sleep(0.01)
        os.killpg(snakemake.pid, signal.SIGKILL)
    assert not (project.folder / TARGET).exists()
    assert_resumes(project, finished[1])


def test_a_long_job_ends_with_its_run_and_saves_its_state(new_checkout):
    project, target = new_checkout(LONG), "results/data/jobs/long/single.nc"
    with project.start(target, command=project.selfreset("reproduce")) as run:
        job = running_job(run)
        while not list(project.folder.glob("results/**/*.state")) and run.poll() is None:
            time.sleep(0.1)
        assert "still going" in project.run(target, command=project.selfreset("resume"), fails=True)
        run.kill()
        try:
            run.communicate(timeout=30)  # the pipe closes when the last process of the run ends
        finally:
            with suppress(psutil.NoSuchProcess):
                job.kill()
    log = project.folder / "results/logs/simulate_long/single.log"
    assert "Saved at" in log.read_text() and not (project.folder / target).exists()

    (project.folder / "overlay.yaml").write_text(LONG.replace("1e6", "1"))
    console = project.run(target, command=project.selfreset("resume"))
    assert "did not end properly" in console
    assert project.data("results")["jobs/long/single.nc"]["time"] == [1]


def test_a_bad_config_stops_the_run_with_one_line(project):
    bad = "studies={spores: {sweep: {anastomosis: 25}}}"
    console = project.run(TARGET, "--config", bad, fails=True)
    assert console.splitlines()[-1] == (
        "Invalid config: studies.spores.sweep.anastomosis: "
        "must be a probability from 0 to 1, such as 0.25 or 25% (got '25')"
    )
    assert "Traceback" not in console
    assert not (project.folder / "results").exists()
    (project.folder / "results").mkdir()
