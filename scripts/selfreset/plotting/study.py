"""The default plots of any study and of a single run, with the theory laid over the data."""

import textwrap
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import cycle, product
from typing import Any

import matplotlib.figure
import numpy as np
import xarray as xr
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.lines import Line2D

from selfreset.analysis.study import is_infinite, own_dims
from selfreset.parameters.stored_functions import observables_of
from selfreset.plotting.marks import exact_key, plain_log_ticks
from selfreset.plotting.pages import blank_figure
from selfreset.plotting.style import (
    INK,
    PALETTE,
    SCHEME_COLOURS,
    SIMULATED,
    journal_style,
    literal,
)
from selfreset.registry import models

View = Callable[[Axes], object]
THEORY: dict[str, Any] = {"color": INK, "linewidth": 0.8, "zorder": 3}

_MOST_LEGEND_ROWS = 14
_MOST_COLUMNS = 3
_MOST_FACETS = 24
_MOST_MARKERS = 20
_LOG_SPAN = 30
_EVEN_LOG_SPAN = 8  # enough for values that are spaced more evenly on a logarithmic axis
_SHADES = 0.3, 0.8  # of a colour map: light enough under a black line, and dark enough on white
_LABEL_WIDTH = 32
_MARKERS = "os^Dv<>ph"


def render_study(result: xr.Dataset, title: str) -> matplotlib.figure.Figure:
    """The longest sweep is told by colour, and each value of the others has its own axes."""
    swept, views = result.attrs["swept"], list[View | None]()
    coloured = [_longest(result, swept)] if swept else []
    others = [name for name in swept if name not in coloured]
    if np.prod([result.sizes[name] for name in others]) > _MOST_FACETS:
        coloured, others = swept, []
    observed = list(result.attrs["observed"])
    if "censored" in observed[1:] and not result["censored"].max() > 0:
        observed.remove("censored")
    for name in observed:
        is_array = bool(own_dims(result, name))
        for part, label in _slices(result, others) if result.attrs["clock"] else ():
            pairs = zip(others, label.split(", "), strict=False)
            heading = ", ".join(f"{key} = {value}" for key, value in pairs)
            draw = _draw_profile if is_array else partial(_draw_course, whole=result)
            views.append(partial(draw, result=part, name=name, swept=coloured, heading=heading))
        if swept or not result.attrs["clock"]:
            views.append(None if is_array else partial(_draw_outcome, result=result, name=name))
    each = len(views) // len(observed)
    columns = len(views) if each == 1 and result.attrs["clock"] else each
    return _page(views, 2 if columns == 4 else min(columns, _MOST_COLUMNS), title)


def render_single(
    result: xr.Dataset, summary: xr.Dataset, *streets: xr.Dataset
) -> matplotlib.figure.Figure:
    """One simulation: its course, its model's own views, and what the user observed."""
    model = models()[result.attrs["model"]]
    name, views = summary.attrs["observed"][0], model.views(result, *streets) if model.views else []
    course = partial(_draw_course, whole=summary)
    if model.clock:
        views.insert(0, partial(course, result=summary, name=name, swept=[]))
    views = views or [partial(_draw_outcome, result=summary, name=name)]
    columns = len(views)
    for name in observables_of(result.attrs):
        draw = _draw_profile if own_dims(summary, name) else course
        views.append(partial(draw, result=summary, name=name, swept=[]))
    return _page(views, max(columns, min(len(views), _MOST_COLUMNS)))


def _page(views: Sequence[View | None], columns: int, title: str = "") -> matplotlib.figure.Figure:
    rows = -(-len(views) // columns)
    with journal_style():
        page = blank_figure((4.2 * columns, 0.3 + 2.8 * rows))
        for place, view in enumerate(views, 1):
            if view:
                view(page.add_subplot(rows, columns, place))
        if title:
            page.suptitle(literal(title), fontsize=9, wrap=True)
    return page


def axis_label(values: xr.DataArray) -> str:
    text, units = values.attrs["long_name"], values.attrs["units"]
    return textwrap.fill(text if units == "1" else f"{text} ({units})", _LABEL_WIDTH)


def _longest(result: xr.Dataset, swept: list[str]) -> str:
    return max(swept, key=lambda name: (result[name].dtype.kind in "fi", result.sizes[name], name))


def _slices(result: xr.Dataset, names: list[str]) -> Iterator[tuple[xr.Dataset, str]]:
    for values in product(*(result[name].values.tolist() for name in names)):
        label = ", ".join(f"{v:g}" if isinstance(v, float) else str(v) for v in values)
        yield result.sel(dict(zip(names, values, strict=True))), label


def _curves(
    result: xr.Dataset, names: list[str], palette: str = "viridis"
) -> Iterator[tuple[xr.Dataset, dict[str, Any]]]:
    """One slice for each combination of ``names``, with its label, colour and marker."""
    parts = list(_slices(result, names))
    shades = colormaps[palette](np.linspace(*_SHADES, len(parts)))
    colours = [to_hex(shade) for shade in shades] if len(parts) > 1 else PALETTE
    if names == ["scheme"] and all(label in SCHEME_COLOURS for _, label in parts):
        colours = [SCHEME_COLOURS[label] for _, label in parts]
    for (part, label), colour, marker in zip(parts, colours, cycle(_MARKERS), strict=False):
        yield part, {"label": label or "simulation", "color": colour, "marker": marker}


def _legend(ax: Axes, names: list[str], result: xr.Dataset, name: str) -> None:
    handles = ax.get_legend_handles_labels()[0]
    handles = handles if len(handles) <= 3 * _MOST_LEGEND_ROWS else []
    if (theory := result.get(f"{name}_theory")) is not None and np.isfinite(theory).any():
        methods = [method for method in theory.attrs["method"].split(", ") if method != "none"]
        handles.append(exact_key("thin lines:\n" + " or\n".join(methods), **THEORY))
    if is_infinite(result, name):
        handles.append(Line2D([], [], linestyle="none", label="no thin line:\ninfinite in theory"))
    if names and handles:
        columns = -(-len(handles) // _MOST_LEGEND_ROWS)
        place: dict[str, Any] = {"loc": "upper left", "bbox_to_anchor": (1, 1)}
        ax.legend(handles=handles, title=", ".join(names), ncols=columns, **place)
    elif len(handles) > 1:
        ax.legend(handles=handles)


def _scale(values: xr.DataArray) -> str:
    positive = values.dtype.kind in "fi" and values.size and float(values.min()) > 0
    return "log" if positive and float(values.max() / values.min()) > _LOG_SPAN else "linear"


def _sweep_scale(values: xr.DataArray) -> str:
    """Also logarithmic for a short geometric sweep, such as 2, 8, 32."""
    swept = np.sort(values.to_numpy())
    if swept.size > 2 and swept[0] > 0 and swept[-1] >= _EVEN_LOG_SPAN * swept[0]:
        linear, logarithmic = (np.diff(each) / np.ptp(each) for each in (swept, np.log(swept)))
        if logarithmic.max() < linear.max():
            return "log"
    return _scale(values)


def _draw_with_theory(
    ax: Axes, places: Any, curve: xr.Dataset, name: str, look: dict[str, Any]
) -> None:
    """Markers or a band for the data. They are joined only where no theory runs through them."""
    mean, error, theory = curve[name], curve[f"{name}_error"], curve.get(f"{name}_theory")
    known, ordered = (
        theory is not None and np.isfinite(theory).any(),
        np.asarray(places).dtype.kind in "fi",
    )
    if mean.size <= _MOST_MARKERS or not ordered:
        marks = SIMULATED | look
        marks["linestyle"] = ":" if ordered and not known else "none"
        ax.errorbar(places, mean, error, **marks)
    else:
        ax.plot(places, mean, color=look["color"], label=look["label"], lw=2.2)
        ax.fill_between(places, mean - error, mean + error, color=look["color"], alpha=0.25, lw=0)
    if theory is not None and known:
        alone = not ordered or np.isfinite(theory).sum() < 2
        # Among markers, the colour tells which theory belongs to which. On a band it would vanish.
        style = THEORY | {"color": look["color"]} if alone or mean.size <= _MOST_MARKERS else THEORY
        ax.plot(places, theory, "_" if alone else "-", markersize=14, **style)


def _draw_course(
    ax: Axes, result: xr.Dataset, name: str, swept: list[str], whole: xr.Dataset, heading: str = ""
) -> None:
    """The scales follow from the ``whole`` study, so that its axes can be compared."""
    clock = result.attrs["clock"]
    # Geometric times, or curves that end far apart, need logarithmic axes, which have no 0.
    later = whole[clock][whole[clock] > 0]
    uneven = later.size > 2 and _scale(later.diff(clock)) == "log"
    if later.size and (uneven or _scale(whole[f"final_{name}"]) == "log"):
        result, whole = (each.isel({clock: each[clock] > 0}) for each in (result, whole))
    for padded, look in _curves(result, swept):
        curve = padded.dropna(clock, subset=[name])
        _draw_with_theory(ax, curve[clock], curve, name, look)
    ax.set(xlabel=axis_label(result[clock]), xscale=_scale(whole[clock]), title=literal(heading))
    ax.set(ylabel=axis_label(result[name]), yscale=_scale(whole[name]))
    if heading and ax.get_yscale() == "log":
        ax.set_ylim(float(whole[name].min()) / 1.5, float(whole[name].max()) * 1.5)
    elif heading and whole[name].notnull().any():
        low, high = float(whole[name].min()), float(whole[name].max())
        ax.update_datalim([(0, low), (0, high)], updatex=False)
        ax.autoscale_view()
    _legend(ax, swept, result, name)


def _draw_profile(
    ax: Axes, result: xr.Dataset, name: str, swept: list[str], heading: str = ""
) -> None:
    """An observable that is an array, entry by entry, at the last time."""
    final = f"final_{name}"
    finals = result[[final, f"{final}_error"]].stack(_entry=own_dims(result, name))
    for curve, look in _curves(finals, swept):
        _draw_with_theory(ax, np.arange(curve[final].size), curve, final, look)
    title = ", ".join(filter(None, [heading, f"at the last {result.attrs['clock']}"]))
    ax.set(xlabel="index in the array", ylabel=axis_label(result[final]), title=literal(title))
    ax.locator_params(axis="x", integer=True)
    _legend(ax, swept, result, final)


def _draw_outcome(ax: Axes, result: xr.Dataset, name: str) -> None:
    swept, final = result.attrs["swept"], f"final_{name}"
    along = _longest(result, swept) if swept else ""
    if not swept:
        result = result[[key for key in result if str(key).startswith(final)]].expand_dims("one")
    places = np.asarray(result[along].values.tolist() if swept else [""])
    others = [each for each in swept if each != along]
    # Colour tells another parameter here than on the axes before, so it has another palette.
    for curve, look in _curves(result, others, "plasma" if result.attrs["clock"] else "viridis"):
        _draw_with_theory(ax, places, curve, final, look)
    if swept:
        ax.set_xlabel(axis_label(result[along]))
    if places.dtype.kind in "fi":
        ax.set_xscale(_sweep_scale(result[along]))
        if ax.get_xscale() == "log" and places.max() <= 1000 * places.min():
            plain_log_ticks(ax.xaxis)
    ax.set(ylabel=axis_label(result[final]), yscale=_scale(result[final]))
    if result.attrs["clock"]:
        ax.set_title(f"at the last {result.attrs['clock']}")
    _legend(ax, others, result, final)
