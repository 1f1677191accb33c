import os
import re
import shutil
import sys
import tempfile
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

import pytest
import xarray as xr

import selfreset as sr

# These figures take every kind of job but the report's; the whole preset takes minutes longer.
FIGURES = ["fig3", "fig5"]
WHOLE = os.environ.get("SELFRESET_TEST_SLURM") == "all"
# This cluster has no accounting and two CPUs, and its jobs take seconds.
LOOPBACK = (
    "--profile=workflow/profiles/slurm",
    "--slurm-status-command=squeue",
    "--slurm-init-seconds-before-status-checks=2",
    "--seconds-between-status-checks=2",
    "--cores=2",
)
LONG = """
job_minutes: 0.001
checkpoint_minutes: 0.01
studies:
  long:
    model: particles
    fixed: {n: 20000, rho: 21, times: [1500, 3000]}
    replicas: 2
"""
LONG_FILE = "results/data/jobs/long/single.nc"
# Runs its arguments, and cancels the jobs of the test's own cluster once one has saved its state.
CANCEL = """
"$@" & run=$!
until compgen -G 'results/data/jobs/long/*/*.state' || ! kill -0 $run; do sleep 0.05; done
scancel --user=root --state=running
wait $run
"""
# Kills its arguments in the middle of a job, makes that job's file here from another config, and
# waits for the queue to empty.
KILL_AND_RUN_ANEW = """
"$@" & run=$!
until compgen -G 'results/data/jobs/long/*/*.state' || ! kill -0 $run; do sleep 0.05; done
kill -9 $run
sed -i s/1e6/1/ overlay.yaml
PYTHONPATH=scripts "$1" -m selfreset resume "$0" --configfile overlay.yaml || exit
timeout 60 bash -c 'while [ "$(squeue -h)" ]; do sleep 0.2; done'
"""

needs_slurm = pytest.mark.skipif(
    not os.environ.get("SELFRESET_TEST_SLURM"),
    reason="starts SLURM daemons; as root, with slurm-wlm and munge, set SELFRESET_TEST_SLURM=1",
)


def with_preset(project, preset):
    files = f"workflow/presets/{preset}.yaml", "offline.yaml"
    return replace(project, options=("--configfile", *files))


@contextmanager
def on_slurm(project, *arguments, before=()):
    script = Path(__file__).with_name("slurm_cluster.sh")
    with (
        tempfile.TemporaryDirectory() as scratch,  # short, since it holds a socket
        Path(scratch, "console.txt").open("w") as console,
    ):
        cluster = [shutil.which("unshare"), "--net", "--mount", "bash", script, scratch]
        command = [*cluster, *before, sys.executable, "-m", "snakemake"]
        with project.start(*arguments, command=command, stdout=console) as process:
            yield project, process, Path(scratch)


@pytest.fixture(scope="session")
def cluster_run(new_checkout):
    """Starts the run, so that it goes on beside the local one."""
    project = with_preset(new_checkout(name="cluster", munich=True), "quick")
    with on_slurm(project, *([] if WHOLE else FIGURES), *LOOPBACK, "--retries=0") as run:
        yield run


@needs_slurm
def test_a_run_through_slurm_equals_the_local_one(cluster_run, quick):
    project, process, scratch = cluster_run
    assert process.wait() == 0, (scratch / "console.txt").read_text()[-6000:]
    submitted = (scratch / "completed.txt").read_text().count("JobState=COMPLETED")
    local, remote = quick.project.data("results/quick"), project.data("results/quick")
    assert {"search.nc", "fleet_demand.nc", "conclusions/claims/fig5.nc"} <= remote.keys()
    for name in local if WHOLE else remote:
        xr.testing.assert_identical(remote[name], local[name])
    assert (project.folder / "results/quick/report.html").exists() == WHOLE
    assert 1 < submitted < len(remote) / 3, "short jobs should travel in groups"


@needs_slurm
def test_a_job_that_slurm_cancels_goes_on_to_the_same_data(new_checkout):
    project = replace(new_checkout(LONG, name="cancelled"), options=("--configfile=overlay.yaml",))
    arguments, watch = (LONG_FILE, *LOOPBACK), ("bash", "-c", CANCEL, "cancel")
    with on_slurm(project, *arguments, before=watch) as (
        _,
        run,
        scratch,
    ):
        assert run.wait() == 0, (scratch / "console.txt").read_text()[-6000:]
        assert "JobState=CANCELLED" in (scratch / "completed.txt").read_text()
    logs = "".join(log.read_text() for log in project.folder.glob("results/logs/**/*.log"))
    assert any(0 < int(share) < 100 for share in re.findall(r"Going on from (\d+)%", logs))
    assert not list(project.folder.glob("results/**/*.state"))
    result = xr.load_dataset(project.folder / LONG_FILE)
    xr.testing.assert_equal(result, sr.rerun(result))


@needs_slurm
def test_a_job_that_a_killed_run_left_on_slurm_ends_and_keeps_the_newer_result(new_checkout):
    endless = LONG.replace("1500, 3000", "1e6").replace("replicas: 2", "replicas: 1")
    endless = endless.replace("rho: 21", "rho: 21, rule: 'lab:swap'")  # the node must import it
    project = replace(new_checkout(endless, name="killed"), options=("--configfile=overlay.yaml",))
    (project.folder / "lab.py").write_text("def swap(x, y, u):\n    return y, x\n")
    watch = "bash", "-c", KILL_AND_RUN_ANEW, LONG_FILE
    with on_slurm(project, LONG_FILE, *LOOPBACK, before=watch) as (_, run, scratch):
        assert run.wait() == 0, (scratch / "console.txt").read_text()[-6000:]
        assert "JobState=FAILED" in (scratch / "completed.txt").read_text()
    assert xr.load_dataset(project.folder / LONG_FILE)["time"] == [1]


def test_the_large_preset_asks_for_what_its_jobs_need(new_checkout):
    project = with_preset(new_checkout(), "large")
    console = project.run("fig2d", "--dry-run", "--cores", "8")
    job = re.search(r"rule simulate_transition:(?:\n +.*)*?=21\.parts/7-.*(?:\n +.*)*", console)[0]
    assert "threads:" not in job  # Snakemake prints it only if there are several
    assert int(re.search(r"mem_mb=(\d+)", job)[1]) > 700 + 2e7 * 24 / 1e6
    assert int(re.search(r"runtime=(\d+)", job)[1]) > 15
    assert float(re.search(r"need about (\S+) core-hours", console)[1]) > 1


@pytest.mark.parametrize("profile", ["slurm", "generic"])
def test_a_profile_plans_the_large_preset(new_checkout, profile):
    project = with_preset(new_checkout(), "large")
    jobs = project.planned("--profile", f"workflow/profiles/{profile}")
    assert jobs["simulate_transition"] > 6 * 14 and jobs["join_replicas"] > 14


MANY = """
studies:
  many:
    model: particles
    fixed: {n: 200000, times: [1000]}
    sweep: {rho: {from: 40, to: 55, count: 16}}
"""
MOCKS = dict.fromkeys(("sacct", "squeue", "scancel", "scontrol"), "") | {
    "sbatch": 'echo "$@" >> asked.txt; exit 1',
    "sinfo": "echo slurm 23.11.4",
    "sacctmgr": "echo lab",
    "sshare": "echo lab",
}


def test_a_batch_asks_for_one_core_and_the_sum_of_its_times(new_checkout, tmp_path):
    for name, script in MOCKS.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)
    variables = {"PATH": f"{tmp_path}:{os.environ['PATH']}", "USER": "tester"}
    project = replace(new_checkout(MANY), options=("--configfile=overlay.yaml",))
    each = re.findall(r"runtime=(\d+)", project.run("many", "--until=simulate_many", "--dry-run"))
    flags = "--default-resources slurm_account=lab --resources licences=3 --cores 64"
    options = *LOOPBACK[:-1], "--retries=0", *flags.split(), "--set-resource-scopes=mem_mb=local"
    replace(project, variables=variables).run("many", *options, fails=True)
    asked = (project.folder / "asked.txt").read_text()
    assert len(each) == 16
    assert re.findall(r" -t (\d+) .*?--cpus-per-task=(\d+)", asked) == [
        (str(sum(map(int, each))), "1")
    ]
