"""Stacks the jobs of one study."""

from selfreset.pipeline.job import run_job  # isort: skip

from selfreset.parameters.labels import sweep_labels
from selfreset.storage.netcdf import read_dataset, write_dataset
from selfreset.storage.sweeps import Point, stack_jobs


def main(jobs: list[tuple[Point, str]], output: str) -> None:
    results = [(point, read_dataset(path)) for point, path in jobs]
    write_dataset(stack_jobs(results, sweep_labels(jobs[0][0])), output)


run_job(main)
