"""The blocks of the README and of the manual that a run's results fill."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from selfreset import registry
from selfreset.claims.answer import plain_answer
from selfreset.claims.table import (
    claim_with_caveats,
    differences,
    in_plain_text,
    panel_name,
    revised,
)
from selfreset.claims.tally import tally_lines
from selfreset.claims.verdict import Verdict
from selfreset.claims.wording import for_comparison, measurement, plain
from selfreset.manual.generated import fill_block, with_block
from selfreset.report.tables import ShownTable
from selfreset.storage.tables import as_markdown


def files_from_results(
    root: Path, claims: pd.DataFrame, figures: list[str], tables: Mapping[str, ShownTable]
) -> dict[Path, str]:
    """``figures`` are those of the run. The block of an extension that it lacks stays as it is."""
    readme, answer, claims = root / "README.md", _answer(claims), in_plain_text(claims)
    findings, extensions = root / "docs/findings.md", root / "docs/extensions.md"
    return {
        findings: _findings(findings.read_text("utf-8"), claims, tables),
        extensions: _extensions(extensions.read_text("utf-8"), claims, figures),
        readme: with_block(readme, "answer", answer),
    }


def _answer(claims: pd.DataFrame) -> str:
    def passage(heading: str, sentences: list[str]) -> str:
        if len(sentences) == 1:
            return plain(f"**{heading}.** {sentences[0]}")
        return plain("\n- ".join([f"**{heading}.**\n", *sentences]))

    return "\n\n".join(passage(*each) for each in plain_answer(claims))


def _findings(text: str, claims: pd.DataFrame, tables: Mapping[str, ShownTable]) -> str:
    parting = [_cells(row, f"{panel_name(row)}. ") for row in differences(claims)]
    blocks = {
        "tally": "\n".join(f"- {line}." for line in tally_lines(claims)),
        "differences": as_markdown(pd.DataFrame(parting)) if parting else "This run finds none.",
        "revisions": _revisions(claims),
    }
    if table := tables.get("pair_counting"):
        cells = table.cells.copy()
        cells.attrs["note"] = table.note
        blocks["pair-counting"] = as_markdown(cells)
    for name, content in blocks.items():
        text = fill_block(text, name, content, "docs/findings.md")
    return text


def _revisions(claims: pd.DataFrame) -> str:
    """Claims that were revised in the same way share a row."""
    rows = pd.DataFrame(
        [(panel_name(row), row["id"], row["revision"]) for row in revised(claims)],
        columns=["figure", "claims", "what changed"],
    )
    shared = rows.groupby(["figure", "what changed"], sort=False, as_index=False).agg(", ".join)
    return as_markdown(shared[rows.columns]) if len(rows) else "None was revised."


def _extensions(text: str, claims: pd.DataFrame, figures: list[str]) -> str:
    for name in figures:
        figure = registry.figures()[name]
        if figure.in_paper:
            continue
        if f"<!-- {name} -->" not in text:
            heading = re.sub(r"^ext(?=\d)", "", name)
            title = f"{heading}. {figure.title}"
            text += f"\n## {title}\n\n![Extension {title}](images/{name}.png)\n\n"
            text += f"<!-- {name} -->\n<!-- /{name} -->\n"
        rows = claims[claims["folder"] == name].to_dict("records")
        content = _with_notes(rows) if rows else "This figure judges no claim."
        text = fill_block(text, name, content, "docs/extensions.md")
    return text


def _with_notes(rows: list[dict[str, Any]]) -> str:
    """A table, and a note on each claim that falls short. The report has the other notes."""
    table = pd.DataFrame([_cells(row, f"{n}. ") for n, row in enumerate(rows, 1)])
    notes = [
        f"- **{n}.** {_escaped(row['note'])}"
        for n, row in enumerate(rows, 1)
        if row["note"] and row["verdict"] != Verdict.REPRODUCED
    ]
    return "\n".join([as_markdown(table), *notes])


def _escaped(text: str) -> str:
    return re.sub(r"([\\<*`$\[])", r"\\\1", text)


def _cells(row: dict[str, Any], label: str) -> dict[str, str]:
    measured = measurement(row["measured"], row["error"])
    return {
        "claim": label + claim_with_caveats(row),
        "verdict": row["verdict"],
        "quantity": row["quantity"],
        "paper": row["paper"],
        "measured": f"{measured} (tolerance {row['tolerance']})" if row["tolerance"] else measured,
        "exact": for_comparison(row["exact"], row["error"]),
    }
