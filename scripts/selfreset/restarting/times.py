"""Takes measured times from numbers, a table, a search's result or a file."""

import re
import warnings
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.errors import InputError
from selfreset.storage.delimited import numbers, read_table
from selfreset.storage.netcdf import read_dataset

LARGEST_GIB = 0.25
_SPOILT = re.compile(r"\d|time.?out|timed|fail|error|crash", re.IGNORECASE)
_FLAGS = dict.fromkeys(["true", "t", "yes", "y", "censored", "wahr", "ja"], 1.0)
_FLAGS |= dict.fromkeys(["false", "f", "no", "n", "falsch", "nein"], 0.0)


class Times(NamedTuple):
    values: np.ndarray
    censored: np.ndarray
    units: str
    left_out: list[str]  # a sentence for each kind of unusable row


def measured_times(source: Any, column: Any, censored: Any, cap: float | None) -> Times:
    if not isinstance(source, str | PathLike):
        return _usable(source, column, censored, cap, "index")
    path = Path(source).expanduser()
    result = read_dataset(path) if path.suffix.lower() == ".nc" else None
    try:
        if result is not None:
            return _usable(result, column, censored, cap, "index")
        table = read_table(path, LARGEST_GIB)
        if len(table) == 1 and table.columns[0] == "1" and column is None:  # all on one line
            return _usable(table.iloc[0], column, censored, cap, "column")
        return _usable(table, column, censored, cap, "line")
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _usable(source: Any, column: Any, censored: Any, cap: float | None, place: str) -> Times:
    skipped = []
    if isinstance(source, xr.Dataset | pd.DataFrame):
        skipped = [*source.attrs.get("titles", [])]
        # Above a bare column, a spoilt first time looks like a heading.
        if place == "line" and len(names := list(source)) == 1 and _SPOILT.search(f"{names[0]}"):
            skipped += [] if names == ["1"] else names
        source, censored = _columns(source, column, censored)
    elif column is not None or isinstance(censored, str):
        raise InputError("only a file or a table has columns to name")
    cells = _series(source, "times")
    values = numbers(cells)
    flags = np.zeros(len(values)) if censored is None else _flags(censored, len(values))
    if cap is not None:
        flags, values = np.where(values >= cap, 1, flags), np.minimum(values, cap)
    if (endless := values == np.inf).any():
        rows = _named(cells[endless], place)
        raise InputError(f"an infinite time ({rows}) needs a cap, at which runs were given up")
    unreadable, negative = np.isnan(values), values < 0
    if (unknown := ~(np.isin(flags, [0, 1]) | unreadable | negative)).any():
        rows = _named(_series(censored, "censored").set_axis(cells.index)[unknown], place)
        raise InputError(f"censored must be 1 or 0, true or false, yes or no ({rows})")
    left_out = [
        f"Left out {bad.sum():,} {kind} time{'s' if bad.sum() > 1 else ''} of {len(bad):,} "
        f"({_named(cells[bad], place)})."
        for kind, bad in (("negative", negative), ("unreadable", unreadable))
        if bad.any()
    ]
    if unreadable.any():
        left_out[-1] += (
            " Write each time as a plain number. Leaving out runs that did not finish makes the "
            "answer wrong: write the time at which they were given up, and give that as the cap."
        )
    kept = ~(unreadable | negative)
    if kept.sum() < 2 or not values[kept].any():
        raise InputError(" ".join(["at least two times are needed, and not all 0.", *left_out]))
    for sentence in left_out:
        warnings.warn(sentence, stacklevel=4)
    if skipped:
        left_out.append(f"Read as a heading: {_some([repr(each[:40]) for each in skipped])}.")
    units = getattr(source, "attrs", {}).get("units", "")
    return Times(values[kept], flags[kept] == 1, units, left_out)


def _columns(table: xr.Dataset | pd.DataFrame, column: Any, censored: Any) -> tuple[Any, Any]:
    """The times and their flags. A column that is called "censored" need not be named."""
    names = {str(name): name for name in table}
    if censored is None:
        censored = next((name for name in names if name.lower() == "censored"), None)
    if isinstance(censored, str | int):
        censored = table[names.pop(_found(censored, names))]
    if column is not None:
        return table[names[_found(column, names)]], censored
    if isinstance(table, xr.Dataset):
        return table[_found("passage_time", names)], censored
    numeric = [name for name in names if _is_numeric(table[names[name]].head(1000))]
    if len(numeric) > 1:
        raise InputError(
            f"several columns hold numbers ({_some(numeric, 20)}); name one with column="
        )
    if not numeric and len(names) != 1:
        raise InputError(f"no column holds numbers; the columns are {_some(list(names), 20)}")
    return table[names[(numeric or list(names))[0]]], censored


def _is_numeric(cells: pd.Series) -> bool:
    return cells.dtype.kind not in "bM" and np.isfinite(numbers(cells)).mean() > 0.1


def _found(name: Any, names: Mapping[str, Any]) -> str:
    for same in (str, lambda text: str(text).strip().lower()):
        if matches := [each for each in names if same(each) == same(name)]:
            return matches[0]
    raise InputError(f"there is no column {name!r}, only {_some(list(names), 20)}")


def _series(values: Any, name: str) -> pd.Series:
    try:
        if not isinstance(values, pd.Series):
            masked = np.ma.isMaskedArray(values)
            values = pd.Series(np.ma.filled(values * 1.0, np.nan) if masked else np.asarray(values))
    except (ValueError, TypeError):
        raise InputError(f"{name} must be one list; of a study, select one point") from None
    if values.dtype.kind in "mMc":
        raise InputError(f"{name} must be plain numbers in a unit of your choice")
    return values


def _flags(censored: Any, count: int) -> np.ndarray:
    if np.isscalar(censored) or len(cells := _series(censored, "censored")) != count:
        raise InputError(f"censored needs a flag for each of the {count:,} times; or give a cap")
    if cells.dtype.kind in "biuf":
        return numbers(cells)
    words = cells.astype(str).str.lower().map(_FLAGS).to_numpy(float)
    return np.where(np.isnan(words), numbers(cells), words)


def _named(cells: pd.Series, place: str) -> str:
    first = [f"{place} {at}: {str(cell)[:40]!r}" for at, cell in cells.head(5).items()]
    return ", ".join(first) + (f" and {len(cells) - 5:,} more" if len(cells) > 5 else "")


def _some(items: list[str], most: int = 5) -> str:
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if items[most:] else "")
