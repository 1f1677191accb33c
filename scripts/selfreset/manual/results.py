"""The blocks of the README and of the manual that a run's results fill."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from selfreset import registry
from selfreset.claims.answer import plain_answer
from selfreset.claims.table import claim_with_caveats, differences, in_plain_text
from selfreset.claims.tally import tally_lines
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
        joint = "\n- " if len(sentences) > 1 else " "
        return plain(joint.join([f"**{heading}.**" + "\n" * (len(sentences) > 1), *sentences]))

    return "\n\n".join(passage(*each) for each in plain_answer(claims))


def _findings(text: str, claims: pd.DataFrame, tables: Mapping[str, ShownTable]) -> str:
    parting = [{"Fig.": row["figure"]} | _cells(row) for row in differences(claims)]
    blocks = {
        "tally": "\n".join(f"- {line}." for line in tally_lines(claims)),
        "differences": as_markdown(pd.DataFrame(parting)) if parting else "This run finds none.",
    }
    if table := tables.get("pair_counting"):
        cells = table.cells.copy()
        cells.attrs["note"] = table.note
        blocks["pair-counting"] = as_markdown(cells)
    for name, content in blocks.items():
        text = fill_block(text, name, content, "docs/findings.md")
    return text


def _extensions(text: str, claims: pd.DataFrame, figures: list[str]) -> str:
    for name in figures:
        figure = registry.figures()[name]
        if figure.in_paper:
            continue
        if f"<!-- {name} -->" not in text:
            heading = re.sub(r"^ext(?=\d)", "", name)
            text += f"\n## {heading}. {figure.title}\n\n![{figure.title}](images/{name}.png)\n\n"
            text += f"<!-- {name} -->\n<!-- /{name} -->\n"
        rows = claims[claims["folder"] == name].to_dict("records")
        content = _with_notes(rows) if rows else "This figure judges no claim."
        text = fill_block(text, name, content, "docs/extensions.md")
    return text


def _with_notes(rows: list[dict[str, Any]]) -> str:
    """A table, and under it a numbered note for each row, whose sensitivity is folded away."""
    table = pd.DataFrame([{"no.": n} | _cells(row) for n, row in enumerate(rows, 1)])
    rows = [
        row | {"note": f"{row['note']} Revised: {row['revision']}"} if row["revised"] else row
        for row in rows
    ]
    notes, sensitivities = (
        "\n".join(f"- **{n}.** {_escaped(row[part])}" for n, row in enumerate(rows, 1) if row[part])
        for part in ("note", "sensitivity")
    )
    folded = f"<details><summary>Sensitivity</summary>\n\n{sensitivities}\n\n</details>"
    return f"{as_markdown(table)}\n{notes}\n\n{folded if sensitivities else ''}"


def _escaped(text: str) -> str:
    return re.sub(r"([\\<*`$\[])", r"\\\1", text)


def _cells(row: dict[str, Any]) -> dict[str, str]:
    return {
        "claim": claim_with_caveats(row),
        "quantity": row["quantity"],
        "paper": row["paper"],
        "measured": measurement(row["measured"], row["error"]),
        "exact": for_comparison(row["exact"], row["error"]),
        "verdict": row["verdict"],
    }
