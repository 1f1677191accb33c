import json
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from selfreset.pipeline import runs
from selfreset.pipeline.workers import ADDRESS, Pool

SCRIPT = """
from selfreset.pipeline.job import run_job
from selfreset.storage.atomic import write_text
import os, time

def main(text, output, waits):
    if text.startswith("import "):
        text = __import__(text.split()[1]).TEXT
    with open(output[0], "w") as file:
        file.write(str(os.getpid()))
    while waits and not os.path.exists("go"):
        time.sleep(0.01)
    write_text(text, "result.txt")
    print(1 / len(text), text)

run_job(main)
"""


@pytest.fixture
def scripts(root, tmp_path):
    folder = tmp_path / "scripts"
    (folder / "selfreset").mkdir(parents=True)
    for part in (root / "scripts/selfreset").iterdir():
        (folder / "selfreset" / part.name).symlink_to(part)
    (folder / "job.py").write_text(SCRIPT)
    return folder


@pytest.fixture
def pool(scripts, monkeypatch):
    monkeypatch.chdir(scripts.parent)
    pool = Pool(scripts)
    yield pool
    pool.close()


class Job:
    def __init__(self, scripts, address, name, text="ϱ", waits=False):
        self.output = scripts.parent / f"{name} $x.txt"
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        command = [sys.executable, scripts / "job.py", "--output", self.output.name]
        self.process = subprocess.Popen(
            command, cwd=scripts.parent, env=os.environ | {ADDRESS: address}, text=True, **pipes
        )
        self.process.stdin.write(json.dumps({"text": text, "waits": waits}))
        self.process.stdin.close()
        self.process.stdin = None

    def runs_in(self):
        while self.process.poll() is None and not (
            self.output.exists() and self.output.read_text()
        ):
            time.sleep(0.01)
        return int(self.output.read_text())

    def end(self):
        console, log = self.process.communicate()
        return self.process.returncode, console, log


def test_one_worker_does_one_job_after_another(scripts, pool):
    workers = set()
    for name in ("a", "bb"):
        job = Job(scripts, pool.address, name, text=name)
        status, console, log = job.end()
        assert (status, console) == (0, f"{1 / len(name)} {name}\n") and log.count("finished") == 1
        assert job.runs_in() != job.process.pid
        workers.add(job.runs_in())
    (worker,) = workers
    pool.close()
    assert not psutil.pid_exists(worker)


@pytest.mark.parametrize("address", ["off", "gone"])
def test_without_a_pool_a_job_does_its_own_work(scripts, address):
    job = Job(scripts, address, "a")
    assert job.end()[:2] == (0, "1.0 ϱ\n") and job.runs_in() == job.process.pid


def test_a_failure_keeps_its_cause_and_ends_the_worker(scripts, pool):
    job = Job(scripts, pool.address, "a", text="")
    status, _, log = job.end()
    assert status == 1 and "Traceback" in log and "error: ZeroDivisionError" in log
    assert not psutil.pid_exists(job.runs_in())
    assert Job(scripts, pool.address, "b").end()[0] == 0


def test_a_job_and_its_worker_end_together(scripts, pool):
    first, second = (Job(scripts, pool.address, name, waits=True) for name in "ab")
    assert first.runs_in() != second.runs_in()
    first.process.kill()
    assert "finished" not in first.end()[2]  # the log closes only when the worker has gone
    os.kill(second.runs_in(), signal.SIGKILL)
    status, _, log = second.end()
    assert status == 128 + signal.SIGKILL and "killed by signal 9" in log


def test_a_worker_retires_when_the_code_is_edited(scripts, pool):
    (before := Job(scripts, pool.address, "a")).end()
    (scripts / "selfreset/new.py").write_text("")
    (after := Job(scripts, pool.address, "b")).end()
    assert after.runs_in() != before.runs_in()


def test_a_worker_is_not_judged_by_the_memory_of_its_parent(scripts, pool):
    ballast = b"x" * 2**30  # on Linux, a child starts with its parent's peak
    first = Job(scripts, pool.address, "first")
    assert first.process.wait() == 0 and ballast
    second = Job(scripts, pool.address, "second")
    assert second.process.wait() == 0
    assert second.output.read_text() == first.output.read_text()


@pytest.mark.parametrize("module", ["mylab", "job"])  # the second is also the name of a script
def test_a_worker_that_imports_a_users_module_takes_no_other_job(scripts, pool, module):
    file, workers = scripts.parent / f"{module}.py", []
    for number, text in enumerate(["old", None, "newer"]):
        if text:
            file.write_text(f"TEXT = {text!r}")
            os.utime(file, (1e9, 1e9))  # as after `cp -p`
            time.sleep(0.02)
        job = Job(scripts, pool.address, number, text=f"import {module}")
        assert job.end()[1].split()[1] == (text or "old")
        workers.append(job.runs_in())
    assert len(set(workers)) == 3


@pytest.fixture
def record(tmp_path, monkeypatch):
    (path := tmp_path / ".snakemake/runs/first").parent.mkdir(parents=True)
    path.touch()
    monkeypatch.setenv(runs.RUN, path.name)
    return path


@pytest.mark.parametrize("in_worker", [False, True])
def test_a_job_ends_with_its_snakemake(scripts, pool, record, monkeypatch, in_worker):
    with subprocess.Popen(["sleep", "60"]) as snakemake:
        monkeypatch.setenv(runs.PARENT, str(snakemake.pid))
        job = Job(scripts, pool.address if in_worker else "off", "a", waits=True)
        job.runs_in()
        snakemake.kill()  # and it is not waited for yet, so that its id is still there
        assert job.process.wait(30) != 0
    assert "finished" not in job.end()[2]


def test_a_superseded_job_writes_nothing_even_before_it_is_stopped(scripts, record):
    job = Job(scripts, "off", "a", waits=True)
    job.runs_in()
    record.unlink()
    (scripts.parent / "go").touch()
    status, _, log = job.end()
    assert status == 1 and "A later run has taken over" in log
    assert not list(scripts.parent.glob("*result.txt*"))
