"""The default plot of any study: its course, and its outcome against what was swept."""

from collections.abc import Iterator
from itertools import cycle, product
from typing import Any

import matplotlib.figure
import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from selfreset.catalog import models
from selfreset.plotting.pages import blank_figure
from selfreset.plotting.style import PALETTE, SIMULATED, journal_style, literal, ordered_colours

_MOST_LEGEND_ROWS = 14
_LOG_SPAN = 30
_JOINED: dict[str, Any] = SIMULATED | {"linestyle": "-"}


def render_study(result: xr.Dataset, title: str) -> matplotlib.figure.Figure:
    views = [draw_course] if result.attrs["clock"] else []
    if result.attrs["swept"] or not views:
        views.append(_draw_outcome)
    observed = result.attrs["observed"]
    with journal_style():
        page = blank_figure((4.4 * len(views), 0.3 + 2.7 * len(observed)))
        axes = page.subplots(len(observed), len(views), squeeze=False)
        for (name, view), ax in zip(product(observed, views), axes.flat, strict=True):
            view(ax, result, name)
        page.suptitle(literal(title), fontsize=9, wrap=True)
    return page


def axis_label(values: xr.DataArray) -> str:
    text, units = values.attrs["long_name"], values.attrs["units"]
    return text if units == "1" else f"{text} ({units})"


def _curves(result: xr.Dataset, names: list[str]) -> Iterator[tuple[xr.Dataset, dict[str, Any]]]:
    """One slice for each combination of ``names``, with its label and colour."""
    points = list(product(*(result[name].values.tolist() for name in names)))
    colours = PALETTE if len(points) <= 4 else ordered_colours(len(points))
    for values, colour in zip(points, cycle(colours), strict=False):
        label = ", ".join(f"{v:g}" if isinstance(v, float) else str(v) for v in values)
        yield result.sel(dict(zip(names, values, strict=True))), {"label": label, "color": colour}


def _legend(ax: Axes, names: list[str]) -> None:
    count = len(ax.get_legend_handles_labels()[1])
    if names and count <= 3 * _MOST_LEGEND_ROWS:
        columns = -(-count // _MOST_LEGEND_ROWS)
        ax.legend(title=", ".join(names), loc="upper left", bbox_to_anchor=(1, 1), ncols=columns)


def _scale(values: xr.DataArray) -> str:
    positive = values.dtype.kind in "fi" and float(values.min()) > 0
    return "log" if positive and float(values.max() / values.min()) > _LOG_SPAN else "linear"


def draw_course(ax: Axes, result: xr.Dataset, name: str) -> None:
    clock = result.attrs["clock"]
    for padded, look in _curves(result, result.attrs["swept"]):
        curve = padded.dropna(clock, subset=[name])
        steps, mean, error = curve[clock], curve[name], curve[f"{name}_error"]
        if steps.size <= 20:
            ax.errorbar(steps, mean, error, **(_JOINED | look))
        else:
            ax.plot(steps, mean, **look)
            ax.fill_between(
                steps, mean - error, mean + error, color=look["color"], alpha=0.25, lw=0
            )
    ax.set(xlabel=axis_label(result[clock]), xscale=_scale(result[clock]))
    ax.set(ylabel=axis_label(result[name]), yscale=_scale(result[name]))
    _legend(ax, result.attrs["swept"])


def _draw_outcome(ax: Axes, result: xr.Dataset, name: str) -> None:
    swept, final = result.attrs["swept"], f"final_{name}"
    ax.set_ylabel(axis_label(result[name]))
    if not swept:
        ax.errorbar([""], result[final].item(), result[f"{final}_error"].item(), **SIMULATED)
        return
    along = max(swept, key=lambda each: (result[each].dtype.kind in "fi", result.sizes[each]))
    numeric = result[along].dtype.kind in "fi"
    places = result[along].values if numeric else np.asarray(result[along], dtype=str)
    others = [each for each in swept if each != along]
    marks = _JOINED if numeric else SIMULATED
    for curve, look in _curves(result, others):
        ax.errorbar(places, curve[final], curve[f"{final}_error"], **(marks | look))
    if numeric:
        ax.set_xscale(_scale(result[along]))
    ax.set(xlabel=axis_label(result[along]), yscale=_scale(result[final]))
    if result.attrs["clock"]:
        ax.set_title(f"at the last {result.attrs['clock']}")
    _legend(ax, others)


def draw_samples(ax: Axes, values: xr.DataArray, counted: str) -> None:
    ax.hist(np.ravel(values), bins=min(80, max(5, int(values.size**0.5))), log=True)
    ax.set(xlabel=axis_label(values), ylabel=counted)


def render_single(
    result: xr.Dataset, summary: xr.Dataset, *streets: xr.Dataset
) -> matplotlib.figure.Figure:
    """One simulation: its course, beside how it ended."""
    model, views = models()[result.attrs["model"]], []
    if model.clock or not model.final_view:
        view = draw_course if model.clock else _draw_outcome
        views.append(lambda ax: view(ax, summary, model.observed[0]))
    if final_view := model.final_view:
        views.append(lambda ax: final_view(ax, result, *streets))
    with journal_style():
        page = blank_figure((3.8 * len(views), 3.2))
        for draw, ax in zip(views, page.subplots(1, len(views), squeeze=False).flat, strict=True):
            draw(ax)
    return page
