"""Gathers a run's results and fills the page's template."""

import base64
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from selfreset import catalog
from selfreset.claims.table import caveats, differences
from selfreset.claims.tally import Group, statements, tally
from selfreset.report.provenance import rule_times, study_record, versions
from selfreset.report.tables import read_tables
from selfreset.storage.netcdf import read_dataset, read_frame
from selfreset.storage.tables import readable, with_error


def render_report(
    *,
    pictures: list[str],
    studies: list[str],
    streets: list[str],
    claims: str,
    verification: str,
    readings: str,
    benchmarks: Path,
    tables: Sequence[str] = (),
    seed: int,
    fingerprint: str,
) -> str:
    """All arguments but the last two are paths."""
    verdicts, checks = read_frame(claims), read_frame(verification)
    records = {Path(path).stem: study_record(path) for path in studies}
    environment = Environment(
        loader=PackageLoader("selfreset.report"), autoescape=True, undefined=StrictUndefined
    )
    environment.filters |= {"readable": readable, "with_error": with_error}
    environment.filters |= {"tally": tally, "caveats": caveats}
    return environment.get_template("report.html").render(
        Group=Group,
        statements=statements(verdicts),
        differences=differences(verdicts),
        tables=read_tables(tables),
        figures=[_figure(Path(png), verdicts) for png in pictures],
        studies=records,
        readings=_readings(Path(readings)),
        checks=checks.to_dict("records"),
        checks_note=checks.attrs["note"],
        networks=[read_dataset(path).attrs for path in streets],
        seed=seed,
        versions=versions(records.values()),
        times=rule_times(benchmarks),
        fingerprint=fingerprint,
    )


def _figure(png: Path, verdicts: pd.DataFrame) -> dict[str, Any]:
    name, figure = png.stem, catalog.figures()[png.stem]
    rows = verdicts[verdicts["folder"] == name]
    return {
        "name": name,
        "heading": re.sub(r"^ext(?=\d)", "Extension ", re.sub(r"^fig(?=\d)", "Figure ", name)),
        "title": figure.title,
        "width": figure.size[0],
        "png": base64.b64encode(png.read_bytes()).decode(),
        "caption": _paragraphs(figure.caption.read_text(encoding="utf-8")),
        "claims": rows.to_dict("records"),
        "studies": figure.studies,
    }


def _paragraphs(text: str) -> list[Markup]:
    """Paragraphs in which only **bold** and `code` are markup."""
    safe = re.sub(r"\*\*(.+?)\*\*", r"<b>\1</b>", str(escape(text)), flags=re.DOTALL)
    safe = re.sub(r"`+(.+?)`+", r"<code>\1</code>", safe)
    return [Markup(part) for part in re.split(r"\n\s*\n", safe.strip())]


def _readings(path: Path) -> list[tuple[str, list[Markup]]]:
    sections = re.split(r"^### ", path.read_text(encoding="utf-8"), flags=re.MULTILINE)[1:]
    titled = [section.split("\n", 1) for section in sections]
    return [(title, _paragraphs(body)) for title, body in titled]
