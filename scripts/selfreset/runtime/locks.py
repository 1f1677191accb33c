"""A lock between processes, for work that only one of them needs to do."""

import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

_PATIENCE = 60.0  # seconds; the job that holds the lock may have been suspended
_POLL = 0.05


@contextmanager
def lock(folders: Iterable[Path], name: str, patience: float = _PATIENCE) -> Iterator[bool]:
    """Wait for a lock file in the first folder that can be written, and yield whether it is ours.

    The lock only saves work, so the caller goes on without it if it cannot be had. The system
    releases it when its process dies.
    """
    for folder in folders:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            file = (folder / name).open("ab")
        except OSError:
            continue
        with file:
            try:
                yield _acquire(file, time.monotonic() + patience)
            finally:
                with suppress(OSError):
                    (folder / name).unlink()
        return
    yield False


def _acquire(file: IO[bytes], deadline: float) -> bool:
    with suppress(ImportError, OSError):  # a system or a file system without locks
        import fcntl

        while True:
            with suppress(BlockingIOError):
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                return True
            if time.monotonic() >= deadline:
                break
            time.sleep(_POLL)
    return False
