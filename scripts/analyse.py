"""Runs one analysis, and writes its result and its table."""

from selfreset.pipeline.job import run_job  # isort: skip

from pkgutil import resolve_name

from selfreset.storage.netcdf import read_dataset, write_dataset
from selfreset.storage.tables import write_table


def main(analyse: str, tabulate: str, data: list[str], output: list[str], fingerprint: str) -> None:
    result = resolve_name(analyse)(*map(read_dataset, data))
    write_table(resolve_name(tabulate)(result), *output[1:])
    write_dataset(result, output[0], fingerprint=fingerprint)


run_job(main, "data")
