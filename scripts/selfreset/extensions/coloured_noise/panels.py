"""Extension 3: the variance under coloured noise and in a trap."""

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from selfreset.plotting.marks import (
    curve_styles,
    draw_measured,
    exact_key,
    legend_above,
    plain_log_ticks,
    simulated_key,
)
from selfreset.plotting.style import EXACT_LINE, INK, SCHEME_COLOURS

_LEVEL = r"late variance $s^2$ ($\delta_0^2$)"


def draw_growth(ax: Axes, result: xr.Dataset) -> None:
    """At the longest correlation time, which is the farthest from white noise."""
    longest = result.isel(correlation_time=-1)
    ax.plot(longest["time"], longest["variance_exact"].max("alpha"), color=INK, **EXACT_LINE)
    every = max(1, longest.sizes["time"] // 20)
    keys = _draw_each_alpha(ax, longest.isel(time=slice(None, None, -every)), "time", "variance")
    ax.set(xlabel=r"time $t$ ($\delta_0^2/D$)", ylabel=r"variance $s^2$ ($\delta_0^2$)")
    memory = rf"$\tau$ = {float(longest['correlation_time']):g}"
    ax.text(0.05, 0.97, memory, transform=ax.transAxes, va="top", fontsize=7)
    legend_above(ax, keys, columns=2)


def draw_coloured(ax: Axes, result: xr.Dataset) -> None:
    """Only α < 2 has a level to show; white noise, τ = 0, has no place on the log axis."""
    ax.plot(result["curve"], result["stationary"], color=INK, **EXACT_LINE)
    shown = result.isel(correlation_time=result["correlation_time"] > 0)
    keys = _draw_each_alpha(ax, shown, "correlation_time", "level", below=result.marginal_alpha)
    ax.set(xlabel=r"correlation time $\tau$ ($\delta_0^2/D$)", ylabel=_LEVEL)
    plain_log_ticks(ax.xaxis, (1, 3))
    plain_log_ticks(ax.yaxis, (1, 1.5, 2, 3, 5, 7))
    legend_above(ax, keys, columns=2)


def draw_trapped(ax: Axes, result: xr.Dataset) -> None:
    free = SCHEME_COLOURS["free"]
    ax.plot(result["curve"], result["free_stationary"], color=free, **EXACT_LINE)
    ax.plot(result["curve"], result["stationary"], color=INK, **EXACT_LINE)
    keys = _draw_each_alpha(ax, result.isel(trap=result["trap"] > 0), "trap", "level")
    ax.set(xlabel=r"trap stiffness $k$ ($D/\delta_0^2$)", ylabel=_LEVEL)
    plain_log_ticks(ax.xaxis, (1, 3))
    plain_log_ticks(ax.yaxis)
    legend_above(ax, [*keys, exact_key("exact, no resets", color=free)], columns=2)


def _draw_each_alpha(
    ax: Axes, result: xr.Dataset, x: str, y: str, below: float = float("inf")
) -> list[Line2D]:
    keys = []
    for alpha, style in curve_styles(result["alpha"]).items():
        if alpha < below:
            draw_measured(ax, result.sel(alpha=alpha), x, y, **style)
            keys.append(simulated_key(rf"$\alpha$ = {alpha:g}", **style))
    ax.set(xscale="log", yscale="log")
    return [*keys, exact_key(r"exact, $\alpha$ = 0")]
