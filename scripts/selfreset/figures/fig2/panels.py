"""Figs. 2b to 2f: the stationary cloud, its tails, the transition, and the variance in time."""

from collections.abc import Iterator, Sequence
from itertools import cycle
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

from selfreset.plotting.marks import (
    MEAN_FIELD_LINE,
    OPEN,
    ORDER_LABEL,
    curve_styles,
    draw_estimates,
    draw_measured,
    exact_key,
    legend_above,
    plain_log_ticks,
    simulated_key,
)
from selfreset.plotting.split import is_wide, split
from selfreset.plotting.style import (
    EXACT_LINE,
    INK,
    PAPER_LINE,
    SCHEME_COLOURS,
    ordered_colours,
)

_MARKERS = "os^Dv<>p"
_CORE_SHARE = 0.1  # nearer the centre than this, all the curves coincide
_SHIFT = 2  # each α is drawn this much farther along the stretched distance
_MARKER_SPACING = 0.3  # in the stretched distance
_FAR_SHIFT, _FAR_MARKER_SPACING = 4, 0.8
_STATIONARY: dict[str, Any] = {"linestyle": ":", "linewidth": 1.0}
_THIN_PAPER_LINE: dict[str, Any] = PAPER_LINE | {"linewidth": 0.7}
_OPEN_MARKS: dict[str, Any] = OPEN | {"markersize": 3.5}
_INSET_CURVES = 5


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
    keys.append(exact_key("paper, height fitted", **PAPER_LINE))
    ax.set(xlabel=r"position $\chi$ ($\delta_0$)", ylabel=r"probability density ($1/\delta_0$)")
    _show_logarithms(ax, result["density"], headroom=3)
    legend_above(ax, keys, columns=2)


def draw_tails(ax: Axes, result: xr.Dataset) -> None:
    """The shares, and beside them the densities. An older stored analysis has only the shares."""
    if has_densities := "density" in result:
        _draw_straight_tails(split(ax, 0.5), result)
    keys = []
    for row, style in _each_alpha(result):
        colour = style["color"]
        _draw_seen(ax, row, "distance", "cumulative", 3, style)
        if has_densities:
            ax.plot(row["distance"], row["mean_field_now"], color=colour, **EXACT_LINE)
        else:
            ax.plot(row["distance"], row["paper"], color=colour, **PAPER_LINE)
        ax.plot(row["distance"], row["mean_field"], color=colour, **_STATIONARY)
        keys.append(simulated_key(rf"$\alpha$ = {float(row['alpha']):g}", **style))
    keys.append(exact_key("mean field, $t$ → ∞", **_STATIONARY))
    if not has_densities:
        keys.append(exact_key("paper, height fitted", **PAPER_LINE))
    ax.set(
        xscale="log",
        xlabel=r"distance from the centre $\chi$ ($\delta_0$)",
        ylabel=r"share beyond $\chi$, on one side",
    )
    core = result["cumulative"].min("alpha") > _CORE_SHARE
    ax.set_xlim(*result["distance"].values[[max(0, int(core.sum()) - 1), -1]])
    plain_log_ticks(ax.xaxis)
    _show_logarithms(ax, result["cumulative"], headroom=1)
    legend_above(ax, keys, columns=3)


def _draw_straight_tails(ax: Axes, result: xr.Dataset) -> None:
    """Against the stretched distance, each of the paper's tails is a line of slope −√ϱ."""
    outer = result.where(result["distance"] >= 1)
    for index, (row, style) in enumerate(_each_alpha(outer)):
        row = row.assign(place=row["stretched"] + _SHIFT * index)
        steps = row["place"].diff("distance").values
        step = np.median(steps[steps > 0]) if (steps > 0).any() else _MARKER_SPACING
        # Neighbouring densities share particles, so every second one is drawn at most.
        _draw_seen(ax, row, "place", "density", max(2, round(_MARKER_SPACING / step)), style)
        ax.plot(row["place"], row["density_mean_field_now"], color=style["color"], **EXACT_LINE)
        ax.plot(row["place"], row["density_mean_field"], color=style["color"], **_STATIONARY)
        ax.plot(row["place"], row["density_paper"], color=INK, zorder=3, **_THIN_PAPER_LINE)
    shifts = _SHIFT * xr.DataArray(np.arange(result.sizes["alpha"]), dims="alpha")
    seen = (outer["stretched"] + shifts).where(outer["density"] > 0)
    ax.set(
        xlim=(0, np.nanmax(seen.values, initial=1) + 0.3),
        xlabel=rf"stretched distance $u$, shifted by {_SHIFT} for each $\alpha$",
        ylabel=r"probability density ($1/\delta_0$)",
    )
    _show_logarithms(ax, outer["density"], headroom=2)
    keys = [
        exact_key(f"mean field, $t$ = {result.pooled_from:g} to {result.duration:g}"),
        exact_key(r"paper: slope $-\sqrt{\varrho}$", **_THIN_PAPER_LINE),
        simulated_key("used in the fit"),
        simulated_key("not used", mfc="white", mew=0.6),
    ]
    legend_above(ax, keys, columns=2)


def draw_far_tails(ax: Axes, result: xr.Dataset) -> None:
    keys, outer = [], result.isel(distance=result["distance"] >= 1)
    for index, (row, style) in enumerate(_each_alpha(outer)):
        row = row.dropna("distance", subset=["share"])
        row = row.assign(place=row["stretched"] + _FAR_SHIFT * index)
        _, spaced = np.unique(row["place"] // _FAR_MARKER_SPACING, return_index=True)
        draw_measured(ax, row.isel(distance=spaced), "place", "share", **style)
        ax.plot(row["place"], row["mean_field"], color=style["color"], **EXACT_LINE)
        papers = row["paper"].where(row["distance"] >= row["window_start"])
        ax.plot(row["place"], papers, color=INK, zorder=3, **_THIN_PAPER_LINE)
        reach = _as_distance(float(row["window_end"]))
        keys.append(simulated_key(rf"$\alpha$ = {float(row['alpha']):g}, to {reach}", **style))
    keys += [exact_key("mean field"), exact_key("paper", **_THIN_PAPER_LINE)]
    ax.set(
        xlabel=rf"stretched distance $u$, shifted by {_FAR_SHIFT} for each $\alpha$",
        ylabel=r"share beyond $\chi$, on both sides",
    )
    _show_logarithms(ax, outer["share"], headroom=10)
    legend_above(ax, keys, columns=3)


def _as_distance(distance: float) -> str:
    if not distance >= 1e4:
        return f"{distance:.0f}"
    return rf"$10^{{{np.floor(np.log10(distance)):.0f}}}$"


def draw_growth(ax: Axes, *results: xr.Dataset) -> None:
    """Every run behind the claims on bounded growth: colour tells the kernel, and a marker ϱ."""
    kept = [result for result in results if "variance" in result]  # an older analysis has none
    kernels = curve_styles([alpha for each in kept for alpha in each.coords.get("alpha", [])])
    densities = sorted({float(rho) for each in kept for rho in each["rho"]})
    markers, keys = dict(zip(densities, cycle(_MARKERS))), {}
    for result in kept:
        later = result["variance"].sel(time=result["time"] > 0)
        runs = later.stack(run=[dim for dim in later.dims if dim != "time"])
        for run in runs.transpose("run", "time"):
            alpha = float(run["alpha"]) if "alpha" in run.coords else np.inf
            colour = kernels[alpha]["color"] if alpha in kernels else SCHEME_COLOURS["extrinsic"]
            marks: dict[str, Any] = _OPEN_MARKS | {"marker": markers[float(run["rho"])]}
            ax.plot(run["time"], run, color=colour, linewidth=0.9, markevery=[0, -1], **marks)
            label = rf"$\alpha$ = {alpha:g}" if alpha in kernels else r"$K = e^{-\delta}$"
            keys[alpha] = exact_key(label, color=colour)
    ax.set(xscale="log", yscale="log")
    ax.set(xlabel=r"time $t$ ($\delta_0^2/D$)", ylabel=r"variance $s^2$ ($\delta_0^2$)")
    span = np.array(ax.get_xlim())
    ax.plot(span, 2 * span, color=INK, **_STATIONARY)
    legend = [*(keys[alpha] for alpha in sorted(keys)), exact_key("no resets", **_STATIONARY)]
    for rho, marker in markers.items():
        legend.append(simulated_key(rf"$\varrho$ = {rho:g}", marker=marker, **_OPEN_MARKS))
    legend_above(ax, legend, columns=5)


def _each_alpha(result: xr.Dataset) -> Iterator[tuple[xr.Dataset, dict[str, Any]]]:
    for index, colour in enumerate(ordered_colours(result.sizes["alpha"])):
        marker = _MARKERS[index % len(_MARKERS)]
        yield result.isel(alpha=index), {"color": colour, "marker": marker, "markersize": 2.8}


def _draw_seen(
    ax: Axes, row: xr.Dataset, x: str, y: str, every: int, style: dict[str, Any]
) -> None:
    """Markers where particles were seen; filled in the window of the fit."""
    row = row.isel(distance=slice(None, None, every))
    fitted = (row["window_start"] <= row["distance"]) & (row["distance"] <= row["window_end"])
    for chosen, face in ((fitted, style["color"]), (~fitted, "white")):
        points = row.isel(distance=(chosen & (row[y] > 0)).values)
        draw_measured(ax, points, x, y, mfc=face, mew=0.6, **style)


def _show_logarithms(ax: Axes, values: xr.DataArray, headroom: float) -> None:
    """A logarithmic axis that spans the simulated values; the theory runs on for many decades."""
    seen = values.values[values.values > 0]
    ax.set_ylim((seen.min() / 2, seen.max() * headroom) if np.size(seen) else (0.1, 1))
    ax.set_yscale("log")
    ax.yaxis.set_minor_locator(NullLocator())  # minor ticks are slow to draw, and too dense to read


def draw_transition(ax: Axes, result: xr.Dataset, inset: Sequence[float] = ()) -> None:
    root, colour = result["rho"] ** 0.5, SCHEME_COLOURS["cooperative"]
    ax.plot(root, result["mean_field_order"], **MEAN_FIELD_LINE)
    ax.plot(result["root"], result["exact_line"], color=INK, **EXACT_LINE)
    ax.axvline(result.paper_root, color=INK, **PAPER_LINE)
    draw_estimates(ax, root, result["order"], color=colour, zorder=3)
    ax.set(xlabel=r"square root of the density, $\sqrt{\varrho}$", ylabel=ORDER_LABEL)
    if is_wide(ax):
        variances = split(ax, 0.5)
        ax.set_xlim(0, max(float(result["root"][-1]), 1.05 * result.paper_root))
    else:
        variances = _inset(ax, result)
    keys = [
        simulated_key(color=colour),
        exact_key(f"mean field, $t$ = {result.duration:g}", **MEAN_FIELD_LINE),
        exact_key(f"exact, $t$ → ∞: zero at {result.exact_root:.2f}"),
        exact_key(f"paper: zero at {result.paper_root:.1f}", **PAPER_LINE),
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
    _draw_variances(variances, chosen, colours)


def _inset(ax: Axes, result: xr.Dataset) -> Axes:
    """With its labels, it takes the right half of the axes, above a third of their height."""
    right = max(float(result["root"][-1]), 2.05 * result.paper_root)
    beneath = result["order"].sel(part="value", rho=slice((0.55 * right) ** 2, None))
    tallest = np.nanmax(beneath.values, initial=0)
    ax.set_xlim(0, right)
    ax.set_ylim(min(ax.get_ylim()[0], -0.05), max(ax.get_ylim()[1], 1.05, 3 * tallest))
    inset = ax.inset_axes((0.64, 0.5, 0.33, 0.47))
    inset.tick_params(labelsize=6, length=2, pad=1.5)
    for axis in (inset.xaxis, inset.yaxis):
        axis.label.set_fontsize(6.5)
        axis.labelpad = 1
    return inset


def _draw_variances(ax: Axes, result: xr.Dataset, colours: list[str]) -> None:
    for index, colour in enumerate(colours):
        row = result.isel(rho=index)
        time, variance, error = row["time"], row["variance"], row["variance_error"]
        ax.fill_between(time, variance - error, variance + error, color=colour, alpha=0.3, lw=0)
        ax.plot(time, variance, color=colour, linewidth=0.6)
        ax.plot(time, variance.where(time >= result.duration / 2), color=colour, linewidth=1.7)
        end = (float(time[-1]), float(variance[-1]))
        text = rf"$\varrho$ = {float(row['rho']):g}" if index == 0 else f"{float(row['rho']):g}"
        ax.annotate(text, end, (3, 0), textcoords="offset points", va="center", fontsize=6.5)
    ax.set(xlabel=r"time $t$ ($\delta_0^2/D$)", ylabel=r"variance $s^2$ ($\delta_0^2$)")
    ax.locator_params(nbins=4)
    ax.set_xticks([tick for tick in ax.get_xticks() if 0 <= tick <= result.duration])
    ax.set_xlim(0, 1.22 * result.duration)  # room for the densities
    ax.spines["bottom"].set_bounds(0, result.duration)
