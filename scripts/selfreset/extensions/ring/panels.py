"""Extension 11: a ring's late coherence, its early growth, and the threshold against α."""

import xarray as xr
from matplotlib.axes import Axes

from selfreset.plotting.marks import (
    OPEN,
    curve_styles,
    draw_estimates,
    draw_open_where,
    exact_key,
    legend_above,
    simulated_key,
)
from selfreset.plotting.style import EXACT_LINE, FAINT, INK, SCHEME_COLOURS

_DENSITY = r"density $\varrho$"


def draw_late_coherence(ax: Axes, result: xr.Dataset) -> None:
    keys = []
    for alpha, style in curve_styles(result["alpha"]).items():
        one = result.assign(unsettled=1 - result["settled"]).sel(alpha=alpha)
        curve = [0, *one["curve_rho"].values], [0, *one["curve_coherence"].values]
        ax.plot(*curve, color=style["color"], **EXACT_LINE)
        draw_open_where(ax, one, "rho", "coherence", "unsettled", **style)
        keys.append(simulated_key(rf"$\alpha$ = {alpha:g}", **style))
    ax.set(xlabel=_DENSITY, ylabel="late coherence", xlim=(0, None))
    legend_above(ax, [*keys, exact_key(), simulated_key("unsettled", **OPEN)], columns=2)


def draw_growth_rates(ax: Axes, result: xr.Dataset) -> None:
    ax.axhline(0, color=FAINT, **EXACT_LINE)
    keys = []
    for alpha, style in curve_styles(result["alpha"]).items():
        one = result.sel(alpha=alpha)
        ax.plot(one["rho"], one["rate_exact"], color=style["color"], **EXACT_LINE)
        for fitted, look in ((1, style), (0, style | OPEN)):
            some = one.isel(rho=one["fitted"] == fitted)
            draw_estimates(ax, some["rho"], some["rate"], **look)
        keys.append(simulated_key(rf"$\alpha$ = {alpha:g}", **style))
    ax.set(xlabel=_DENSITY, ylabel=r"growth rate of the coherence ($D/\delta_0^2$)")
    legend_above(ax, [*keys, exact_key(), simulated_key("not fitted", **OPEN)], columns=2)


def draw_thresholds(ax: Axes, result: xr.Dataset) -> None:
    colour = SCHEME_COLOURS["cooperative"]
    ax.plot(result["curve"], result["threshold_curve"], color=INK, **EXACT_LINE)
    draw_estimates(ax, result["alpha"], result["threshold"], color=colour)
    ax.set(xlabel=r"kernel exponent $\alpha$", ylabel="threshold density", ylim=(0, None))
    title = rf"$L$ = {result.length:g} $\delta_0$"
    legend_above(ax, [simulated_key(color=colour), exact_key()], columns=2, title=title)
