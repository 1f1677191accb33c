"""The folder beside a job's file, which holds its replicas while they are not all in that file.

For ``rho=21.nc`` it is ``rho=21.parts``. In it, ``0-3.nc`` holds the replicas 0 to 3, ``0-3.state``
their saved state, and ``earlier-….nc`` a former ``rho=21.nc``.
"""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from selfreset.pipeline.fingerprint import stored_in
from selfreset.sources.hashing import short_hash
from selfreset.storage.atomic import atomic_write

SUFFIX = ".parts"
EARLIER = "earlier-"


def numbers(repeats: range) -> str:
    return f"{repeats[0]}-{repeats[-1]}"


def part_name(point: str, repeats: range) -> str:
    return f"{point}{SUFFIX}/{numbers(repeats)}"


def whole_point(point: str) -> str:
    """The point that a part belongs to."""
    return point.partition(f"{SUFFIX}/")[0]


def is_part(output: Path) -> bool:
    return output.parent.suffix == SUFFIX


def folder_of(output: Path) -> Path:
    """For the file of a point, or of one of its parts."""
    return output.parent if is_part(output) else output.with_suffix(SUFFIX)


def keep_earlier(file: Path, output: Path) -> None:
    """Put ``file`` where the job of ``output`` finds it, since Snakemake deletes its outputs."""
    if not (file.is_file() and (fingerprint := stored_in(file))):
        return
    kept = folder_of(output) / f"{EARLIER}{short_hash(fingerprint)}.nc"
    if kept.exists():
        return
    kept.parent.mkdir(parents=True, exist_ok=True)
    try:
        os.link(file.resolve(), kept)
    except OSError:  # a file system without hard links
        with atomic_write(kept) as draft:
            shutil.copyfile(file, draft)


def forget_earlier(output: Path, but: Iterable[Path]) -> None:
    """Leave the job of ``output`` no replicas and no saved state to go on from, but these parts."""
    for pattern in "*.nc", "*.state":
        for file in set(folder_of(output).glob(pattern)).difference(but):
            file.unlink()
