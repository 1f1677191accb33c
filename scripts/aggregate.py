"""Stacks the jobs of one study."""

from selfreset.pipeline.job import Stamp, run_job  # isort: skip

from typing import Any

from selfreset.pipeline.fingerprint import refuse_two_versions
from selfreset.storage.netcdf import read_dataset, write_dataset
from selfreset.storage.sweeps import Point, stack_jobs


def main(
    jobs: list[str],
    points: list[Point],
    labels: dict[str, Any],
    output: list[str],
    fingerprint: Stamp,
) -> None:
    results = list(zip(points, map(read_dataset, jobs), strict=True))
    refuse_two_versions(result.attrs for _, result in results)
    study = stack_jobs(results, labels)
    study.attrs.pop("made_from", None)  # which tells of one job
    write_dataset(study, output[0], fingerprint=fingerprint())


run_job(main, "jobs")
