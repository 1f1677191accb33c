"""Runs one simulation of a study, or some of its replicas."""

from selfreset.pipeline.job import Stamp, log, progress_logger, run_job  # isort: skip

import warnings
from pathlib import Path
from typing import Any

from selfreset.errors import IgnoredKeyword, InputError
from selfreset.named_code import code_named
from selfreset.pipeline.fingerprint import Ingredients, listed, series_of
from selfreset.pipeline.parts import is_part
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
    only_join: float,
    show_warnings: float,
    made_from: Ingredients,
    fingerprint: Stamp,
) -> None:
    parameters = code_named(schema).checked(keywords)
    counts = parameters.repeat_keywords(parameters.repeats)
    common = {key: value for key, value in keywords.items() if key not in counts}
    # The config's limits were enforced before any job started, but a search may have no end.
    limits = {"memory_gib": 1e30, "events": most_events}
    path, said = Path(output[0]), set[str]()

    def simulate(repeats: range) -> Any:
        if only_join:
            raise InputError(f"the code changed while the parts of {path} ran; run it again")
        given = common | parameters.repeat_keywords(repeats)
        if network:  # by name, so that the street code is no part of the other models
            given["streets"] = code_named(network).from_dataset(read_dataset(streets[0]))
        run = code_named(function)
        result = run(**given, threads=threads, limits=limits, progress=progress_logger())
        said.difference_update(parameters.with_repeats(repeats).cautions(result))
        return result

    def note(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
        log(f"warning: {message}")
        if category is UserWarning:
            said.add(str(message))

    stamps = {"series": series_of(made_from, counts), "made_from": listed(made_from)}
    try:
        # A study speaks of an ignored keyword once, and only if all its jobs ignore it.
        with warnings.catch_warnings(action="ignore", category=IgnoredKeyword):
            warnings.showwarning = note
            result = write_result(
                simulate, parameters, path, checkpoint_minutes, fingerprint=fingerprint, **stamps
            )
    except KeyboardInterrupt:
        raise InterruptedError(f"the job of {path} was stopped; it can be run again") from None
    if show_warnings:
        for message in [*sorted(said), *(() if is_part(path) else parameters.cautions(result))]:
            print(f"warning: {path}: {message}")


run_job(main, "streets", checkpoint_minutes=10, most_events=1e30, only_join=0, show_warnings=0)
