"""Tidies up after a killed run, a full disk or a damaged file. It deletes no result."""

import os
from pathlib import Path

import psutil

from selfreset.errors import InputError
from selfreset.storage.atomic import PARTIAL_SUFFIX, set_aside
from selfreset.storage.netcdf import DamagedFileError, read_dataset


def refuse_if_running() -> None:
    """A lock may be broken only if its owner is dead. This sees the runs on this host."""
    own = {os.getpid(), *(parent.pid for parent in psutil.Process().parents())}
    for process in psutil.process_iter(["cmdline", "cwd"]):
        command = process.info["cmdline"] or []
        words = [Path(word).name for word in command[:3]]
        is_snakemake = "snakemake" in words and "python" in words[0].lower()
        is_run = is_snakemake and "--target-jobs" not in command  # as a cluster's job has
        if is_run and process.info["cwd"] == str(Path.cwd()) and process.pid not in own:
            raise InputError(f"a run is still going in this folder (process {process.pid})")


def set_damaged_aside(outdir: Path) -> dict[Path, Path]:
    """Rename the damaged NetCDF files, and return their old and new names.

    A file that cannot be read for another reason stops this with an error, before anything moves.
    """
    damaged = []
    for path in sorted((outdir / "data").rglob("*.nc")):
        try:
            read_dataset(path)
        except DamagedFileError:
            damaged.append(path)
    for scratch in outdir.rglob(f".*{PARTIAL_SUFFIX}"):
        scratch.unlink(missing_ok=True)
    return {path: set_aside(path) for path in damaged}
