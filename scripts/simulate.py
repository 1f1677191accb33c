"""Runs one simulation of a study, or some of its replicas."""

from selfreset.pipeline.job import progress_logger, run_job  # isort: skip

from pathlib import Path
from typing import Any

from selfreset.named_code import code_named
from selfreset.pipeline.fingerprint import Ingredients, fingerprint, listed
from selfreset.pipeline.replicas import write_result
from selfreset.storage.netcdf import read_dataset


def main(
    function: str,
    schema: str,
    network: str | None,
    keywords: dict[str, Any],
    streets: list[str],
    output: list[str],
    threads: int,
    checkpoint_minutes: float,
    most_events: float,
    made_from: Ingredients,
) -> None:
    parameters = code_named(schema).checked(keywords)
    counts = parameters.repeat_keywords(parameters.repeats)
    common = {key: value for key, value in keywords.items() if key not in counts}
    series = fingerprint({key: made_from[key] for key in made_from if key not in counts})[-32:]

    # The config's limits were enforced before any job started, but a search may have no end.
    limits = {"memory_gib": 1e30, "events": most_events}

    def simulate(repeats: range) -> Any:
        given = common | parameters.repeat_keywords(repeats)
        if network:  # by name, so that the street code is no part of the other models
            given["streets"] = code_named(network).from_dataset(read_dataset(streets[0]))
        run = code_named(function)
        return run(**given, threads=threads, limits=limits, progress=progress_logger())

    path = Path(output[0])
    stamps = {"fingerprint": fingerprint(made_from), "made_from": listed(made_from)}
    try:
        write_result(simulate, parameters, path, checkpoint_minutes, series=series, **stamps)
    except KeyboardInterrupt:
        raise InterruptedError(f"the job of {path} was stopped; it can be run again") from None


run_job(main, "streets", checkpoint_minutes=10, most_events=1e30)
