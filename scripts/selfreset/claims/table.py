"""All claims, as one table."""

import re
from collections.abc import Iterable
from typing import Any

import pandas as pd

from selfreset.claims.verdict import Claim, Verdict
from selfreset.storage.tables import readable, with_error

COLUMNS = [
    *("id", "figure", "claim", "paper", "measured", "error", "exact", "verdict", "note"),
    *("statement", "calibrated", "own_question"),
]
_TYPES = dict.fromkeys(("measured", "error", "exact"), float)
_TYPES |= dict.fromkeys(("calibrated", "own_question", "in_paper"), bool)
_CAVEATS = {"calibrated": "calibrated", "own_question": "our own question"}


def claims_table(claims: Iterable[Claim], figure: str, in_paper: bool) -> pd.DataFrame:
    """One figure's claims: `COLUMNS`, ``rule`` apart from the note, and where they come from."""
    rows = [
        vars(claim)
        | {"figure": re.sub(r"^fig(?=\d)", "", figure) + claim.panel, "folder": figure}
        | {"paper": readable(claim.paper), "verdict": str(claim.verdict), "in_paper": in_paper}
        | {"statement": claim.statement or claim.claim}
        for claim in claims
    ]
    table = pd.DataFrame(rows, columns=[*COLUMNS, "rule", "folder", "in_paper"])
    return joined([table.astype(_TYPES)])


def joined(tables: Iterable[pd.DataFrame]) -> pd.DataFrame:
    table = pd.concat(tables, ignore_index=True)
    if repeated := list(table["id"][table["id"].duplicated()]):
        raise ValueError(f"claims share an id: {repeated}")
    return table


def published(table: pd.DataFrame) -> pd.DataFrame:
    """`COLUMNS` alone, each note ending in its rule."""
    notes = [f"{row.note} Rule: {row.rule}".strip() for row in table.itertuples()]
    return table.assign(note=notes)[COLUMNS]


def differences(table: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows of the paper's figures in which the data part from the paper; the worst first."""
    parting = table["verdict"].isin([Verdict.DIFFERS, Verdict.QUALITATIVE])
    rows = table[parting & table["in_paper"] & ~table["own_question"]]
    return rows.sort_values("verdict", kind="stable").to_dict("records")


def caveats(row: dict[str, Any]) -> list[str]:
    """Why a row's verdict is no verdict on the paper. They go wherever the verdict is shown."""
    return [words for column, words in _CAVEATS.items() if row[column]]


def claim_with_caveats(row: dict[str, Any]) -> str:
    return "".join(f"{words.capitalize()}: " for words in caveats(row)) + row["claim"]


def verdict_lines(table: pd.DataFrame) -> list[str]:
    """One line for each claim, for the console."""
    return [
        f"{row['verdict']:<13}{claim_with_caveats(row)} "
        f"({with_error(row['measured'], row['error']) or 'no value'})"
        for row in table.to_dict("records")
    ]
