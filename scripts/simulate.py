"""Runs one simulation of a study."""

from selfreset.pipeline.job import progress_logger, run_job  # isort: skip

from importlib import import_module
from typing import Any

from selfreset.parameters.registry import function_of
from selfreset.storage.netcdf import read_dataset, write_dataset

# The config's limits were enforced before any job started; raising them must rerun nothing.
NO_LIMITS = {"memory_gib": 1e30, "events": 1e30}


def main(model: str, keywords: dict[str, Any], streets: str | None, output: str) -> None:
    if streets:
        # By name, so that the street code is no input of the other models' jobs.
        network = import_module("selfreset.streets.network")
        keywords["streets"] = network.Streets.from_dataset(read_dataset(streets))
    result = function_of(model)(**keywords, limits=NO_LIMITS, progress=progress_logger())
    write_dataset(result, output)


run_job(main)
