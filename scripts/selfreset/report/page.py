"""Gathers a run's results and fills the page's template."""

import base64
import re
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from selfreset import catalog
from selfreset.claims.table import of_the_paper, tally
from selfreset.claims.verdict import Verdict
from selfreset.report.provenance import rule_times, study_record, versions
from selfreset.storage.netcdf import read_dataset, read_frame
from selfreset.storage.tables import readable, with_error


def render_report(
    *,
    pictures: list[tuple[str, str]],
    studies: dict[str, str],
    streets: list[str],
    claims: str,
    verification: str,
    seed: int,
    texts: str,
    logs: str,
) -> str:
    """All arguments but ``seed`` are paths of a finished run, or of the captions in ``texts``."""
    verdicts, checks = read_frame(claims), read_frame(verification)
    own = of_the_paper(verdicts)
    records = {name: study_record(path) for name, path in studies.items()}
    parting = verdicts["verdict"].isin([Verdict.DIFFERS, Verdict.QUALITATIVE])
    environment = Environment(
        loader=PackageLoader("selfreset.report"), autoescape=True, undefined=StrictUndefined
    )
    environment.filters |= {"readable": readable, "with_error": with_error}
    return environment.get_template("report.html").render(
        tally=tally(verdicts[own]),
        extension_tally=tally(verdicts[~own]),
        differences=verdicts[own & parting]
        .sort_values("verdict", kind="stable")
        .to_dict("records"),
        figures=[_figure(name, Path(png), verdicts, Path(texts)) for name, png in pictures],
        studies=records,
        readings=_readings(Path(texts) / "readings.md"),
        checks=checks.to_dict("records"),
        checks_note=checks.attrs["note"],
        networks=[read_dataset(path).attrs for path in streets],
        seed=seed,
        versions=versions(records.values()),
        times=rule_times(Path(logs)),
    )


def _figure(name: str, png: Path, verdicts: pd.DataFrame, texts: Path) -> dict[str, Any]:
    figure = catalog.figures()[name]
    label = name.removeprefix("fig")
    rows = verdicts[verdicts["figure"].str.fullmatch(rf"(fig)?{label}(\D.*)?")]
    return {
        "name": name,
        "heading": name.replace("fig", "Figure ").replace("ext", "Extension "),
        "title": figure.title,
        "width": figure.size[0],
        "png": base64.b64encode(png.read_bytes()).decode(),
        "caption": _paragraphs((texts / f"{name}.rst").read_text(encoding="utf-8")),
        "claims": rows.to_dict("records"),
        "studies": catalog.studies_of(figure),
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
