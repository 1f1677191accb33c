import os
import re
import shutil
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

import pytest
import xarray as xr

# These figures take every kind of job but the report's; the whole preset takes minutes longer.
FIGURES = ["fig3", "fig5"]
WHOLE = os.environ.get("SELFRESET_TEST_SLURM") == "all"
# This cluster has no accounting and two CPUs, and its jobs take seconds.
LOOPBACK = (
    "--slurm-status-command=squeue",
    "--slurm-init-seconds-before-status-checks=2",
    "--seconds-between-status-checks=2",
    "--cores=2",
    "--retries=0",
    "--omit-from=draw_panel",  # the whole figures draw the same panels
)


def with_preset(project, preset):
    files = f"workflow/presets/{preset}.yaml", "offline.yaml"
    return replace(project, options=("--configfile", *files))


@pytest.fixture(scope="session")
def cluster_run(new_checkout):
    """Starts the run, so that it goes on beside the local one."""
    project = with_preset(new_checkout(name="cluster", munich=True), "quick")
    script = Path(__file__).with_name("slurm_cluster.sh")
    arguments = *([] if WHOLE else FIGURES), "--profile", "workflow/profiles/slurm", *LOOPBACK
    with (
        tempfile.TemporaryDirectory() as scratch,  # short, since it holds a socket
        Path(scratch, "console.txt").open("w") as console,
    ):
        cluster = [shutil.which("unshare"), "--net", "--mount", "bash", script, scratch]
        command = [*cluster, sys.executable, "-m", "snakemake"]
        with project.start(*arguments, command=command, stdout=console) as process:
            yield project, process, Path(scratch)


@pytest.mark.skipif(
    not os.environ.get("SELFRESET_TEST_SLURM"),
    reason="starts SLURM daemons; as root, with slurm-wlm and munge, set SELFRESET_TEST_SLURM=1",
)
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


def test_the_large_preset_asks_for_what_its_jobs_need(new_checkout):
    project = with_preset(new_checkout(), "large")
    console = project.run("fig2d", "--dry-run", "--cores", "8")
    job = re.search(r"rule simulate_transition:(?:\n +.*)*?rho=21\.nc(?:\n +.*)*", console)[0]
    assert int(re.search(r"threads: (\d+)", job)[1]) == 8
    assert int(re.search(r"mem_mb=(\d+)", job)[1]) > 8 * 2e7 * 16 / 1e6
    assert int(re.search(r"runtime=(\d+)", job)[1]) > 30


@pytest.mark.parametrize("profile", ["slurm", "generic"])
def test_a_profile_plans_the_large_preset(new_checkout, profile):
    project = with_preset(new_checkout(), "large")
    jobs = project.planned("--profile", f"workflow/profiles/{profile}")
    assert jobs["simulate_transition"] >= 14
