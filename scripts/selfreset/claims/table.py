"""All claims, as one table, and its tally."""

import re
from collections.abc import Iterable

import pandas as pd

from selfreset.claims.verdict import Claim, Verdict
from selfreset.storage.tables import readable, with_error

COLUMNS = ["id", "figure", "claim", "paper", "measured", "error", "exact", "verdict", "note"]


def claims_table(claims: Iterable[Claim], figure: str, in_paper: bool) -> pd.DataFrame:
    """One figure's claims: `COLUMNS`, ``rule`` apart from the note, and where they come from."""
    rows = [
        vars(claim)
        | {"figure": re.sub(r"^fig(?=\d)", "", figure) + claim.panel, "folder": figure}
        | {"paper": readable(claim.paper), "verdict": str(claim.verdict), "in_paper": in_paper}
        for claim in claims
    ]
    table = pd.DataFrame(rows, columns=[*COLUMNS, "rule", "folder", "in_paper"])
    return joined([table.astype({"measured": float, "error": float, "exact": float})])


def joined(tables: Iterable[pd.DataFrame]) -> pd.DataFrame:
    table = pd.concat(tables, ignore_index=True)
    if repeated := list(table["id"][table["id"].duplicated()]):
        raise ValueError(f"claims share an id: {repeated}")
    return table


def published(table: pd.DataFrame) -> pd.DataFrame:
    """`COLUMNS` alone, each note ending in its rule."""
    notes = [f"{row.note} Rule: {row.rule}".strip() for row in table.itertuples()]
    return table.assign(note=notes)[COLUMNS]


def tally(table: pd.DataFrame) -> dict[str, int]:
    return {str(verdict): int((table["verdict"] == verdict).sum()) for verdict in Verdict}


def tally_lines(table: pd.DataFrame) -> list[str]:
    own = table["in_paper"].astype(bool)
    parts = {"claims of the paper": table[own], "claims beyond it": table[~own]}
    return [
        f"{len(rows)} {what}: " + ", ".join(f"{n} {verdict}" for verdict, n in tally(rows).items())
        for what, rows in parts.items()
        if len(rows)
    ]


def verdict_lines(table: pd.DataFrame) -> list[str]:
    """One line for each claim, for the console."""
    return [
        f"{row.verdict:<13}{row.claim} ({with_error(row.measured, row.error) or 'no value'})"
        for row in table.itertuples()
    ]
