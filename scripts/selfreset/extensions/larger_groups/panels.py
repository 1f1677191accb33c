"""Extension 10: the cloud's variance, shape and critical density against the size of a group."""

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from selfreset.plotting.marks import (
    ORDER_LABEL,
    curve_styles,
    draw_estimates,
    draw_measured,
    exact_key,
    legend_above,
    plain_log_ticks,
    simulated_key,
)
from selfreset.plotting.style import EXACT_LINE, FAINT, INK, SCHEME_COLOURS

_COOPERATIVE, _EXTRINSIC = SCHEME_COLOURS["cooperative"], SCHEME_COLOURS["extrinsic"]


def draw_variance(ax: Axes, result: xr.Dataset) -> None:
    draw_measured(ax, result, "group", "variance", color=_COOPERATIVE)
    ax.set_ylabel(rf"stationary variance at $\varrho$ = {result.rho:g} ($\delta_0^2$)")
    _against_size(ax, result, "variance_curve", 4 / result.rho, "extrinsic", _EXTRINSIC)


def draw_kurtosis(ax: Axes, result: xr.Dataset) -> None:
    draw_measured(ax, result, "group", "kurtosis", color=_COOPERATIVE)
    ax.set_ylabel("excess kurtosis")
    _against_size(ax, result, "kurtosis_curve", 3, "extrinsic", _EXTRINSIC)


def draw_critical_density(ax: Axes, result: xr.Dataset) -> None:
    draw_estimates(ax, result["group"], result["critical_density"], color=_COOPERATIVE)
    ax.set_ylabel(r"critical density at $\alpha$ = 2")
    _against_size(ax, result, "critical_curve", 4, "its limit", FAINT)


def draw_profiles(ax: Axes, result: xr.Dataset) -> None:
    """Of the smallest and the largest groups, since the others lie close between them."""
    keys = []
    for k, style in curve_styles(result["group"][[0, -1]]).items():
        one = result.sel(group=k)
        ax.plot(one["bin"], one["profile_exact"], color=style["color"], **EXACT_LINE)
        draw_measured(ax, one.where(one["profile"] > 0), "bin", "profile", **style, markersize=2)
        keys.append(simulated_key(f"$k$ = {k}", **style))
    ax.set(xlabel=r"position $\chi$ ($\delta_0$)", yscale="log")
    ax.set_ylabel(r"probability density ($1/\delta_0$)")
    legend_above(ax, [*keys, exact_key()], columns=2)


def draw_order_parameter(ax: Axes, result: xr.Dataset) -> None:
    keys = []
    for k, style in curve_styles(result["group"]).items():
        one = result.sel(group=k)
        corners = np.maximum.accumulate([0, float(one["critical_exact"]), float(one["rho"].max())])
        ax.plot(corners, [1, 0, 0], color=style["color"], **EXACT_LINE)
        draw_estimates(ax, one["rho"], one["order"], **style)
        keys.append(simulated_key(f"$k$ = {k}", **style))
    ax.set(xlabel=r"density $\varrho$", ylabel=ORDER_LABEL, xlim=(0, None))
    legend_above(ax, [*keys, exact_key("exact, $t$ → ∞")], columns=3)


def _against_size(
    ax: Axes, result: xr.Dataset, curve: str, limit: float, label: str, colour: str
) -> None:
    """The exact ``curve`` and its ``limit`` for large groups, with the axis and the legend."""
    ax.plot(result["curve"], result[curve], color=INK, **EXACT_LINE, zorder=1)
    ax.axhline(limit, color=colour, **EXACT_LINE)
    ax.set(xlabel="group size $k$", xscale="log")
    plain_log_ticks(ax.xaxis)
    keys = [simulated_key(color=_COOPERATIVE), exact_key(), exact_key(label, color=colour)]
    legend_above(ax, keys, columns=2)
