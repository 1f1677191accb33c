"""Gathers a run's results and fills the page's template."""

import base64
import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from selfreset import registry
from selfreset.claims.answer import plain_answer
from selfreset.claims.table import caveats, differences, grounds
from selfreset.claims.tally import Group, statements, tally
from selfreset.claims.wording import for_comparison, measurement, rounded
from selfreset.report.provenance import rule_times, study_record, versions
from selfreset.report.tables import read_tables
from selfreset.report.typeset import paragraphs, typeset
from selfreset.storage.netcdf import read_dataset, read_frame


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
    verdicts = read_frame(claims)
    return _render(
        "report.html",
        pictures,
        studies,
        streets,
        verdicts,
        read_frame(verification),
        answer=plain_answer(verdicts),
        Group=Group,
        differences=differences(verdicts),
        tables=read_tables(tables),
        readings=_readings(Path(readings)),
        seed=seed,
        times=rule_times(benchmarks.glob("*/")),
        fingerprint=fingerprint,
    )


def render_plugin_report(
    *,
    plugin: str,
    pictures: list[str],
    plots: list[str],
    tables: list[str],
    studies: list[str],
    streets: list[str],
    verdicts: pd.DataFrame,
    checks: pd.DataFrame,
    benchmarks: Path,
    seed: int,
    fingerprint: str,
) -> str:
    """A user's own work alone. ``plots`` and ``tables`` are the studies' default ones."""
    return _render(
        "plugin.html",
        pictures,
        studies,
        streets,
        verdicts,
        checks,
        plugin=plugin,
        plots={Path(png).stem: _embedded(Path(png)) for png in plots},
        tables=read_tables(tables),
        seed=seed,
        times=rule_times(benchmarks / f"simulate_{Path(study).stem}" for study in studies),
        fingerprint=fingerprint,
    )


def _render(
    template: str,
    pictures: list[str],
    studies: list[str],
    streets: list[str],
    verdicts: pd.DataFrame,
    checks: pd.DataFrame,
    **more: Any,
) -> str:
    records = {Path(path).stem: study_record(path) for path in studies}
    figures = [_figure(Path(png), verdicts) for png in pictures]
    environment = Environment(
        loader=PackageLoader("selfreset.report"), autoescape=True, undefined=StrictUndefined
    )
    filters = (measurement, for_comparison, rounded, typeset, tally, caveats, grounds)
    environment.filters |= {each.__name__: each for each in filters}
    return environment.get_template(template).render(
        statements=statements(verdicts),
        figures=figures,
        titles={figure["name"]: figure["title"] for figure in figures},
        studies=records,
        checks=checks.to_dict("records"),
        checks_note=checks.attrs["note"],
        networks=[read_dataset(path).attrs for path in streets],
        versions=versions(records.values()),
        **more,
    )


def _embedded(png: Path) -> str:
    return base64.b64encode(png.read_bytes()).decode()


def _figure(png: Path, verdicts: pd.DataFrame) -> dict[str, Any]:
    name, figure = png.stem, registry.figures()[png.stem]
    rows = verdicts[verdicts["folder"] == name]
    return {
        "name": name,
        "heading": re.sub(r"^ext(?=\d)", "Extension ", re.sub(r"^fig(?=\d)", "Figure ", name)),
        "title": figure.title,
        "width": figure.size[0],
        "png": _embedded(png),
        "caption": paragraphs(figure.caption_text),
        "claims": rows.to_dict("records"),
        "studies": figure.studies,
    }


def _readings(path: Path) -> list[tuple[Markup, list[Markup]]]:
    sections = re.split(r"^### ", path.read_text(encoding="utf-8"), flags=re.MULTILINE)[1:]
    titled = [section.split("\n", 1) for section in sections]
    return [(typeset(title), paragraphs(body)) for title, body in titled]
