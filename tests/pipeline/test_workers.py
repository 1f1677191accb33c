import json
import os
import signal
import subprocess
import sys
import time

import psutil
import pytest

from selfreset.pipeline.workers import ADDRESS, Pool

SCRIPT = """
from selfreset.pipeline.job import run_job
import os, time

def main(text, output, seconds):
    with open(output[0], "w") as file:
        file.write(str(os.getpid()))
    time.sleep(seconds)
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
def pool(scripts):
    pool = Pool(scripts)
    yield pool
    pool.close()


class Job:
    def __init__(self, scripts, address, name, text="ϱ", seconds=0):
        self.output = scripts.parent / f"{name} $x.txt"
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        command = [sys.executable, scripts / "job.py", "--output", self.output.name]
        self.process = subprocess.Popen(
            command, cwd=scripts.parent, env=os.environ | {ADDRESS: address}, text=True, **pipes
        )
        self.process.stdin.write(json.dumps({"text": text, "seconds": seconds}))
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
    first, second = (Job(scripts, pool.address, name, seconds=60) for name in "ab")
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
