"""``selfreset simulate``, ``search``, ``fungi`` and ``ride``: one simulation from flags."""

import os
import re
from importlib import import_module
from itertools import count
from pathlib import Path
from typing import Any

import xarray as xr
from tqdm import tqdm

from selfreset.analysis.study import analyse
from selfreset.catalog import models, parameters_of
from selfreset.cli.parser import flag
from selfreset.errors import InputError
from selfreset.storage.netcdf import write_dataset
from selfreset.storage.tables import readable, with_error

_SUFFIXES = {"plot": (".png", ".pdf", ".svg"), "animation": (".gif",)}
_BAR = "{percentage:3.0f}%|{bar}| {elapsed} gone, {remaining} left"


def run_once(command: str, model: str, options: dict[str, Any]) -> None:
    options["output"] = options["output"] or _unused_name(command)
    _check_destinations(options)
    keywords = _keywords(model, options)
    if models()[model].needs_streets:
        files = {key: options[key] for key in ("districts", "quarter", "ways")}
        loading = import_module("selfreset.streets.loading")
        keywords["streets"] = loading.load_streets(options["streets"], **files)
        for notice in keywords["streets"].notices:
            print(notice)
        if options["animation"]:
            keywords["trajectories"] = True
    result = _simulate(model, keywords)
    write_dataset(result, options["output"])
    summary = analyse(result)
    print(*_summary_lines(summary), sep="\n")
    print(f"Wrote {options['output']} (seed {result.attrs['seed']})")
    streets = [keywords["streets"].to_dataset()] if "streets" in keywords else []
    if path := options["plot"]:
        from selfreset.plotting import pages, study  # here, since matplotlib is slow to load

        pages.save_figure(study.render_single(result, summary, *streets), [path])
        print(f"Wrote {path}")
    if (path := options.get("animation")) and (animate := models()[model].animation):
        animate(result, *streets, path)
        print(f"Wrote {path}")


def _unused_name(command: str) -> str:
    names = (f"{command}{f'-{number}' if number > 1 else ''}.nc" for number in count(1))
    return next(name for name in names if not Path(name).exists())


def _check_destinations(options: dict[str, Any]) -> None:
    """Before the run, so that a typing error does not cost its result."""
    taken = {Path(options[key]).resolve() for key in ("streets", "districts") if options.get(key)}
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
    return keywords | {"limits": {key: value for key, value in limits.items() if value}}


def _split(key: str, value: Any) -> Any:
    """``1,2,5`` is the list ``1 2 5``; ``-5,0 5,0`` is two points."""
    if not isinstance(value, list):
        return value
    if key == "times" and any(re.fullmatch(r"0,\d+", word) for word in value):
        raise InputError("--times: write a decimal point, or spaces between times")
    groups = [word.strip(",").split(",") for word in value]
    if len(groups) > 1 and all(len(group) > 1 for group in groups):
        return groups
    return [number for group in groups for number in group]


def _simulate(model: str, keywords: dict[str, Any]) -> xr.Dataset:
    with tqdm(total=1, bar_format=_BAR, leave=False, disable=None) as bar:  # only on a terminal

        def advance(share: float) -> None:
            bar.update(share - bar.n)

        try:
            result: xr.Dataset = models()[model].run(**keywords, progress=advance)
        except InputError as error:
            raise InputError(_in_terms_of_flags(str(error), model)) from None
    return result


def _in_terms_of_flags(message: str, model: str) -> str:
    message = re.sub(r"limits\.(\w+)", lambda found: flag(f"max_{found[1]}"), message)
    key, _, problem = message.partition(":")
    return f"{flag(key)}:{problem}" if key in parameters_of(model).model_fields else message


def _summary_lines(summary: xr.Dataset) -> list[str]:
    clock = summary.attrs["clock"]
    when = f" at {clock} {readable(summary['end'].item())}" if clock else ""
    lines = []
    for name in summary.attrs["observed"]:
        final, error = summary[f"final_{name}"], summary[f"final_{name}_error"]
        units = "" if final.attrs["units"] == "1" else f" {final.attrs['units']}"
        value = with_error(final.item(), error.item())
        lines.append(f"{final.attrs['long_name']}{when}: {value}{units}")
    return [*lines, f"({summary.attrs['errors']})"]
