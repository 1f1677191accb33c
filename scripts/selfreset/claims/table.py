"""All claims, as one table."""

import re
import textwrap
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import pandas as pd

from selfreset import registry
from selfreset.claims.verdict import IN_OTHER_WORDS, Claim, Verdict
from selfreset.claims.wording import for_comparison, measurement, plain
from selfreset.storage.atomic import write_text
from selfreset.storage.tables import as_markdown, readable, write_table

COLUMNS = [
    *("id", "figure", "claim", "paper", "measured", "error", "exact", "verdict", "note"),
    *("statement", "calibrated", "own_question", "quantity", "evidence", "revised", "tolerance"),
]
_TEXTS = ["claim", "paper", "quantity", "tolerance", "statement"]
_TEXTS += ["note", "sensitivity", "rule", "revision"]
_TYPES = dict.fromkeys(("measured", "error", "exact"), float)
_TYPES |= dict.fromkeys(("calibrated", "own_question", "in_paper", "of_user", "revised"), bool)
_INDENT, _NOTE_WIDTH = " " * 13, 87


def claims_table(claims: Iterable[Claim], figure: str, in_paper: bool) -> pd.DataFrame:
    """One figure's claims, with their formulas marked and the parts of each note kept apart."""
    declared = registry.figures().get(figure)
    of_user = declared is None or declared.plugin != registry.OURS
    rows = [
        vars(claim)
        | {"figure": re.sub(r"^fig(?=\d)", "", figure) + claim.panel, "folder": figure}
        | {"paper": readable(claim.paper), "verdict": str(claim.verdict), "in_paper": in_paper}
        | {"statement": claim.statement or claim.claim, "revised": bool(claim.revision)}
        | {"of_user": of_user}
        for claim in claims
    ]
    unpublished = ["revision", "sensitivity", "rule", "folder", "panel", "in_paper", "of_user"]
    table = pd.DataFrame(rows, columns=[*COLUMNS, *unpublished])
    return joined([table.astype(_TYPES)])


def joined(tables: Iterable[pd.DataFrame]) -> pd.DataFrame:
    table = pd.concat(tables, ignore_index=True)
    if repeated := list(table["id"][table["id"].duplicated()]):
        raise ValueError(f"claims share an id: {repeated}")
    return table


def in_plain_text(table: pd.DataFrame) -> pd.DataFrame:
    """Without the dollar signs that mark formulas."""
    return table.assign(**{name: list(map(plain, table[name])) for name in _TEXTS})


def published(table: pd.DataFrame) -> pd.DataFrame:
    """`COLUMNS` alone, in plain text. Each note ends in its revision, sensitivity and rule."""
    table = in_plain_text(table)
    parts = [
        (
            row.note,
            row.revision and f"Revised: {row.revision}",
            row.sensitivity,
            f"Rule: {row.rule}",
        )
        for row in table.itertuples()
    ]
    return table.assign(note=[" ".join(filter(None, each)) for each in parts])[COLUMNS]


def write_claims(table: pd.DataFrame, csv: str | Path, markdown: str | Path) -> None:
    """Programs read the CSV file, which keeps ten digits. People read the Markdown file."""
    table = published(table)
    write_table(table, csv, markdown)
    shown = [measurement(row.measured, row.error).partition(" ± ") for row in table.itertuples()]
    rounded = table.assign(
        measured=[value for value, _, _ in shown],
        error=[error for _, _, error in shown],
        exact=[for_comparison(row.exact, row.error) for row in table.itertuples()],
    )
    write_text(as_markdown(rounded), markdown)


def differences(table: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows of the paper's figures in which the data part from the paper; the worst first."""
    parting = table["verdict"].isin([Verdict.DIFFERS, Verdict.QUALITATIVE])
    rows = table[parting & table["in_paper"] & ~table["own_question"]]
    return rows.sort_values("verdict", kind="stable").to_dict("records")


def revised(table: pd.DataFrame) -> list[dict[str, Any]]:
    """The rows whose criterion was changed after data were seen."""
    return table[table["revised"]].to_dict("records")


def panel_name(row: dict[str, Any]) -> str:
    """Such as "Fig. 2d" or "Ext. 3a". A user's figure has no number of its own."""
    if row["of_user"]:
        return f"Panel {row['panel']}" if row["panel"] else "Figure"
    return f"Fig. {row['figure']}" if row["in_paper"] else row["figure"].replace("ext", "Ext. ")


def verdict_shown(row: dict[str, Any]) -> str:
    return IN_OTHER_WORDS[row["verdict"]] if row["of_user"] else str(row["verdict"])


def caveats(row: dict[str, Any]) -> list[str]:
    """Why a row's verdict is no verdict on the paper. They go wherever the verdict is shown."""
    applies = {
        "calibrated": row["calibrated"],
        "our own question": row["own_question"] and not row["of_user"],
    }
    return [words for words in applies if applies[words]]


def grounds(row: dict[str, Any]) -> list[str]:
    """What weakens a verdict that still counts."""
    applies = {"theory": row["evidence"] == "theory", "revised": row["revised"]}
    return [words for words in applies if applies[words]]


def claim_with_caveats(row: dict[str, Any]) -> str:
    marks = f" [{', '.join(grounds(row))}]" if grounds(row) else ""
    return "".join(f"{words.capitalize()}: " for words in caveats(row)) + str(row["claim"]) + marks


def verdict_lines(table: pd.DataFrame) -> list[str]:
    """For the console: each claim with its verdict, what was measured, and why it falls short."""
    lines = []
    for row in in_plain_text(table).to_dict("records"):
        value = measurement(row["measured"], row["error"]) or "no value"
        line = f"{verdict_shown(row):<{len(_INDENT)}}{claim_with_caveats(row)}"
        if not row["quantity"]:
            lines.append(f"{line} ({value})")
        elif pd.isna(row["measured"]):
            lines.append(line)
        else:
            exact = for_comparison(row["exact"], row["error"])
            theory = f"; theory gives {exact}" if exact else ""
            margin = f"; tolerance {row['tolerance']}" if row["tolerance"] else ""
            lines += [line, f"{_INDENT}Measured {row['quantity']}: {value}{theory}{margin}"]
        if row["verdict"] != Verdict.REPRODUCED:
            lines += [_INDENT + part for part in textwrap.wrap(row["note"], _NOTE_WIDTH)]
    return lines
