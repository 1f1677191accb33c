"""The folder beside a job's file, which holds its replicas while they are not all in that file.

For ``rho=21.nc`` it is ``rho=21.parts``. In it, ``0-3.nc`` holds the replicas 0 to 3, ``0-3.state``
their saved state, and ``earlier-….nc`` a former ``rho=21.nc``.
"""

import atexit
import os
import shutil
from contextlib import suppress
from pathlib import Path

from selfreset.pipeline.fingerprint import stored_in
from selfreset.storage.atomic import atomic_write

SUFFIX = ".parts"
EARLIER = "earlier-"


def span(repeats: range) -> str:
    return f"{repeats[0]}-{repeats[-1]}"


def part_name(point: str, repeats: range) -> str:
    return f"{point}{SUFFIX}/{span(repeats)}"


def is_part(output: Path) -> bool:
    return output.parent.suffix == SUFFIX


def folder_of(output: Path) -> Path:
    """For the file of a point, or of one of its parts."""
    return output.parent if is_part(output) else output.with_suffix(SUFFIX)


def keep_earlier(file: Path, output: Path) -> None:
    """Put ``file`` where the job of ``output`` finds it, since Snakemake deletes its outputs."""
    if not (file.is_file() and (fingerprint := stored_in(file))):
        return
    kept = folder_of(output) / f"{EARLIER}{fingerprint[-12:]}.nc"
    atexit.register(_drop_if_unused, kept.absolute(), output.absolute(), fingerprint)
    if kept.exists():
        return
    kept.parent.mkdir(parents=True, exist_ok=True)
    try:
        os.link(file, kept)
    except OSError:  # a file system without hard links
        with atomic_write(kept) as draft:
            shutil.copyfile(file, draft)


def _drop_if_unused(kept: Path, output: Path, fingerprint: str) -> None:
    """The run has ended, and has left the file as it was."""
    with suppress(OSError):
        if stored_in(output) == fingerprint:
            kept.unlink()
            kept.parent.rmdir()  # unless it holds more
