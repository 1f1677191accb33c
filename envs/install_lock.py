"""Lets one process install at a time, even on a file system that has no locks."""

import fcntl
import os
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_BEAT_SECONDS = 1.0
_BEATS_UNTIL_DEAD = 90  # NFS may show a folder's old time for a minute
_WAITING = "Waiting for another ./run that is setting up the environment."


@contextmanager
def one_at_a_time(path: Path) -> Iterator[None]:
    with path.open("w") as file:
        if _flock(file.fileno()):
            yield  # the system releases it however this process ends
        else:
            with _folder_as_lock(path.with_name(f"{path.name}.d")):
                yield


def _flock(descriptor: int) -> bool:
    """Wait for the lock. False if the file system has none, as some NFS and Lustre mounts."""
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            print(_WAITING, file=sys.stderr)
            fcntl.flock(descriptor, fcntl.LOCK_EX)
    except OSError:
        return False
    return True


@contextmanager
def _folder_as_lock(folder: Path) -> Iterator[None]:
    """Only one process can make a folder. It keeps touching it, to show that it is still alive."""
    if not _made(folder):
        print(_WAITING, file=sys.stderr)
        _wait_to_make(folder)
    done = threading.Event()

    def beat() -> None:
        while not done.wait(_BEAT_SECONDS):
            with suppress(OSError):
                os.utime(folder)

    threading.Thread(target=beat, daemon=True).start()
    try:
        yield
    finally:
        done.set()
        with suppress(FileNotFoundError):
            folder.rmdir()


def _wait_to_make(folder: Path) -> None:
    # Beats are counted rather than times compared, since the holder's host has its own clock.
    last_touch, missed = 0, 0
    while not _made(folder):
        time.sleep(_BEAT_SECONDS)
        with suppress(FileNotFoundError):
            touch = folder.stat().st_mtime_ns
            last_touch, missed = touch, missed + 1 if touch == last_touch else 0
            if missed >= _BEATS_UNTIL_DEAD:
                folder.rmdir()


def _made(folder: Path) -> bool:
    try:
        folder.mkdir()
    except FileExistsError:
        return False
    return True
