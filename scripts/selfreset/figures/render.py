"""Turns the catalog's entries into matplotlib figures, and saves them."""

from collections.abc import Iterable, Mapping
from importlib import import_module
from pathlib import Path
from typing import Any

import matplotlib.figure
import xarray as xr
from matplotlib.axes import Axes

from selfreset.catalog.entries import Figure, Panel
from selfreset.figures.style import journal_style
from selfreset.storage.atomic import whole_file

Results = Mapping[str, xr.Dataset]
Choices = Mapping[str, Mapping[str, Any]]


def draw_onto(ax: Axes, panel: Panel, results: Results, choices: Choices) -> None:
    module, function = panel.drawing.rsplit(".", 1)
    drawing = getattr(import_module(f"selfreset.figures.{module}"), function)
    drawing(ax, *(results[each.name] for each in panel.analyses), **choices.get(panel.name, {}))


def blank_figure(size: tuple[float, float]) -> matplotlib.figure.Figure:
    return matplotlib.figure.Figure(figsize=size, layout="constrained")


def render_panel(panel: Panel, results: Results, choices: Choices) -> matplotlib.figure.Figure:
    with journal_style():
        page = blank_figure(panel.size)
        draw_onto(page.subplots(), panel, results, choices)
    return page


def render_figure(figure: Figure, results: Results, choices: Choices) -> matplotlib.figure.Figure:
    with journal_style():
        page = blank_figure(figure.size)
        axes = page.subplot_mosaic(figure.mosaic)
        for panel in figure.panels:
            letter = panel.name[-1]
            draw_onto(axes[letter], panel, results, choices)
            if len(figure.panels) > 1:
                _write_letter(axes[letter], letter)
    return page


def _write_letter(ax: Axes, letter: str) -> None:
    ax.annotate(
        letter,
        (0, 1),
        xycoords="axes fraction",
        xytext=(-22 if ax.axison and len(ax.get_yticks()) else -12, 5),
        textcoords="offset points",
        fontsize=10,
        fontweight="bold",
        annotation_clip=False,
    )


def save_figure(page: matplotlib.figure.Figure, paths: Iterable[str | Path]) -> None:
    """Save in the format of each path's suffix."""
    for path in paths:
        kind = Path(path).suffix.lstrip(".").lower()
        undated = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}.get(kind)
        with journal_style(), whole_file(path) as scratch:
            page.savefig(scratch, format=kind, metadata=undated)
