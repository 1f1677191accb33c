"""Runs short local jobs in processes that stay alive, so that each library is imported once.

Starting Python with numba, xarray or matplotlib takes longer than most of our jobs. So Snakemake
holds a `Pool`, and a script begins with `hand_over`, which passes its arguments and streams to an
idle worker and waits. Without a pool, as on a cluster or by hand, the script does the job itself.
"""

import json
import os
import resource
import runpy
import selectors
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from pathlib import Path

ADDRESS = "SELFRESET_WORKERS"  # the pool's socket, or "off"
_STREAMS = (0, 1, 2)
_MOST_BYTES = 2**30  # a worker that has needed more retires, which gives its memory back
_SECONDS_TO_STOP = 5
_ONE_THREAD = {f"{name}_NUM_THREADS": "1" for name in ("OMP", "OPENBLAS", "MKL")}
_START = f"import sys; sys.path[0] = sys.argv[1]; from {__name__} import work; work()"

_is_worker = _retires = False


def is_worker() -> bool:
    return _is_worker


def retire() -> None:
    """Make this worker take no further job."""
    global _retires
    _retires = True


def hand_over() -> None:
    """Let a worker run this script, and exit with its status. Returns if there is no pool."""
    address = os.environ.get(ADDRESS, "off")
    if address == "off":
        return
    with socket.socket(socket.AF_UNIX) as pool:
        try:
            pool.connect(address)
            _send(pool, [str(Path.cwd()), *sys.argv], list(_STREAMS))
        except OSError:
            return
        status = pool.recv(1)
    os._exit(status[0] if status else 1)


class Pool:
    """Starts a worker whenever all are busy. Snakemake decides how many jobs run at once."""

    def __init__(self, scripts: Path) -> None:
        self._scripts = scripts
        self._folder = tempfile.mkdtemp(prefix="selfreset-")  # which only this user can enter
        self._listener = socket.socket(socket.AF_UNIX)
        self._idle: list[_Worker] = []
        self._all: list[_Worker] = []
        self.address = str(Path(self._folder, "workers"))
        try:
            self._listener.bind(self.address)
            self._listener.listen(socket.SOMAXCONN)
        except OSError:  # the path is too long for a socket, or its file system has none
            self.address = "off"
        else:
            threading.Thread(target=self._accept, daemon=True).start()

    def close(self) -> None:
        with suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        self._listener.close()
        shutil.rmtree(self._folder, ignore_errors=True)
        for worker in self._all:
            worker.stop()

    def _accept(self) -> None:
        with suppress(OSError):
            while True:
                job = self._listener.accept()[0]
                threading.Thread(target=self._serve, args=[job], daemon=True).start()

    def _serve(self, job: socket.socket) -> None:
        with job, suppress(OSError, EOFError):
            command, streams = _receive(job)
            try:
                status = self._run(job, command, streams)
            finally:
                for stream in streams:
                    os.close(stream)
            job.send(bytes([status]))

    def _run(self, job: socket.socket, command: list[str], streams: list[int]) -> int:
        worker = self._ready_worker()
        _send(worker.channel, command, streams)
        with selectors.DefaultSelector() as both:
            both.register(job, selectors.EVENT_READ)  # it says no more, unless by hanging up
            both.register(worker.channel, selectors.EVENT_READ)
            cancelled = any(key.fileobj is job for key, _ in both.select())
        if not cancelled and worker.channel.recv(1):
            self._idle.append(worker)
            return 0
        # A worker ends with a job that fails, so that the next one finds nothing half done.
        if cancelled:
            worker.stop()
        code = worker.process.wait()
        if code < 0 and not cancelled:
            os.write(streams[2], f"error: the job was killed by signal {-code}.\n".encode())
        return code if code >= 0 else 128 - code

    def _ready_worker(self) -> "_Worker":
        with suppress(IndexError):
            while not (worker := self._idle.pop()).is_ready():
                worker.stop()
            return worker
        self._all.append(worker := _Worker(self._scripts))
        worker.is_ready()
        return worker


class _Worker:
    def __init__(self, scripts: Path) -> None:
        self.channel, theirs = socket.socketpair()
        with theirs:
            self.process = subprocess.Popen(
                [sys.executable, "-c", _START, str(scripts)],
                stdin=theirs.fileno(),
                env=os.environ | _ONE_THREAD | {ADDRESS: "off"},
            )

    def is_ready(self) -> bool:
        try:
            self.channel.send(b"?")
            return bool(self.channel.recv(1))
        except OSError:
            return False

    def stop(self) -> None:
        self.process.terminate()  # a simulation then saves its state
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(_SECONDS_TO_STOP)
        self.process.kill()
        self.process.wait()


def work() -> None:
    """Run one job after another, until one fails or the pool is gone."""
    global _is_worker
    _is_worker, channel, dates = True, socket.socket(fileno=os.dup(0)), _package_dates()
    nowhere = os.open(os.devnull, os.O_RDWR)
    most = max(_MOST_BYTES, _peak_bytes())  # on Linux, a process starts with its parent's peak
    with suppress(KeyboardInterrupt, EOFError, ConnectionError):
        while channel.recv(1) and not _retires:
            if _peak_bytes() > most or dates != _package_dates():
                break
            channel.send(b"!")
            (folder, *sys.argv), streams = _receive(channel)
            _adopt(streams)
            os.chdir(folder)
            try:
                runpy.run_path(sys.argv[0], run_name="__main__")
            except SystemExit as end:
                if end.code:
                    raise
            sys.stdout.flush()
            sys.stderr.flush()
            for number in _STREAMS:
                os.dup2(nowhere, number)
            channel.send(b"!")
    os._exit(1)


def _adopt(streams: list[int]) -> None:
    for stream, number, name in zip(streams, _STREAMS, ("stdin", "stdout", "stderr"), strict=True):
        os.dup2(stream, number)
        os.close(stream)
        # Opened anew, since Python remembers whether a stream was a file or a pipe.
        old, mode = getattr(sys, name), "w" if number else "r"
        text = open(number, mode, 1, old.encoding, old.errors, closefd=False)  # noqa: SIM115
        setattr(sys, name, text)


def _package_dates() -> dict[str, int]:
    """After an edit, the code in a worker's memory is no longer what a fingerprint would name."""
    folders = os.walk(Path(__file__).parents[1])
    files = (f"{top}/{name}" for top, _, names in folders for name in names if name[-3:] == ".py")
    return {file: _changed_at(file) for file in files}


def _changed_at(path: str) -> int:
    """Unlike the date of the content, this one moves when an older copy is put back."""
    try:
        return os.stat(path).st_ctime_ns  # noqa: PTH116
    except OSError:
        return 0


def _peak_bytes() -> int:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak if sys.platform == "darwin" else 1024 * peak


def _send(channel: socket.socket, words: list[str], streams: list[int]) -> None:
    socket.send_fds(channel, [b" "], streams)
    channel.sendall(json.dumps(words).encode() + b"\n")


def _receive(channel: socket.socket) -> tuple[list[str], list[int]]:
    streams = socket.recv_fds(channel, 1, len(_STREAMS))[1]
    with channel.makefile("rb") as file:
        if not (line := file.readline()).endswith(b"\n"):
            raise EOFError
    return json.loads(line), streams
