"""Runs one simulation of a study, or some of its replicas."""

from selfreset.pipeline.job import progress_logger, run_job  # isort: skip

import json
from importlib import import_module
from pathlib import Path
from pkgutil import resolve_name
from typing import Any

from selfreset.pipeline.fingerprint import fingerprint as fingerprint_of
from selfreset.pipeline.replicas import write_result
from selfreset.storage.netcdf import read_dataset

# The config's limits were enforced before any job started; raising them must rerun nothing.
NO_LIMITS = {"memory_gib": 1e30, "events": 1e30}


def main(
    function: str,
    schema: str,
    keywords: dict[str, Any],
    streets: list[str],
    output: list[str],
    threads: int,
    checkpoint_minutes: float,
    fingerprint: str,
) -> None:
    parameters = resolve_name(schema).checked(keywords)
    counts = parameters.repeat_keywords(parameters.repeats)
    common = {key: value for key, value in keywords.items() if key not in counts}
    series = fingerprint_of(Path(__file__), json.dumps([function, common]), streets)[-32:]

    def simulate(repeats: range) -> Any:
        given = common | parameters.repeat_keywords(repeats)
        if streets:
            # By name, so that the street code is no input of the other models' jobs.
            network = import_module("selfreset.streets.network")
            given["streets"] = network.Streets.from_dataset(read_dataset(streets[0]))
        run = resolve_name(function)
        return run(**given, threads=threads, limits=NO_LIMITS, progress=progress_logger())

    path, stamps = Path(output[0]), {"series": series, "fingerprint": fingerprint}
    try:
        write_result(simulate, parameters, path, checkpoint_minutes, **stamps)
    except KeyboardInterrupt:
        raise InterruptedError(f"the job of {path} was stopped; it can be run again") from None


run_job(main, "streets", checkpoint_minutes=10)
