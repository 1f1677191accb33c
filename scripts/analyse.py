"""Runs one analysis, and writes its result and its table."""

from selfreset.pipeline.job import run_job  # isort: skip

from importlib import import_module

from selfreset.storage.netcdf import read_datasets, write_dataset
from selfreset.storage.tables import write_table


def main(module: str, inputs: dict[str, str], output: str, table: list[str]) -> None:
    analysis = import_module(f"selfreset.analysis.{module}")
    result = analysis.analyse(**read_datasets(inputs))
    write_table(analysis.summarise(result), *table)
    write_dataset(result, output)


run_job(main)
