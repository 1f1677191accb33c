"""Lays figures and panels out on pages, and saves them."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import matplotlib.figure
import xarray as xr
from matplotlib.axes import Axes

from selfreset import catalog
from selfreset.plotting.style import journal_style
from selfreset.storage.atomic import atomic_write

Results = Mapping[str, xr.Dataset]
Choices = Mapping[str, Mapping[str, Any]]


def draw_onto(ax: Axes, name: str, results: Results, choices: Choices) -> None:
    panel = catalog.panels()[name]
    panel.draw(ax, *(results[each.name] for each in panel.analyses), **choices.get(name, {}))


def blank_figure(size: tuple[float, float]) -> matplotlib.figure.Figure:
    return matplotlib.figure.Figure(figsize=size, layout="constrained")


def render(name: str, results: Results, choices: Choices) -> matplotlib.figure.Figure:
    """A whole figure, such as ``fig2``, or one panel, such as ``fig2d``."""
    with journal_style():
        if name in catalog.panels():
            page = blank_figure(catalog.panels()[name].size)
            draw_onto(page.subplots(), name, results, choices)
            return page
        figure = catalog.figures()[name]
        page = blank_figure(figure.size)
        axes = page.subplot_mosaic(figure.mosaic)
        for panel in figure.panels:
            draw_onto(axes[panel.letter], name + panel.letter, results, choices)
            if len(figure.panels) > 1:
                _write_letter(axes[panel.letter], panel.letter)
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


def save_figure(page: matplotlib.figure.Figure, paths: Iterable[str | Path], **notes: str) -> None:
    """Save in the format of each path's suffix. A PNG file keeps the ``notes`` as text."""
    metadata: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}, "png": notes}
    for path in paths:
        kind = Path(path).suffix.lstrip(".").lower()
        with journal_style(), atomic_write(path) as scratch:
            page.savefig(scratch, format=kind, metadata=metadata.get(kind))
