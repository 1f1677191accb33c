"""Compares every study with the identities that hold for it, and says what they can catch."""

from selfreset.pipeline.job import Stamp, run_job  # isort: skip

from selfreset.storage.netcdf import write_frame
from selfreset.storage.tables import write_table
from selfreset.verification.sensitivity import sensitivity_table
from selfreset.verification.table import check_files, verification_table


def main(
    studies: list[str],
    streets: list[str],
    cities: dict[str, list[str]],
    output: list[str],
    fingerprint: Stamp,
) -> None:
    rows = check_files(studies, streets, cities)
    checks = verification_table(rows)
    write_table(checks, *output[1:3])
    write_table(sensitivity_table(rows), *output[3:5])
    write_frame(checks, output[0], fingerprint=fingerprint())


run_job(main, "studies", "streets")
