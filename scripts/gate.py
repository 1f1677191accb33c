"""Fails the run if a simulation missed an identity."""

from selfreset.pipeline.job import Stamp, run_job  # isort: skip

from pathlib import Path

from selfreset.errors import InputError
from selfreset.storage.atomic import write_text
from selfreset.storage.netcdf import read_frame


def main(checks: list[str], report: list[str], output: list[str], fingerprint: Stamp) -> None:
    passed = read_frame(checks[0])["passed"]
    if not passed.all():
        failed = f"{(~passed).sum()} of {len(passed)} checks against exact results failed"
        table = Path(report[0]).parent / "tables" / "verification.md"
        raise InputError(f"{failed}, which points to a bug in a simulation; see {table}")
    write_text(f"{len(passed)} checks passed\n{fingerprint()}\n", output[0])


run_job(main, "checks", "report")
