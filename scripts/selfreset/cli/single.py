"""``selfreset simulate``, ``search``, ``fungi`` and ``ride``: one simulation from flags."""

import hashlib
import json
import os
import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from importlib import import_module
from itertools import chain, count, groupby
from pathlib import Path
from typing import Any

import xarray as xr
from pydantic import TypeAdapter
from tqdm import tqdm

import selfreset
from selfreset.analysis.study import analyse, entries
from selfreset.cli.parser import RANGES, flag
from selfreset.deferred import dotted
from selfreset.errors import InputError
from selfreset.named_code import named_in
from selfreset.parameters.values import Positive, read_list
from selfreset.pipeline.fingerprint import checksum
from selfreset.registry import models, parameters_of
from selfreset.runtime.checkpoint import STATE_SUFFIX, Checkpoint
from selfreset.sources.ours import our_digest
from selfreset.storage.netcdf import read_dataset, write_dataset
from selfreset.storage.tables import readable, with_error

_SUFFIXES = {"plot": (".png", ".pdf", ".svg"), "animation": (".gif",), "page": (".html",)}


def run_once(command: str, model: str, options: dict[str, Any]) -> None:
    named = Path(options["output"] or command)
    inputs = "streets", "districts", *parameters_of(model).input_files
    _check_destinations(options | {"output": options["output"] or _unused_name(command)}, inputs)
    keywords = _keywords(model, options)
    if models()[model].needs_streets:
        files = {key: options[key] for key in ("districts", "quarter", "ways")}
        loading = import_module("selfreset.streets.loading")
        keywords["streets"] = loading.load_streets(options["streets"], **files)
        for notice in keywords["streets"].notices:
            print(notice)
    run = models()[model].run
    if earlier := options.get("continue"):
        run = _continuation(model, earlier, keywords, animated=bool(options["animation"]))
    elif options.get("animation"):
        _prepare_animation(models()[model].animation_needs, keywords)
    with _resumable(model, keywords, named, earlier, options["checkpoint_minutes"]) as seed:
        result = _simulate(run, seed | keywords)
        if output := options["output"]:
            write_dataset(result, output)
        else:
            output = _write_under_a_new_name(result, command)
    if notices := result.attrs.get("notices"):
        print(notices)
    streets = [keywords["streets"].to_dataset()] if "streets" in keywords else []
    if streets:
        size_notice = import_module("selfreset.streets.size").size_notice
        if too_small := size_notice(keywords["streets"], json.loads(result.attrs["parameters"])):
            print(too_small)
    summary = analyse(result, *streets)
    answer = models()[model].answer
    print(answer(result) if answer else "\n".join(_summary_lines(summary)))
    print(f"Wrote {output} (seed {result.attrs['seed']})")
    if path := options["plot"]:
        from selfreset.plotting import pages, study  # here, since matplotlib is slow to load

        pages.save_figure(study.render_single(result, summary, *streets), [path])
        print(f"Wrote {path}")
    if (path := options.get("animation")) and (animate := models()[model].animation):
        animate(result, *streets, path)
        print(f"Wrote {path}")
    if (path := options.get("page")) and (write_page := models()[model].page):
        write_page(result, path)
        print(f"Wrote {path}")


@contextmanager
def _resumable(
    model: str, keywords: dict[str, Any], output: Path, earlier: str | None, minutes: str
) -> Iterator[dict[str, int]]:
    """Save the run beside its output, under a name that only the same command arrives at.

    Yields the seed of the saved run, as a keyword, for a command that names none.
    """
    try:
        interval = TypeAdapter(Positive).validate_python(minutes)
    except ValueError:
        raise InputError(f"--checkpoint-minutes: must be above 0 (got {minutes!r})") from None
    deciding = {key: keywords[key] for key in keywords.keys() - {"threads", "limits", "streets"}}
    inputs = [getattr(keywords.get("streets"), "checksum", ""), earlier and checksum(Path(earlier))]
    files = [Path(keywords.get(key, "")).expanduser() for key in parameters_of(model).input_files]
    inputs += [checksum(file) for file in files if file.is_file()]
    command = json.dumps([model, deciding, inputs], sort_keys=True)
    mark = hashlib.sha256(command.encode()).hexdigest()[:8]
    path = output.with_name(f"{output.stem[:100]}-{mark}{STATE_SUFFIX}")
    engine = dotted(models()[model].run).partition(":")[0]
    module = "selfreset.runtime.repeat" if earlier else engine
    code = our_digest(engine, module, *named_in(deciding))
    say = partial(tqdm.write, file=sys.stderr)  # above the bar, if there is one
    try:
        with Checkpoint(path, command + code, interval, say) as saved:
            # A continuation's noise follows from its file.
            yield {} if earlier or saved.seed is None else {"seed": saved.seed}
    except KeyboardInterrupt:
        if path.exists():
            say("Run the same command again to go on from there.")
        raise


def _continuation(
    model: str, path: str, keywords: dict[str, Any], animated: bool
) -> Callable[..., xr.Dataset]:
    allowed = {"times", "seed", "threads", "limits", *parameters_of(model).roles()}
    for key in sorted(keywords.keys() & parameters_of(model).model_fields.keys() - allowed):
        raise InputError(f"{flag(key)}: --continue keeps the parameters of its file")
    if "times" not in keywords:
        raise InputError("--times: is required, and says how far to continue")
    earlier = read_dataset(path)
    if animated and not {"snapshot", "trajectory"}.intersection(earlier):
        raise InputError(f"--animation: {path} was made without --snapshots")
    return partial(selfreset.extend, earlier)


def _prepare_animation(needs: str, keywords: dict[str, Any]) -> None:
    if not keywords.setdefault(needs, True):
        raise InputError(f"--animation: needs {flag(needs)}, which is switched off")
    if "times" in keywords and len(keywords["times"]) < 2:
        raise InputError("--animation: needs several --times, such as 0:10:101")


def _unused_name(command: str) -> str:
    names = (f"{command}{f'-{number}' if number > 1 else ''}.nc" for number in count(1))
    return next(name for name in names if not os.path.lexists(name))


def _write_under_a_new_name(result: xr.Dataset, command: str) -> str:
    """Another command may want the same name, so it is taken by creating an empty file."""
    while True:
        with suppress(FileExistsError):
            (path := Path(_unused_name(command))).touch(exist_ok=False)
            break
    try:
        write_dataset(result, path)
    except BaseException:
        path.unlink()
        raise
    return str(path)


def _check_destinations(options: dict[str, Any], inputs: tuple[str, ...]) -> None:
    """Before the run, so that a typing error does not cost its result."""
    taken = {Path(options[key]).resolve() for key in inputs if options.get(key)}
    for key in filter(options.get, ("output", *_SUFFIXES)):
        path = Path(options[key]).resolve()
        folder = next(parent for parent in path.parents if parent.exists())
        if key in _SUFFIXES and path.suffix.lower() not in _SUFFIXES[key]:
            raise InputError(f"{flag(key)}: the name must end in {' or '.join(_SUFFIXES[key])}")
        if path in taken:
            raise InputError(f"{flag(key)}: another flag names {options[key]} too")
        is_special = path.exists() and not path.is_file()
        if is_special or not folder.is_dir() or not os.access(folder, os.W_OK):
            raise InputError(f"{flag(key)}: cannot write the file {options[key]}")
        taken.add(path)


def _keywords(model: str, options: dict[str, Any]) -> dict[str, Any]:
    fields = parameters_of(model).model_fields
    keywords = {key: _split(key, value) for key, value in options.items() if key in fields}
    start = keywords.get("start", [])
    if len(start) > 1 and keywords.get("dim") == str(len(start)) and isinstance(start[0], str):
        keywords["start"] = [start]  # one point in space, not several on a line
    limits = {"memory_gib": options["max_memory_gib"], "events": options["max_events"]}
    return (
        keywords
        | options["own"]
        | {"limits": {key: value for key, value in limits.items() if value}}
    )


def _split(key: str, value: Any) -> Any:
    """``1,2,5`` is the list ``1 2 5``; ``-5,0 5,0`` is two points."""
    if not isinstance(value, list):
        return value
    if key == "times" and any(re.fullmatch(r"0,\d+", word) for word in value):
        raise InputError("--times: write a decimal point, or spaces between times")
    groups = [word.strip(",").split(",") for word in value]
    if key in RANGES:
        parts = [_range(key, part) if ":" in part else [part] for group in groups for part in group]
        # Where one range ends the next may begin.
        return (
            [number for number, _ in groupby(chain(*parts))]
            if ":" in "".join(value)
            else list(chain(*parts))
        )
    if len(groups) > 1 and all(len(group) > 1 for group in groups):
        return groups
    return [number for group in groups for number in group]


def _range(key: str, text: str) -> list[float]:
    try:
        return read_list(
            dict(zip(("from", "to", "count", "spacing"), text.split(":"), strict=False))
            if text.count(":") <= 3
            else {}
        )
    except ValueError as error:
        cause = str(error) if text.count(":") in (2, 3) else "is no range"
        example = "FROM:TO:COUNT, such as 0:10:101 or 0.1:100:31:log"
        raise InputError(f"{flag(key)}: {text} {cause}; write {example}") from None


def _simulate(run: Callable[..., xr.Dataset], keywords: dict[str, Any]) -> xr.Dataset:
    try:
        return run(**keywords, progress=sys.stderr.isatty() or None)
    except InputError as error:
        raise InputError(_in_terms_of_flags(str(error))) from None


def _in_terms_of_flags(message: str) -> str:
    message = re.sub(r"limits\.(\w+)", lambda found: flag(f"max_{found[1]}"), message)
    message = re.sub(r"sr\.rerun\(result, keep_positions=True\)", "--keep-positions", message)
    message = re.sub(r"again as (\w+)=(\[…\])?", r"again with --\1", message)
    key, colon, problem = message.partition(": ")
    return f"{flag(key)}: {problem}" if colon and key.isidentifier() else message


def _summary_lines(summary: xr.Dataset) -> list[str]:
    clock = summary.attrs["clock"]
    when = f" at {clock} {readable(summary['end'].item())}" if clock else ""
    lines = []
    for name in summary.attrs["observed"]:
        finals = [summary[f"final_{name}{suffix}"] for suffix in ("", "_error", "_theory")]
        title, units = finals[0].attrs["long_name"], finals[0].attrs["units"]
        units = "" if units == "1" else f" {units}"
        if not entries(summary, name):
            lines.append(f"{title}: an array of {finals[0].size} numbers, in the file")
        for index in entries(summary, name).values():
            final, error, theory = (each.isel(index) for each in finals)
            value = with_error(final.item(), error.item() * (error > 1e-12 * abs(final)).item())
            lines.append(f"{title}{list(index.values()) or ''}{when}: {value}{units}")
            if theory.notnull():
                method = theory.attrs["method"]
                lines.append(f"  theory ({method}): {readable(theory.item())}{units}")
    return [*lines, f"({summary.attrs['errors']})"]
