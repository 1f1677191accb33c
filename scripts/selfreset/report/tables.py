"""A run's tables, made ready for a page."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from selfreset.errors import InputError
from selfreset.storage.tables import readable

_SHARES = ("smallest_error",)  # columns that people read as percentages


@dataclass(frozen=True)
class ShownTable:
    """``cells`` holds text, under headings in words."""

    cells: pd.DataFrame
    numbers: list[str]  # the headings of the columns that hold numbers
    note: str


def read_tables(paths: Iterable[str | Path]) -> dict[str, ShownTable]:
    """By name. A path is that of a CSV file or of its Markdown twin, which has the note."""
    twins = dict.fromkeys(Path(path).with_suffix(".csv") for path in paths)
    return {csv.stem: _read(csv) for csv in twins}


def _read(csv: Path) -> ShownTable:
    try:
        table = pd.read_csv(csv, dtype=str, keep_default_na=False)
    except ValueError as error:
        raise InputError(f"{csv} is not a table in CSV format") from error
    cells = pd.DataFrame({name: [_shown(cell, name) for cell in table[name]] for name in table})
    headings = [_text(name).replace("_", " ") for name in table]
    numbers = [
        heading
        for heading, name in zip(headings, table, strict=True)
        if all(_number(cell) is not None for cell in table[name] if cell)
    ]
    return ShownTable(cells.set_axis(headings, axis=1), numbers, _note(csv.with_suffix(".md")))


def _number(cell: str) -> float | None:
    try:
        return float(cell)
    except ValueError:
        return None


def _text(cell: str) -> str:
    """Without the quote that keeps a spreadsheet from running it as a formula."""
    return re.sub(r"^'(?=\s*[=+\-@])", "", cell)


def _shown(cell: str, column: str) -> str:
    value = _number(cell)
    if value is None:
        return _text(cell)
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if column in _SHARES and math.isfinite(value):
        return f"{float(f'{100 * value:.2g}'):g} %"
    return readable(value)


def _note(markdown: Path) -> str:
    lines = markdown.read_text("utf-8").splitlines() if markdown.exists() else []
    note = " ".join(line for line in lines if line and not line.startswith("|"))
    return re.sub(r"\\(.)", r"\1", note)
