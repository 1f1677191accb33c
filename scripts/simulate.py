"""Runs one simulation of a study."""

from selfreset.pipeline.job import progress_logger, run_job  # isort: skip

from importlib import import_module
from pkgutil import resolve_name
from typing import Any

from selfreset.storage.netcdf import read_dataset, write_dataset

# The config's limits were enforced before any job started; raising them must rerun nothing.
NO_LIMITS = {"memory_gib": 1e30, "events": 1e30}


def main(
    function: str,
    keywords: dict[str, Any],
    streets: list[str],
    output: list[str],
    threads: int,
    fingerprint: str,
) -> None:
    if streets:
        # By name, so that the street code is no input of the other models' jobs.
        network = import_module("selfreset.streets.network")
        keywords["streets"] = network.Streets.from_dataset(read_dataset(streets[0]))
    simulate = resolve_name(function)
    result = simulate(**keywords, threads=threads, limits=NO_LIMITS, progress=progress_logger())
    write_dataset(result, output[0], fingerprint=fingerprint)


run_job(main, "streets")
