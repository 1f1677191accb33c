"""Compares every study with the identities that hold for it."""

from selfreset.pipeline.job import run_job  # isort: skip

from selfreset.storage.netcdf import read_dataset, write_frame
from selfreset.storage.tables import write_table
from selfreset.verification.table import check_study, verification_table


def main(studies: list[tuple[str, str, str | None]], output: str, table: list[str]) -> None:
    checks = verification_table(
        row
        for name, study, streets in studies
        for row in check_study(
            name, read_dataset(study), read_dataset(streets) if streets else None
        )
    )
    write_table(checks, *table)
    write_frame(checks, output)


run_job(main)
