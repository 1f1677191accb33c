"""Figs. 2b to 2d: the stationary cloud, its tails, and the transition."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator

from selfreset.plotting.marks import draw_measured, exact_key, legend_above, simulated_key
from selfreset.plotting.style import (
    EXACT_LINE,
    FAINT,
    INK,
    PAPER_LINE,
    SCHEME_COLOURS,
    SIMULATED,
    ordered_colours,
)

_MARKERS = "os^Dv<>p"
_CORE_SHARE = 0.1  # nearer the centre than this, all the curves coincide


def draw_histograms(ax: Axes, result: xr.Dataset) -> None:
    keys = []
    for scheme, marker in zip(result["scheme"].values, _MARKERS, strict=False):
        row, colour = result.sel(scheme=scheme), SCHEME_COLOURS[scheme]
        style = {"color": colour, "marker": marker, "markersize": 2.2}
        draw_measured(ax, row.isel(bin=row["density"] > 0), "bin", "density", **style)
        keys.append(simulated_key(scheme, **style))
        if f"exact_{scheme}" in result:
            ax.plot(result["position"], result[f"exact_{scheme}"], color=colour, **EXACT_LINE)
    ax.plot(result["position"], result["paper"], color=INK, **PAPER_LINE)
    if "exact_cooperative" in result:
        keys.append(exact_key())
    keys.append(exact_key("paper, offset fitted", **PAPER_LINE))
    ax.set(xlabel=r"position $\chi$ ($\delta_0$)", ylabel=r"probability density ($1/\delta_0$)")
    _show_logarithms(ax, result["density"], headroom=3)
    legend_above(ax, keys, columns=2)


def draw_tails(ax: Axes, result: xr.Dataset) -> None:
    keys = []
    for index, colour in enumerate(ordered_colours(result.sizes["alpha"])):
        row = result.isel(alpha=index)
        style = {"color": colour, "marker": _MARKERS[index % len(_MARKERS)], "markersize": 2.8}
        seen = row.isel(distance=row["cumulative"] > 0).isel(distance=slice(None, None, 2))
        fitted = (row["window_start"] <= seen["distance"]) & (seen["distance"] <= row["window_end"])
        for chosen, face in ((fitted, colour), (~fitted, "white")):
            points = seen.isel(distance=chosen)
            draw_measured(ax, points, "distance", "cumulative", mfc=face, mew=0.6, **style)
        ax.plot(row["distance"], row["mean_field"], color=colour, **EXACT_LINE)
        ax.plot(row["distance"], row["paper"], color=colour, **PAPER_LINE)
        keys.append(simulated_key(rf"$\alpha$ = {float(row['alpha']):g}", **style))
    keys.append(simulated_key("not fitted", mfc="white", mew=0.6))
    keys += [exact_key("mean field"), exact_key("paper, offset fitted", **PAPER_LINE)]
    ax.set(
        xscale="log",
        xlabel=r"distance from the mean $\chi$ ($\delta_0$)",
        ylabel=r"share beyond $\chi$, on one side",
    )
    core = result["cumulative"].min("alpha") > _CORE_SHARE
    ax.set_xlim(*result["distance"].values[[max(0, int(core.sum()) - 1), -1]])
    ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    ax.xaxis.set_major_formatter("{x:g}")
    ax.xaxis.set_minor_formatter("")
    _show_logarithms(ax, result["cumulative"], headroom=1)
    legend_above(ax, keys, columns=4)


def _show_logarithms(ax: Axes, values: xr.DataArray, headroom: float) -> None:
    """The simulation sets the range: the curves run on for many more decades."""
    seen = values.values[values.values > 0]
    ax.set_ylim((seen.min() / 2, seen.max() * headroom) if np.size(seen) else (0.1, 1))
    ax.set_yscale("log")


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
