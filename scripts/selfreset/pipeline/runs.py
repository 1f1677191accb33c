"""Ties each job to the run that started it, so that a job left behind can harm no result.

A run keeps a record in ``.snakemake/runs``: its host and process, then each file that it has set
out to make. Its jobs get the record's name through the environment. A later run removes the record
if its run is over, or if it is about to make one of those files. From then on the earlier run is
*superseded*: its jobs end, wherever they are, and write and delete nothing more.
"""

import atexit
import json
import os
import signal
import socket
import sys
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache
from pathlib import Path

import psutil

from selfreset.storage import atomic

RUN = "SELFRESET_RUN"  # the name of the run's record
PARENT = "SELFRESET_PARENT"  # the id of the process to end with
_CLOSED = "closed"  # the last line of a run that was not killed
_SUPERSEDED = "A later run has taken over in this folder, so this one stops and writes nothing."
_POLL_SECONDS = 0.5
_SECONDS_TO_SAVE = 60
_CLOCK_SLACK = 60  # seconds; a process's start time shifts when the clock is set


def _folder() -> Path:
    return Path(".snakemake", "runs").absolute()


def _is_superseded(record: Path) -> bool:
    """A node that does not share the record's folder cannot know, and goes on."""
    try:
        record.open().close()  # on NFS, only opening is sure to ask the server
    except OSError as error:
        return isinstance(error, FileNotFoundError) and record.parent.is_dir()
    return False


def _is_alive(pid: int, started_by: float) -> bool:
    try:
        process = psutil.Process(pid)
        is_same = process.create_time() <= started_by + _CLOCK_SLACK  # ids are used again
        return bool(is_same and process.status() != psutil.STATUS_ZOMBIE)
    except psutil.Error as error:
        return isinstance(error, psutil.AccessDenied)


def _when_abandoned(end: Callable[[], None], also: Callable[[], bool] = bool) -> None:
    if not (parent := os.environ.get(PARENT)):
        return
    now = time.time()

    def watch() -> None:
        while _is_alive(int(parent), now) and not also():
            time.sleep(_POLL_SECONDS)
        end()

    threading.Thread(target=watch, daemon=True).start()


def end_with_run() -> None:
    """Make this job, or worker, end once its Snakemake is gone or its run is superseded."""
    if not os.environ.get(RUN):
        return  # it was started by hand
    record = _folder() / os.environ[RUN]

    def refuse_to_write() -> None:
        if _is_superseded(record):
            sys.exit(f"error: {_SUPERSEDED}")

    def end() -> None:
        os.kill(os.getpid(), signal.SIGTERM)  # a simulation then saves its state, if it still may
        time.sleep(_SECONDS_TO_SAVE)
        os._exit(1)

    atomic.CHECKS.append(refuse_to_write)
    _when_abandoned(end, also=lambda: _is_superseded(record))


class _Earlier:
    """The record of another run."""

    def __init__(self, path: Path) -> None:
        self._path = path
        head, *lines = path.read_text("utf-8", errors="replace").splitlines()
        self._host, self._pid, started = json.loads(head)
        self._was_closed = _CLOSED in lines[-1:]
        self.files = set(lines) - {_CLOSED}
        # That a run on another host is over, we know only if it said so.
        is_here = self._host == socket.gethostname()
        self.is_over = self._was_closed or (is_here and not _is_alive(self._pid, started))

    def supersede(self) -> None:
        self._path.unlink(missing_ok=True)
        if not self._was_closed:
            print(
                f"An earlier run (process {self._pid} on {self._host}) did not end properly. "
                "Any job that it left will stop, and write nothing more.",
                file=sys.stderr,
            )
        # A job that has just passed its check then has nothing left to rename.
        atomic.remove_drafts(map(Path, self.files))


def _earlier_runs() -> list[_Earlier]:
    found = []
    for path in _folder().glob("*"):
        with suppress(FileNotFoundError, ValueError):  # another run is removing or making it
            found.append(_Earlier(path))
    return found


def supersede_all() -> None:
    for run in _earlier_runs():
        run.supersede()


class Guard:
    """For one Snakemake process: the run's own, or that of a job on a cluster."""

    def __init__(self, is_main: bool) -> None:
        self._has_record = not is_main and bool(os.environ.get(RUN))
        self._others: list[_Earlier] = []
        if is_main:
            _when_abandoned(lambda: os._exit(1))  # by `selfreset reproduce`
            os.environ[RUN] = os.urandom(8).hex()
        self._record = _folder() / os.environ.setdefault(RUN, "")
        os.environ[PARENT] = str(os.getpid())

    def stop_if_superseded(self) -> None:
        if self._has_record and _is_superseded(self._record):
            with suppress(OSError):
                print(_SUPERSEDED, file=sys.stderr, flush=True)
            os._exit(1)

    def claim(self, outputs: Iterable[str]) -> None:
        """Only a run that holds Snakemake's lock may, so that a refused run changes nothing."""
        files = {os.path.realpath(path) for path in outputs}
        if not self._has_record:
            self._others = _earlier_runs()
            self._note([])
            self._has_record = True
            atexit.register(self._close)
        for run in [run for run in self._others if run.is_over or files & run.files]:
            self._others.remove(run)
            run.supersede()
        self._note(files)

    def _close(self) -> None:
        """The record stays, since jobs that were just cancelled may still be saving their state."""
        with suppress(OSError):
            if self._record.exists():
                self._note([_CLOSED])

    def _note(self, lines: Iterable[str]) -> None:
        self._record.parent.mkdir(parents=True, exist_ok=True)
        with self._record.open("a", encoding="utf-8", errors="replace") as file:
            head = json.dumps([socket.gethostname(), os.getpid(), time.time()])
            file.writelines(f"{line}\n" for line in (lines if file.tell() else [head, *lines]))


guard = cache(Guard)  # a workflow may import ours twice, and is still one run
