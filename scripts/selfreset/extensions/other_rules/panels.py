"""Extension 7: the rules against their scaled density, and the floor that fission sets."""

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from selfreset.plotting.marks import (
    OPEN,
    curve_styles,
    draw_measured,
    exact_key,
    legend_above,
    plain_log_ticks,
    simulated_key,
)
from selfreset.plotting.style import EXACT_LINE, FAINT, INK, PALETTE

_SCALED = r"strength of the rule × density, $c\varrho$"
_RULES = {
    "midpoint": {"color": PALETTE[0], "marker": "o", "markersize": 7, **OPEN},
    "one-sided": {"color": PALETTE[1], "marker": "s", "markersize": 3.2},
    "uniform": {"color": PALETTE[2], "marker": "x", "markersize": 4.5},
    "copy": {"color": PALETTE[4], "marker": "D"},
}


def draw_variance(ax: Axes, result: xr.Dataset) -> None:
    """Only runs that have settled have a stationary variance to show."""
    ax.plot(result["curve"], result["exact_curve"], color=INK, **EXACT_LINE)
    keys = _draw_rules(ax, result.where(result["settled"]), "variance")
    ax.set(
        xlabel=_SCALED,
        ylabel=r"stationary variance at $\alpha$ = 0 ($\delta_0^2$)",
        xscale="log",
        yscale="log",
    )
    plain_log_ticks(ax.xaxis)
    plain_log_ticks(ax.yaxis)
    legend_above(ax, [*keys, exact_key(r"exact, $8/c\varrho$")], columns=2)


def draw_order_parameter(ax: Axes, result: xr.Dataset) -> None:
    ax.plot(result["curve"], result["exact_curve"], color=INK, **EXACT_LINE)
    keys = _draw_rules(ax, result, "order")
    ax.set(xlabel=_SCALED, ylabel=r"order parameter at $\alpha$ = 2")
    legend_above(ax, [*keys, exact_key("exact, $t$ → ∞")], columns=2)


def draw_marginal_variance(ax: Axes, result: xr.Dataset) -> None:
    ax.axhline(2 * result.duration, color=FAINT, **EXACT_LINE)
    keys = _draw_rules(ax, result, "variance")
    ax.set(xlabel=_SCALED, yscale="log")
    ax.set_ylabel(rf"variance at $\alpha$ = 2, $t$ = {result.duration:g} ($\delta_0^2$)")
    legend_above(ax, [*keys, exact_key("free particles", color=FAINT)], columns=2)


def draw_fission(ax: Axes, result: xr.Dataset) -> None:
    keys = []
    for noise, style in curve_styles(result["partition_noise"]).items():
        one = result.sel(partition_noise=noise)
        ax.plot(one["curve"], one["exact_curve"], color=style["color"], **EXACT_LINE)
        draw_measured(ax, one, "scaled_density", "variance", **style)
        keys.append(simulated_key(rf"$\sigma$ = {noise:g}", **style))
    ax.set(
        xlabel=_SCALED,
        ylabel=r"stationary variance at $\alpha$ = 0 ($\delta_0^2$)",
        xscale="log",
        yscale="log",
    )
    plain_log_ticks(ax.xaxis, (1, 3))
    plain_log_ticks(ax.yaxis, (1, 3))
    legend_above(ax, [*keys, exact_key()], columns=2)


def _draw_rules(ax: Axes, result: xr.Dataset, name: str) -> list[Line2D]:
    keys = []
    for rule in (rule for rule in _RULES if rule in result["rule"]):
        one = result.sel(rule=rule)
        if one[name].notnull().any():
            draw_measured(ax, one, "scaled_density", name, **_RULES[rule])
            keys.append(simulated_key(f"{rule}, $c$ = {one['strength'].max():.2g}", **_RULES[rule]))
    return keys
