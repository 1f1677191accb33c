"""All claims, as one table, and its tally."""

from collections.abc import Iterable

import pandas as pd

from selfreset.claims.verdict import Claim, Verdict
from selfreset.storage.tables import readable

COLUMNS = ["id", "figure", "claim", "paper", "measured", "error", "exact", "verdict", "note"]


def claims_table(claims: Iterable[Claim]) -> pd.DataFrame:
    """`COLUMNS`, and ``rule`` apart from the note."""
    rows = [vars(c) | {"paper": readable(c.paper), "verdict": str(c.verdict)} for c in claims]
    table = pd.DataFrame(rows, columns=[*COLUMNS, "rule"])
    if repeated := list(table["id"][table["id"].duplicated()]):
        raise ValueError(f"claims share an id: {repeated}")
    return table.astype({"measured": float, "error": float, "exact": float})


def published(table: pd.DataFrame) -> pd.DataFrame:
    """`COLUMNS` alone, each note ending in its rule."""
    notes = [f"{row.note} Rule: {row.rule}".strip() for row in table.itertuples()]
    return table.assign(note=notes)[COLUMNS]


def of_the_paper(table: pd.DataFrame) -> pd.Series:
    """The rows on the paper's own figures, as opposed to the extensions."""
    return ~table["figure"].str.startswith("ext")


def tally(table: pd.DataFrame) -> dict[str, int]:
    return {str(verdict): int((table["verdict"] == verdict).sum()) for verdict in Verdict}


def tally_lines(table: pd.DataFrame) -> list[str]:
    own = of_the_paper(table)
    parts = {"claims of the paper": table[own], "claims beyond it": table[~own]}
    return [
        f"{len(rows)} {what}: " + ", ".join(f"{n} {verdict}" for verdict, n in tally(rows).items())
        for what, rows in parts.items()
        if len(rows)
    ]
