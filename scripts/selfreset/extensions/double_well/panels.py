"""Extension 8: the cloud's choice of a well, and its switches."""

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from selfreset.plotting.marks import (
    draw_measured,
    exact_key,
    legend_above,
    plain_log_ticks,
    simulated_key,
)
from selfreset.plotting.style import EXACT_LINE, FAINT, SCHEME_COLOURS, SCHEME_MARKERS

_COOPERATIVE, _EXTRINSIC = SCHEME_COLOURS["cooperative"], SCHEME_COLOURS["extrinsic"]


def draw_choice(ax: Axes, result: xr.Dataset) -> None:
    ax.plot(result["curve_density"], result["curve_distance"], color=_COOPERATIVE, **EXACT_LINE)
    keys = _draw_schemes(ax, result, "rho", "distance")
    ax.set(xlabel=r"density $\varrho$", ylabel=r"centre's distance from 0 ($\delta_0$)")
    legend_above(ax, [*keys, exact_key(r"exact, $N \to \infty$", color=_COOPERATIVE)], columns=2)


def draw_switching_time(ax: Axes, result: xr.Dataset) -> None:
    ax.axhline(result.extrinsic_time, color=_EXTRINSIC, **EXACT_LINE)
    keys = _draw_schemes(ax, result, "n", "switching_time")
    ax.set(xlabel="number of particles $N$", ylabel=r"time between switches ($\delta_0^2/D$)")
    if result["switching_time"].notnull().any():
        ax.set_yscale("log")
        plain_log_ticks(ax.yaxis, (1, 3))
    legend_above(ax, [*keys, exact_key("exact, any $N$", color=_EXTRINSIC)], columns=2)


def draw_histories(ax: Axes, result: xr.Dataset) -> None:
    """The largest cloud under each scheme, in front of the smallest under the first."""
    sizes, schemes = result["n"].values, result["scheme"].values.tolist()
    curves = [(sizes[0], schemes[0], FAINT), *((sizes[-1], s, SCHEME_COLOURS[s]) for s in schemes)]
    for n, scheme, colour in curves:
        history = result["history"].sel(n=n, scheme=scheme)
        ax.plot(result["time"], history, color=colour, linewidth=0.5, label=f"{scheme}, $N$ = {n}")
    ax.set(xlabel=r"time $t$ ($\delta_0^2/D$)", ylabel=r"centre of the cloud ($\delta_0$)")
    ax.margins(x=0)
    legend_above(
        ax,
        [exact_key(str(each.get_label()), color=each.get_color()) for each in ax.lines],
        columns=3,
    )


def _draw_schemes(ax: Axes, result: xr.Dataset, x: str, y: str) -> list[Line2D]:
    keys = []
    for scheme in result["scheme"].values.tolist():
        style = {"color": SCHEME_COLOURS[scheme], "marker": SCHEME_MARKERS[scheme]}
        draw_measured(ax, result.sel(scheme=scheme), x, y, **style)
        keys.append(simulated_key(scheme, **style))
    return keys
