"""Fails the run if a simulation missed an identity."""

from selfreset.pipeline.job import run_job  # isort: skip

from selfreset.errors import InputError
from selfreset.storage.atomic import write_text
from selfreset.storage.netcdf import read_frame


def main(checks: str, table: str, output: str) -> None:
    passed = read_frame(checks)["passed"]
    if not passed.all():
        failed = f"{(~passed).sum()} of {len(passed)} checks against exact results failed"
        raise InputError(f"{failed}, which points to a bug in a simulation; see {table}")
    write_text(f"{len(passed)} checks passed\n", output)


run_job(main)
