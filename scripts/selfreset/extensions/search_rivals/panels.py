"""Extension 13: search times against the rate of resets, and the gain of pairs against the cap."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from selfreset.extensions.search_rivals.ratios import time_ratios
from selfreset.plotting.marks import (
    OPEN,
    draw_measured,
    legend_above,
    plain_log_ticks,
    simulated_key,
)
from selfreset.plotting.style import INK, PALETTE, SCHEME_COLOURS, SIMULATED, literal

_PAIRS: dict[str, Any] = {"color": SCHEME_COLOURS["cooperative"], "marker": "o"}
_RETURNS: dict[str, tuple[str, dict[str, Any]]] = {
    "exponential": (
        "random returns",
        {"color": SCHEME_COLOURS["extrinsic"], "marker": "o", **OPEN},
    ),
    "periodic": ("periodic returns", {"color": SCHEME_COLOURS["extrinsic"], "marker": "s"}),
}
_JOINED: dict[str, Any] = {"linestyle": ":", "linewidth": 0.7}
_CASES = {"line": "line", "disc": "disc, 2D", "ball": "ball, 3D", "tumbling": "line, tumbling"}
_TALLEST = 1.8  # of the axes, over the shortest time


def draw_line(ax: Axes, pairs: xr.Dataset, returns: xr.Dataset) -> None:
    _draw_times(ax, pairs, returns, "line")


def draw_disc(ax: Axes, pairs: xr.Dataset, returns: xr.Dataset) -> None:
    _draw_times(ax, pairs, returns, "disc")


def draw_ball(ax: Axes, pairs: xr.Dataset, returns: xr.Dataset) -> None:
    _draw_times(ax, pairs, returns, "ball")


def draw_tumbling(ax: Axes, pairs: xr.Dataset, returns: xr.Dataset) -> None:
    _draw_times(ax, pairs, returns, "tumbling")


def _draw_times(ax: Axes, pairs: xr.Dataset, returns: xr.Dataset, case: str) -> None:
    curves = [(pairs, "pairs", _PAIRS)]
    curves += [(returns.reindex(waiting=[law]), *look) for law, look in _RETURNS.items()]
    keys, shortest = [], np.inf
    for result, label, style in curves:
        curve = result[["time", "time_error"]].reindex(case=[case], cap=[pairs.usual_cap])
        curve = curve.squeeze([dim for dim in curve.dims if dim != "rho"])
        draw_measured(ax, curve.assign(rate=curve["rho"] / 2), "rate", "time", **style | _JOINED)
        keys.append(simulated_key(label, **style))
        shortest = np.nanmin(curve["time"].values, initial=shortest)
    if np.isfinite(shortest):
        ax.set(xscale="log", ylim=(0.95 * shortest, _TALLEST * shortest))
        plain_log_ticks(ax.xaxis)
    ax.set(xlabel=r"rate $\varrho/2$ ($D/\delta_0^2$)", ylabel=r"mean search time ($\delta_0^2/D$)")
    legend_above(ax, keys, columns=1)
    ax.text(0.5, 1, _CASES[case], transform=ax.transAxes, ha="center", va="top")


def draw_ratios(ax: Axes, pairs: xr.Dataset, returns: xr.Dataset) -> None:
    cases = _cases(pairs)
    ratios = time_ratios(pairs, returns).sel(cap=pairs.usual_cap, case=list(cases))
    keys = []
    for law, (label, style) in _RETURNS.items():
        one = ratios.reindex(waiting=[law]).squeeze("waiting")
        ax.errorbar(one["ratio"], range(len(cases)), xerr=one["ratio_error"], **SIMULATED | style)
        keys.append(simulated_key(f"over {label}", **style))
    ax.axvline(1, color=INK, linewidth=0.7)
    ax.set_yticks(range(len(cases)), [label.replace(", ", ",\n") for label in cases.values()])
    ax.set(xlabel="shortest mean time of pairs, as a ratio", ylim=(len(cases) - 0.5, -0.5))
    legend_above(ax, keys, columns=1)


def draw_caps(ax: Axes, pairs: xr.Dataset, returns: xr.Dataset) -> None:
    ratios = time_ratios(pairs, returns).reindex(waiting=["exponential"]).squeeze("waiting")
    keys = []
    looks = zip(_cases(pairs).items(), PALETTE[2:], "os^Dv<>p", strict=False)
    for (case, label), colour, marker in looks:
        style = {"color": colour, "marker": marker}
        draw_measured(ax, ratios.sel(case=case), "cap", "ratio", **style | _JOINED)
        keys.append(simulated_key(label, **style))
    ax.axhline(1, color=INK, linewidth=0.7)
    ax.set(xscale="log", xlim=(pairs["cap"].min() / 1.2, pairs["cap"].max() * 1.2))
    ax.set_xlabel(r"time cap ($\delta_0^2/D$)")
    ax.set_ylabel("shortest mean time of pairs\nover that of random returns")
    plain_log_ticks(ax.xaxis)
    legend_above(ax, keys, columns=2)


def _cases(pairs: xr.Dataset) -> dict[str, str]:
    """The label of each case. One that the user has added goes by its name."""
    cases = pairs["case"].values.tolist()
    added = {case: literal(case) for case in cases if case not in _CASES}
    return {case: label for case, label in _CASES.items() if case in cases} | added
