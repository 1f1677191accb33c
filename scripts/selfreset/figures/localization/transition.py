"""Fig. 2d: the order parameter against √ϱ, with the variance in an inset."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from selfreset.figures.marks import exact_key, legend_above, simulated_key
from selfreset.figures.style import (
    EXACT_LINE,
    FAINT,
    INK,
    PAPER_LINE,
    SCHEME_COLOURS,
    SIMULATED,
    ordered_colours,
)

ORDER_LABEL = r"order parameter $(\mathrm{d}s^2/\mathrm{d}t)\,/\,2dD$"
MEAN_FIELD_LINE: dict[str, Any] = {"color": FAINT, "linestyle": "-", "linewidth": 2.2}

_INSET_CURVES = 5


def draw_estimates(ax: Axes, x: xr.DataArray, estimates: xr.DataArray, **style: Any) -> None:
    """Fitted values as markers, with their standard errors."""
    value, error = (estimates.sel(part=name) for name in ("value", "error"))
    ax.errorbar(x, value, error, **SIMULATED | style)


def draw_transition(ax: Axes, result: xr.Dataset, inset: Sequence[float] = ()) -> None:
    root, colour = result["rho"] ** 0.5, SCHEME_COLOURS["cooperative"]
    ax.plot(root, result["mean_field_order"], **MEAN_FIELD_LINE)
    ax.plot(result["root"], result["exact_line"], color=INK, **EXACT_LINE)
    ax.axvline(result.paper_root, color=INK, **PAPER_LINE)
    draw_estimates(ax, root, result["order"], color=colour, zorder=3)
    ax.set(xlabel=r"$\sqrt{\varrho}$", ylabel=ORDER_LABEL)
    _leave_room_for_inset(ax, result)
    keys = [
        simulated_key(color=colour),
        exact_key(f"mean field, $t$ = {result.duration:g}", **MEAN_FIELD_LINE),
        exact_key(f"exact, $t$ → ∞: zero at {result.exact_root:.2f}"),
        exact_key(f"paper: {result.paper_root:.1f}", **PAPER_LINE),
    ]
    legend_above(ax, keys, columns=2)

    spacing = -(-result.sizes["rho"] // _INSET_CURVES)
    chosen = result.sel(rho=sorted(set(inset)) or slice(None, None, spacing))
    colours = ordered_colours(chosen.sizes["rho"])
    rings: dict[str, Any] = {
        "s": 42,
        "facecolors": "none",
        "edgecolors": colours,
        "linewidths": 1.1,
        "zorder": 4,
    }
    ax.scatter(chosen["rho"] ** 0.5, chosen["order"].sel(part="value"), **rings)
    _draw_variances(ax.inset_axes((0.64, 0.5, 0.27, 0.47)), chosen, colours)


def _leave_room_for_inset(ax: Axes, result: xr.Dataset) -> None:
    """With its labels, it takes the right half of the axes, above a third of their height."""
    right = max(float(result["root"][-1]), 2.05 * result.paper_root)
    beneath = result["order"].sel(part="value", rho=slice((0.55 * right) ** 2, None))
    tallest = np.nanmax(beneath.values, initial=0)
    ax.set_xlim(0, right)
    ax.set_ylim(min(ax.get_ylim()[0], -0.05), max(ax.get_ylim()[1], 1.05, 3 * tallest))


def _draw_variances(ax: Axes, result: xr.Dataset, colours: list[str]) -> None:
    for index, colour in enumerate(colours):
        row = result.isel(rho=index)
        time, variance, error = row["time"], row["variance"], row["variance_error"]
        ax.fill_between(time, variance - error, variance + error, color=colour, alpha=0.3, lw=0)
        ax.plot(time, variance, color=colour, linewidth=0.6)
        ax.plot(time, variance.where(time >= result.duration / 2), color=colour, linewidth=1.7)
        end = (float(time[-1]), float(variance[-1]))
        text = rf"$\varrho$ = {float(row['rho']):g}" if index == 0 else f"{float(row['rho']):g}"
        ax.annotate(text, end, (3, 0), textcoords="offset points", va="center", fontsize=6)
    ax.set_xlabel(r"$t$ ($\delta_0^2/D$)", fontsize=6.5, labelpad=1)
    ax.set_ylabel(r"$s^2$ ($\delta_0^2$)", fontsize=6.5, labelpad=3)
    ax.tick_params(labelsize=6, length=2, pad=1.5)
    ax.locator_params(nbins=4)
