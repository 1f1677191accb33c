"""Extension 4: the inequality of wealth against the sharing rate."""

import numpy as np
import xarray as xr
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from selfreset.plotting.marks import (
    curve_styles,
    draw_measured,
    exact_key,
    legend_above,
    plain_log_ticks,
    simulated_key,
)
from selfreset.plotting.style import EXACT_LINE, INK, SCHEME_COLOURS

_MOST_TAILS = 5
_CONDENSED, _HEAVY = "#d9d9d9", "#f2f2f2"


def draw_gini(ax: Axes, result: xr.Dataset) -> None:
    _draw_against_sharing(ax, result, "gini")
    ax.set(ylabel="Gini coefficient", ylim=(0, 1.03))


def draw_index(ax: Axes, result: xr.Dataset) -> None:
    _draw_against_sharing(ax, result, "index")
    ax.set_ylabel("Pareto index")
    ax.set_ylim(bottom=0)


def draw_tails(ax: Axes, result: xr.Dataset) -> None:
    picks = np.unique(np.linspace(0, result.sizes["rho"] - 1, _MOST_TAILS).round().astype(int))
    shown, keys = result.isel(rho=picks).swap_dims(rho="sharing"), []
    for sharing, style in curve_styles(shown["sharing"]).items():
        curve = shown.sel(sharing=sharing)
        seen = curve.isel(multiple=curve["richer"] > 0)
        draw_measured(ax, seen, "multiple", "richer", markersize=2, **style)
        ax.plot(curve["multiple"], curve["richer_exact"], color=INK, zorder=3, **EXACT_LINE)
        keys.append(simulated_key(rf"$\varrho/\sigma^2$ = {sharing:g}", **style))
    ax.set(xlabel="wealth / mean wealth", ylabel="share of people who own more")
    ax.set(xscale="log", yscale="log")
    ax.set_ylim(0.5 / (result.attrs["n"] * result.attrs["replicas"]), 1.5)
    legend_above(ax, [*keys, exact_key("exact slope")], columns=2)


def _draw_against_sharing(ax: Axes, result: xr.Dataset, name: str) -> None:
    ax.plot(result["curve"], result[f"{name}_curve"], color=INK, **EXACT_LINE)
    colour = SCHEME_COLOURS["cooperative"]
    draw_measured(ax, result.isel(rho=result["sharing"] > 0), "sharing", name, color=colour)
    ax.set(xscale="log", xlabel=r"sharing rate $\varrho/\sigma^2$")
    plain_log_ticks(ax.xaxis)
    limits = ax.get_xlim()
    keys: list[Artist] = [simulated_key(color=colour), exact_key("exact, large $N$")]
    regions = (
        (result.finite_variance, _HEAVY, "infinite variance"),
        (result.condensation, _CONDENSED, "wealth condenses"),
    )
    for edge, shade, meaning in regions if not result.attrs["departures"] else ():
        ax.axvspan(min(limits[0], edge), edge, color=shade, linewidth=0, zorder=0)
        keys.append(Patch(color=shade, label=meaning))
    ax.set_xlim(limits)
    legend_above(ax, keys, columns=2)
