"""Gathers a run's results and fills the page's template."""

import re
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
from markupsafe import Markup

from selfreset import registry
from selfreset.claims.answer import plain_answer
from selfreset.claims.table import caveats, differences, panel_name, revised, verdict_shown
from selfreset.claims.tally import Group, statements, tally, tally_in_words
from selfreset.claims.verdict import IN_OTHER_WORDS
from selfreset.claims.wording import for_comparison, measurement, rounded
from selfreset.plotting.html import embedded, render_page
from selfreset.report.provenance import rule_times, study_record, versions
from selfreset.report.tables import read_tables
from selfreset.report.typeset import paragraphs, typeset
from selfreset.storage.netcdf import read_dataset, read_frame

_TEMPLATES = Path(__file__).with_name("templates")
_FILTERS: list[Callable[..., Any]] = [
    measurement,
    for_comparison,
    rounded,
    typeset,
    tally,
    tally_in_words,
]
_FILTERS += [caveats, panel_name, verdict_shown]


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
        words=IN_OTHER_WORDS,
        plots={Path(png).stem: embedded(Path(png)) for png in plots},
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
    figures = [_figure(number, Path(png), verdicts) for number, png in enumerate(pictures, 1)]
    return render_page(
        _TEMPLATES / template,
        _FILTERS,
        statements=statements(verdicts),
        revisions=revised(verdicts),
        figures=figures,
        titles={figure["name"]: figure["title"] for figure in figures},
        studies=records,
        checks=checks.to_dict("records"),
        checks_note=checks.attrs["note"],
        networks=[read_dataset(path).attrs for path in streets],
        versions=versions(records.values()),
        **more,
    )


def _figure(number: int, png: Path, verdicts: pd.DataFrame) -> dict[str, Any]:
    """Our figures have their number in their name. A user's get the ``number`` of their place."""
    name, figure = png.stem, registry.figures()[png.stem]
    ours = name.replace("fig", "Figure ").replace("ext", "Extension ")
    rows = verdicts[verdicts["folder"] == name]
    return {
        "name": name,
        "heading": ours if figure.plugin == registry.OURS else f"Figure {number}",
        "title": figure.title,
        "width": figure.size[0],
        "png": embedded(png),
        "panels": {f"{name}-{p.letter}": _place(figure, p.letter) for p in figure.panels},
        "caption": paragraphs(figure.caption_text.removeprefix(f"**{figure.title}.**")),
        "claims": rows.to_dict("records"),
        "studies": figure.studies,
    }


def _place(figure: registry.Figure, letter: str) -> list[float]:
    """A panel's left, top, width and height, in per cent of its figure."""
    pairs = zip(figure.cell(letter), 2 * figure.size, strict=True)
    return [round(100 * inches / whole, 2) for inches, whole in pairs]


def _readings(path: Path) -> list[tuple[Markup, list[Markup]]]:
    sections = re.split(r"^### ", path.read_text(encoding="utf-8"), flags=re.MULTILINE)[1:]
    titled = [section.split("\n", 1) for section in sections]
    return [(typeset(title), paragraphs(body)) for title, body in titled]
