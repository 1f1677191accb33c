"""Tidies up after a killed run, a full disk or a damaged file."""

import base64
import contextlib
import json
import os
from pathlib import Path

import psutil

from selfreset.errors import InputError
from selfreset.pipeline.layout import Layout
from selfreset.pipeline.plan import Plan
from selfreset.storage.atomic import PARTIAL_SUFFIX
from selfreset.storage.netcdf import DamagedFileError, read_dataset

_INCOMPLETE = Path(".snakemake/incomplete")


def refuse_if_running() -> None:
    """A lock may be broken only if its owner is dead. This sees the runs on this host."""
    own = {os.getpid(), *(parent.pid for parent in psutil.Process().parents())}
    for process in psutil.process_iter(["cmdline", "cwd"]):
        words = [Path(word).name for word in (process.info["cmdline"] or [])[:3]]
        here = process.info["cwd"] == str(Path.cwd())
        if (
            here
            and process.pid not in own
            and "snakemake" in words
            and "python" in words[0].lower()
        ):
            raise InputError(f"a run is still going in this folder (process {process.pid})")


def discard_damaged(layout: Layout) -> list[Path]:
    """Delete half-written files, and return the NetCDF files that were deleted as unreadable."""
    for scratch in Path(layout.outdir).rglob(f".*{PARTIAL_SUFFIX}"):
        scratch.unlink(missing_ok=True)
    damaged = []
    for path in sorted(Path(layout.outdir, "data").rglob("*.nc")):
        try:
            read_dataset(path)
        except DamagedFileError:
            path.unlink()
            damaged.append(path)
    return damaged


def finished_unnoticed(plan: Plan) -> dict[str, str]:
    """The file and study of each simulation that ended well after Snakemake had died."""
    marked = set()
    for mark in filter(Path.is_file, _INCOMPLETE.rglob("*")):
        # Snakemake names a mark by its file's path in base64, split over @folders if long.
        encoded = "".join(part.lstrip("@") for part in mark.relative_to(_INCOMPLETE).parts)
        with contextlib.suppress(ValueError):
            marked.add(base64.urlsafe_b64decode(encoded).decode())
    return {
        path: study
        for study, jobs in plan.config.jobs.items()
        for job in jobs
        if (path := plan.layout.job(study, job.name)) in marked
        and Path(path).exists()
        and _is_current(Path(path), plan, study, job.name)
    }


def _is_current(path: Path, plan: Plan, study: str, point: str) -> bool:
    task = plan.simulations.simulate(study, point)
    sources = [*task.code_files(), *map(Path, task.data)]
    if not all(each.exists() and each.stat().st_mtime <= path.stat().st_mtime for each in sources):
        return False
    # The seed is a hash of all the job's parameters.
    stored = json.loads(read_dataset(path).attrs["parameters"])
    return bool(stored["seed"] == task.arguments["keywords"]["seed"])
