"""Figs. 2b and 2c: stationary densities and their tails."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator

from selfreset.figures.marks import draw_measured, exact_key, legend_above, simulated_key
from selfreset.figures.style import EXACT_LINE, INK, PAPER_LINE, SCHEME_COLOURS, ordered_colours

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
