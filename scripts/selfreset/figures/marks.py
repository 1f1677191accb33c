"""Simulated values with their error bars, exact curves, and legend keys for both."""

from typing import Any

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from selfreset.figures.style import EXACT_LINE, INK, SIMULATED


def draw_measured(ax: Axes, result: xr.Dataset, x: str, y: str, **style: Any) -> None:
    """``y`` against ``x`` as markers, with ``<y>_error`` as error bars."""
    ax.errorbar(result[x], result[y], result[f"{y}_error"], **(SIMULATED | style))


def simulated_key(label: str = "simulation", **style: Any) -> Line2D:
    marker = {name: value for name, value in SIMULATED.items() if name != "elinewidth"}
    return Line2D([], [], label=label, **({"color": INK} | marker | style))


def exact_key(label: str = "exact", **style: Any) -> Line2D:
    return Line2D([], [], label=label, **({"color": INK} | EXACT_LINE | style))


def legend_above(ax: Axes, handles: list[Any], columns: int, **options: Any) -> None:
    """A legend over the axes covers no data, whatever the user sweeps."""
    spacing = {"columnspacing": 0.9, "handlelength": 1.4, "handletextpad": 0.4, "borderpad": 0.1}
    ax.legend(
        handles=handles,
        ncols=columns,
        loc="lower left",
        bbox_to_anchor=(0, 1),
        labelspacing=0.3,
        alignment="left",
        **(spacing | options),
    )
