"""Lays a panel out on its page, and saves pages."""

import logging
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib.figure
import numpy as np
import xarray as xr
from fontTools import subset
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg

from selfreset import registry
from selfreset.plotting.style import DPI, journal_style
from selfreset.storage.atomic import atomic_write

Results = Mapping[str, xr.Dataset]
Choices = Mapping[str, Mapping[str, Any]]

_SKETCH_MARGINS = registry.Margins(left=0.2, bottom=0.04, right=0.04, top=0.04)
_CLEARANCE = 0.02  # inches between the outermost label and the edge of the page
_WIDEST_MARGIN = 0.4  # of the page
_TYPESETTING_TABLES = {"GSUB", "GPOS", "GDEF", "MATH", "kern"}


def draw_onto(ax: Axes, name: str, results: Results, choices: Choices) -> None:
    panel = registry.panels()[name]
    panel.draw(ax, *(results[each.name] for each in panel.analyses), **choices.get(name, {}))


def blank_figure(size: tuple[float, float]) -> matplotlib.figure.Figure:
    return matplotlib.figure.Figure(figsize=size, layout="constrained")


def render(name: str, results: Results, choices: Choices) -> matplotlib.figure.Figure:
    """A panel, such as ``fig2d``, on a page of the size that it has in its figure.

    All panels of a figure have the same margins, so their axes line up when they are put together.
    """
    panel = registry.panels()[name]
    with journal_style():
        page = matplotlib.figure.Figure(figsize=panel.size, dpi=DPI)
        FigureCanvasAgg(page)  # the PNG then reuses the text that was measured for the margins
        ax = page.add_subplot()
        _set_margins(ax, np.array(panel.margins))
        draw_onto(ax, name, results, choices)
        is_sketch = not (ax.axison or ax.child_axes)
        _fit_labels(ax, np.array(_SKETCH_MARGINS if is_sketch else panel.margins))
    return page


def _set_margins(ax: Axes, inches: np.ndarray) -> None:
    shares = np.minimum(inches * DPI / np.tile(ax.figure.bbox.size, 2), _WIDEST_MARGIN)
    left, bottom, right, top = shares
    ax.set_position((left, bottom, 1 - left - right, 1 - bottom - top))


def _fit_labels(ax: Axes, margins: np.ndarray) -> None:
    """Widen any margin that is too narrow for its labels, as the legend of a long sweep can be."""
    for _ in range(3):  # smaller axes may get other ticks
        _set_margins(ax, margins)
        drawn, page = ax.get_tightbbox(for_layout_only=True), ax.figure.bbox
        assert drawn is not None
        overflow = np.subtract(drawn.extents, page.extents) * [-1, -1, 1, 1] / DPI
        if overflow.max() <= 0:
            return
        margins = margins + np.where(overflow > 0, overflow + _CLEARANCE, 0)


def save_figure(page: matplotlib.figure.Figure, paths: Iterable[str | Path], **notes: str) -> None:
    """Save in the format of each path's suffix. A PNG file keeps the ``notes`` as text."""
    metadata: dict[str, Any] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}, "png": notes}
    with journal_style(), quick_font_embedding():
        if layout := page.get_layout_engine():  # once for all formats
            page.set_dpi(DPI)
            FigureCanvasAgg(page)
            layout.execute(page)
            page.set_layout_engine(None)
        for path in paths:
            kind = Path(path).suffix.lstrip(".").lower()
            with atomic_write(path) as scratch:
                page.savefig(scratch, format=kind, metadata=metadata.get(kind))


@contextmanager
def quick_font_embedding() -> Iterator[None]:
    """Embed fonts without their typesetting tables, which a finished page does not use.

    Reading those took half of the time of a PDF. Matplotlib has no setting for this, so the
    function with which it loads a font is wrapped; if it turns to another, saving is merely slow.
    """
    load_font, log = subset.load_font, logging.getLogger("fontTools")

    def load_bare_font(*arguments: Any, **keywords: Any) -> Any:
        font = load_font(*arguments, **keywords)
        for table in _TYPESETTING_TABLES.intersection(font.keys()):
            del font[table]
        return font

    subset.load_font, level = load_bare_font, log.level
    log.setLevel(logging.ERROR)  # it warns of the dates in matplotlib's own fonts
    try:
        yield
    finally:
        subset.load_font = load_font
        log.setLevel(level)
