"""Tables, as CSV and as Markdown."""

import math
import re
from pathlib import Path
from typing import Any

import pandas as pd

from selfreset.storage.atomic import write_text


def write_table(table: pd.DataFrame, csv: str | Path, markdown: str | Path) -> None:
    inert = table.astype(object).map(_not_a_formula).rename(columns=_not_a_formula)
    write_text(inert.to_csv(index=False, lineterminator="\n"), csv)
    write_text(as_markdown(table), markdown)


def _not_a_formula(cell: Any) -> Any:
    """Spreadsheets run a cell that starts like a formula, unless a quote comes first."""
    if isinstance(cell, float) and pd.notna(cell):
        return float(f"{cell:.10g}")
    return f"'{cell}" if isinstance(cell, str) and re.match(r"\s*[=+\-@]", cell) else cell


def readable(cell: Any) -> str:
    """A cell as people read it: four digits, and nothing for a missing value."""
    if pd.isna(cell):
        return ""
    if isinstance(cell, float):
        return f"{cell:.0f}" if 1e4 <= abs(cell) < 1e9 else f"{cell:.4g}"
    return str(cell)


def with_error(value: float, error: float) -> str:
    """The value to the precision of its error's first two digits.

    >>> with_error(0.382149, 0.00123)
    '0.3821 ± 0.0012'
    """
    if not (math.isfinite(value) and math.isfinite(error) and error > 0):
        return readable(float(value))
    places = max(0, 1 - math.floor(math.log10(error)))
    if places > 8:
        return f"{value:.4g} ± {error:.1g}"
    return f"{value:.{places}f} ± {error:.{places}f}"


def as_markdown(table: pd.DataFrame) -> str:
    rows = [list(table.columns), ["---"] * table.shape[1], *table.astype(object).to_numpy()]
    lines = ["| " + " | ".join(_markdown_text(cell) for cell in row) + " |" for row in rows]
    if note := table.attrs.get("note"):
        lines += ["", _markdown_text(note)]
    return "\n".join(lines) + "\n"


def _markdown_text(cell: Any) -> str:
    return re.sub(r"([\\|<*`$\[])", r"\\\1", " ".join(readable(cell).split()))
