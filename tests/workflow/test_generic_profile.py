"""The generic profile, through the command line and against mock schedulers."""

import os
import re
import shlex
import signal
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path

import pytest

PROFILE = "workflow/profiles/generic"
STUDY = """
cities: {munich: {download: false}}
studies:
  tiny: {model: particles, fixed: {n: 100, rho: 8, times: [1]}}
"""
HURRIED = ("--seconds-between-status-checks", "0", "--max-status-checks-per-second", "20")


def add_command(folder, name, script):
    (folder / name).write_text(f"#!/bin/sh\n{script}\n")
    (folder / name).chmod(0o755)


@pytest.fixture
def commands(tmp_path, monkeypatch):
    """A folder for the scheduler's commands. Those of a real one are out of reach."""
    folder = tmp_path / "bin"
    folder.mkdir()
    for name in ("qsub", "qstat", "qacct", "qdel", "bjobs"):
        add_command(folder, name, "exit 127")
    monkeypatch.setenv("PATH", str(folder), prepend=os.pathsep)
    monkeypatch.delenv("PYTHONPATH", raising=False)
    return folder


@pytest.fixture
def scheduler(commands, tmp_path):
    def start(dialect, *names):
        (jobs := tmp_path / "jobs").mkdir()
        mock = [sys.executable, "-IS", Path(__file__).with_name("mock_scheduler.py"), jobs, dialect]
        for name in names:
            add_command(commands, name, f'exec {shlex.join(map(str, mock))} {name} "$@"')
        return jobs

    return start


def run_simulation(command, start, *options, directory="."):
    folder = start / directory
    (folder / "tiny.yaml").write_text(STUDY)
    arguments = ["tiny", "--until", "simulate_tiny", "--configfile", folder / "tiny.yaml"]
    arguments += ["--directory", directory, *options]
    done = subprocess.run(
        [*command, *arguments, *HURRIED],
        cwd=start,
        capture_output=True,
        text=True,
        timeout=300,  # a killed job that goes unnoticed would never end
    )
    assert done.returncode == 0, done.stderr[-6000:]
    assert list(folder.glob("results/data/jobs/tiny/*.nc"))
    return done.stderr


def test_a_clone_retries_a_killed_job_that_the_scheduler_forgets(new_checkout, scheduler):
    project, jobs = new_checkout(), scheduler("sge", "qsub", "qstat", "qacct")
    console = run_simulation(project.command, project.folder, f"--profile={PROFILE}/config.yaml")
    assert "Job 101 left the queue without ending" in console
    assert (jobs / "102.code").read_text() == "0"
    assert not list(project.folder.glob(".snakemake/ended/*"))


def test_a_wheel_retries_a_killed_job_with_more_memory(installed, scheduler, tmp_path, monkeypatch):
    selfreset, jobs = installed.command[0], scheduler("pbs", "qsub", "qstat")
    subprocess.run(
        [selfreset, "init", "mes calculs"], cwd=tmp_path, check=True, capture_output=True
    )
    # Snakemake does not quote the path of a job's Python, so the wheel gets one with no space.
    (tmp_path / "venv").symlink_to(selfreset.parents[1])
    reproduce = [tmp_path / "venv/bin/python", "-m", "selfreset", "reproduce"]
    monkeypatch.setenv("SNAKEMAKE_PROFILE", f"mes calculs/{PROFILE}")
    with pytest.raises(AssertionError, match=r"cannot submit jobs from .*mes études"):
        run_simulation([selfreset, "reproduce"], tmp_path, directory="mes calculs")
    assert not list(jobs.iterdir())
    run_simulation(reproduce, tmp_path, directory="mes calculs")
    first, second = map(int, re.findall(r"mem=(\d+)mb", (jobs / "requests.txt").read_text()))
    assert second == pytest.approx(2 * first, abs=2)


@pytest.fixture
def queue(commands, tmp_path):
    """A scheduler that only keeps the job's script, for the test to start when it likes."""
    add_command(commands, "qsub", f'for last; do :; done; cp "$last" "{tmp_path}/job"; echo 7.head')
    add_command(commands, "qstat", "echo job_state = Q")
    return tmp_path / "job"


def test_submitting_all_jobs_at_once_is_refused(new_checkout, queue):
    options = "--profile", PROFILE, "--immediate-submit", "--notemp"
    console = new_checkout(STUDY).run("tiny", *options, fails=True)
    assert "--immediate-submit is not supported" in console.splitlines()[-1]
    assert not queue.exists()


def test_the_jobs_of_a_killed_run_leave_a_newer_result_alone(new_checkout, queue):
    project = new_checkout(STUDY.replace("n: 100", "n: 20000").replace("[1]", "[1e6]"))
    target = "results/data/jobs/tiny/single.nc"
    with project.start(target, "--profile", PROFILE) as run:
        while not list(project.folder.glob(".snakemake/incomplete/*")) and run.poll() is None:
            time.sleep(0.05)
        run.kill()
    log = project.folder / "results/logs/simulate_tiny/single.log"
    start = partial(replace(project, options=()).start, command=["sh", queue])
    with start(start_new_session=True) as running:
        try:
            while not (log.exists() and "simulating" in log.read_text()):
                assert running.poll() is None
                time.sleep(0.05)
            os.killpg(running.pid, signal.SIGSTOP)  # as a scheduler suspends a job
            (project.folder / "overlay.yaml").write_text(STUDY)
            project.run("--unlock")
            assert "did not end properly" in project.run(target, "--rerun-incomplete")
            newer = (project.folder / target).stat()
            os.killpg(running.pid, signal.SIGCONT)
            assert "A later run has taken over" in running.communicate(timeout=60)[0]
        finally:
            with suppress(ProcessLookupError):
                os.killpg(running.pid, signal.SIGKILL)
    with start() as queued:
        assert "A later run has taken over" in queued.communicate()[0]
    assert (project.folder / target).stat().st_ctime_ns == newer.st_ctime_ns


@pytest.fixture
def status(root, commands, tmp_path):
    """What status.sh says of a job, if the scheduler's commands give these replies."""

    def ask(job, replies, exit_code=None):
        for name in {call.split()[0] for call in replies}:
            cases = [
                f"{shlex.quote(call)}) echo {shlex.quote(replies[call])};;" for call in replies
            ]
            script = f'case $(echo {name} "$@") in {" ".join(cases)} *) echo usage; exit 2;; esac'
            add_command(commands, name, script)
        if exit_code is not None:
            (tmp_path / ".snakemake/ended").mkdir(parents=True, exist_ok=True)
            (tmp_path / ".snakemake/ended/7").write_text(f"{exit_code}\n")
        command = [root / PROFILE / "status.sh", job]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
        return done.stdout.removesuffix("\n")

    return ask


PBS, HISTORY, LSF = "qstat -f 7.head", "qstat -x -f 7.head", "bjobs -noheader -o stat 7"
FINISHED = {PBS: "qstat: 7.head Job has finished, use -x or -H"}
ENDED = {"qstat -j 7": "Following jobs do not exist: \n7"}
STUCK = {"qstat -j 7": "job_number: 7\nerror reason    1: can't chdir"}
FORGOTTEN = [
    ("7.head", {PBS: "qstat: Unknown Job Id 7.head"}),
    ("7", {LSF: "Job <7> is not found"}),
    ("7", ENDED | {"qacct -j 7": "error: job id 7 not found"}),
]


@pytest.mark.parametrize(
    ("job", "replies", "state"),
    [
        ("7.head", {PBS: "    job_state = Q\n    Variable_List = A=Unknown Job Id"}, "running"),
        ("7.head", {PBS: "    job_state = E\n    Exit_status = 0"}, "running"),
        ("7.head", FINISHED | {HISTORY: "    job_state = F\n    Exit_status = 0"}, "success"),
        ("7.head", FINISHED | {HISTORY: "    job_state = F\n    Exit_status = -29"}, "failed"),
        ("7.head", FINISHED | {HISTORY: "    job_state = F"}, "failed"),
        ("7.head", {PBS: "    job_state = C\n    exit_status = 0"}, "success"),
        ("7.head", {PBS: "    job_state = C\n    exit_status = 271"}, "failed"),
        ("7", {LSF: "PEND"}, "running"),
        ("7", {LSF: "SSUSP"}, "running"),
        ("7", {LSF: "DONE"}, "success"),
        ("Job <7> is submitted to queue <long24>.", {LSF: "EXIT"}, "failed"),
        ('Your job 7 ("job.3.sh") has been submitted', {"qstat -j 7": "job_number: 7"}, "running"),
        ("7", ENDED | {"qacct -j 7": "failed       0\nexit_status  137"}, "failed"),
        ("7", ENDED | {"qacct -j 7": "failed       37 : h_rt limit\nexit_status  0"}, "failed"),
        ("7", ENDED | {"qacct -j 7": "failed       0\nexit_status  0"}, "success"),
        ("7", STUCK | {"qstat": "job-ID prior\n 7 0.5 job me Eqw 01/01", "qdel 7": "ok"}, "failed"),
        ("7", STUCK | {"qstat": "job-ID prior\n 7 0.5 job me r 01/01"}, "running"),
        ("None", {LSF: "RUN"}, "failed"),
    ],
)
def test_each_schedulers_reply_is_understood(status, job, replies, state):
    assert status(job, replies) == state


@pytest.mark.parametrize(("job", "replies"), FORGOTTEN)
def test_a_forgotten_job_is_judged_by_its_own_word_which_may_come_late(status, job, replies):
    assert status(job, replies) == "running"
    assert status(job, replies, exit_code=0) == "success"
    assert status(job, replies, exit_code=1) == "failed"
    assert [status(job, replies) for _ in range(6)] == ["running"] * 5 + ["failed"]


def test_a_scheduler_that_is_away_fails_no_job(status):
    away = {PBS: "qstat: cannot connect to server head (errno=111)"}
    assert {status("7.head", away) for _ in range(8)} == {"running"}
