"""Runs one analysis, and writes its result and its table."""

from selfreset.pipeline.job import Stamp, run_job  # isort: skip

from selfreset.named_code import code_named
from selfreset.storage.netcdf import read_dataset, write_dataset
from selfreset.storage.tables import write_table


def main(
    analyse: str, tabulate: str, data: list[str], output: list[str], fingerprint: Stamp
) -> None:
    result = code_named(analyse)(*map(read_dataset, data))
    write_table(code_named(tabulate)(result), *output[1:])
    write_dataset(result, output[0], fingerprint=fingerprint())


run_job(main, "data")
