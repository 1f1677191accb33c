"""Atomic writes: a file appears complete or not at all."""

import errno
import os
import shutil
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path

from selfreset.surroundings import ulimit

PARTIAL_SUFFIX = ".partial"
CHECKS: list[Callable[[], None]] = []  # called just before a file appears; each may raise


@contextmanager
def atomic_write(path: str | Path) -> Iterator[Path]:
    """Yield a scratch path that becomes ``path`` once the block has ended well."""
    final = Path(path)
    final.parent.mkdir(parents=True, exist_ok=True)
    scratch = final.with_name(f".{final.name}.{os.getpid()}{PARTIAL_SUFFIX}")
    try:
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        for check in CHECKS:
            check()
        scratch.replace(final)
    except (OSError, RuntimeError) as error:
        # HDF5 reports a full disk and a file-size limit as "HDF error" or "Permission denied".
        if shutil.disk_usage(final.parent).free < 2**20:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC), str(final)) from error
        is_vague = "HDF error" in str(error) or isinstance(error, PermissionError)
        too_large = getattr(error, "errno", 0) == errno.EFBIG or (is_vague and scratch.exists())
        if too_large and (most := ulimit("FSIZE")) is not None:
            problem = f"File too large; ulimit -f allows {most / 1024:,.0f} KiB"
            raise OSError(errno.EFBIG, problem, str(final)) from error
        raise
    finally:
        scratch.unlink(missing_ok=True)


def remove_drafts(files: Iterable[Path]) -> None:
    """Remove what has been written for these files, and has not yet taken their place."""
    wanted = set(files)
    for folder in {file.parent for file in wanted}:
        for scratch in folder.glob(f".*.*{PARTIAL_SUFFIX}"):
            if folder / scratch.name[1:].rsplit(".", 2)[0] in wanted:
                scratch.unlink(missing_ok=True)


def set_aside(path: Path) -> Path:
    """Rename a damaged file, so that it is out of the way and not lost."""
    names = (f"{path.name}.damaged{f'-{number}' if number > 1 else ''}" for number in count(1))
    return path.rename(next(aside for aside in map(path.with_name, names) if not aside.exists()))


def write_text(text: str, path: str | Path) -> None:
    with atomic_write(path) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="")
