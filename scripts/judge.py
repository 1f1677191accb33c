"""Gives each claim its verdict."""

from selfreset.pipeline.job import run_job  # isort: skip

from importlib import import_module

from selfreset.claims.table import claims_table, published
from selfreset.storage.netcdf import read_datasets, write_frame
from selfreset.storage.tables import write_table


def main(groups: list[tuple[str, dict[str, str]]], output: str, table: list[str]) -> None:
    claims = claims_table(
        claim
        for name, inputs in groups
        for claim in import_module(f"selfreset.claims.{name}").judge(**read_datasets(inputs))
    )
    write_table(published(claims), *table)
    write_frame(claims, output)


run_job(main)
