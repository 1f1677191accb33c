"""Simulated values with their error bars, exact curves, and legend keys for both."""

from itertools import cycle
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.ticker import LogLocator, NullFormatter
from numpy.typing import ArrayLike

from selfreset.plotting.split import inches_of
from selfreset.plotting.style import EXACT_LINE, FAINT, INK, SIMULATED, ordered_colours

OPEN: dict[str, Any] = {"markerfacecolor": "white", "markeredgewidth": 0.7}
MEAN_FIELD_LINE: dict[str, Any] = {"color": FAINT, "linestyle": "-", "linewidth": 2.2}
ORDER_LABEL = "order parameter: late slope of the\nvariance over that of free particles"
_KEY: dict[str, Any] = {"color": INK}
_OVERHANG = 0.3  # inches by which a legend may reach over the labels on the left


def draw_measured(ax: Axes, result: xr.Dataset, x: str, y: str, **style: Any) -> None:
    """``y`` against ``x`` as markers, with ``<y>_error`` as error bars."""
    ax.errorbar(result[x], result[y], result[f"{y}_error"], **(SIMULATED | style))


def draw_estimates(ax: Axes, x: xr.DataArray, estimates: xr.DataArray, **style: Any) -> None:
    """Fitted values as markers, with their standard errors."""
    value, error = (estimates.sel(part=name) for name in ("value", "error"))
    ax.errorbar(x, value, error, **SIMULATED | style)


def draw_open_where(ax: Axes, result: xr.Dataset, x: str, y: str, flag: str, **style: Any) -> None:
    """As `draw_measured`, with open markers where the variable ``flag`` is 1."""
    flagged = result[flag] == 1
    draw_measured(ax, result.isel({x: ~flagged}), x, y, **style)
    draw_measured(ax, result.isel({x: flagged}), x, y, **style | OPEN)


def simulated_key(label: str = "simulation", **style: Any) -> Line2D:
    marker = {name: value for name, value in SIMULATED.items() if name != "elinewidth"}
    return Line2D([], [], label=label, **(_KEY | marker | style))


def exact_key(label: str = "exact", **style: Any) -> Line2D:
    return Line2D([], [], label=label, **(_KEY | EXACT_LINE | style))


def legend_above(ax: Axes, handles: list[Any], columns: int, **options: Any) -> None:
    """A legend over the axes covers no data, whatever the user sweeps."""
    spacing = {"columnspacing": 0.9, "handlelength": 1.4, "handletextpad": 0.4, "borderpad": 0.1}
    place = {"loc": "lower left", "bbox_to_anchor": (0, 1), "alignment": "left"}
    look = place | spacing | {"labelspacing": 0.3} | options
    legend = fitting_legend(ax, columns, _OVERHANG, handles=handles, **look)
    if _excess(ax, legend) > 0:
        legend.set_loc("lower right")
        legend.set_bbox_to_anchor((1, 1))


def fitting_legend(ax: Axes, columns: int, overhang: float = 0, **options: Any) -> Legend:
    """A legend with fewer ``columns`` if it would be ``overhang`` inches wider than the axes."""
    legend = ax.legend(ncols=columns, **options)
    if columns > 1 and _excess(ax, legend) > overhang:
        return fitting_legend(ax, columns - 1, overhang, **options)
    return legend


def _excess(ax: Axes, legend: Legend) -> float:
    return legend.get_window_extent().width / ax.figure.dpi - inches_of(ax)[0]


def curve_styles(values: ArrayLike) -> dict[float, dict[str, Any]]:
    """A colour and a marker for each value of a swept parameter."""
    swept = np.unique(values).tolist()
    styles = zip(swept, ordered_colours(len(swept)), cycle("os^Dv"))
    return {value: {"color": colour, "marker": marker} for value, colour, marker in styles}


def plain_log_ticks(axis: Axis, multiples: tuple[float, ...] = (1, 2, 5)) -> None:
    """Label a logarithmic axis with ordinary numbers."""
    axis.set_major_locator(LogLocator(subs=multiples))
    axis.set_major_formatter("{x:g}")
    axis.set_minor_formatter(NullFormatter())
