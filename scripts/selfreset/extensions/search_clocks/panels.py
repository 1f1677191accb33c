"""Extension 9: search times against the density for each clock, and the least of each."""

from typing import Any

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from selfreset.plotting.marks import (
    MEAN_FIELD_LINE,
    OPEN,
    draw_measured,
    exact_key,
    legend_above,
    plain_log_ticks,
    simulated_key,
)
from selfreset.plotting.style import EXACT_LINE, INK, SCHEME_COLOURS, SIMULATED, literal

Looks = dict[str, tuple[str, dict[str, Any]]]  # each case's label and markers

_EXTRINSIC, _COOPERATIVE = SCHEME_COLOURS["extrinsic"], SCHEME_COLOURS["cooperative"]
_RETURNS: Looks = {
    "exponential": ("random returns", {"color": _EXTRINSIC, "marker": "o", **OPEN}),
    "periodic": ("periodic returns", {"color": _EXTRINSIC, "marker": "s"}),
}
_PAIRS: Looks = {
    "own": ("pairs, own clocks", {"color": _COOPERATIVE, "marker": "o", **OPEN}),
    "shared": ("pairs, shared clock", {"color": _COOPERATIVE, "marker": "^", **OPEN}),
    "periodic": ("pairs, periodic clock", {"color": _COOPERATIVE, "marker": "s"}),
}
_RIVAL = "best periodic returns, exact"


def draw_returns(ax: Axes, result: xr.Dataset) -> None:
    keys = _draw_times(ax, result, _RETURNS)
    ax.set_ylim(ax.get_ylim())  # the exact curves rise far above any cap
    ax.plot(result["curve"], result["exact_curve"].T, color=_EXTRINSIC, **EXACT_LINE, zorder=1)
    legend_above(ax, [*keys, exact_key(color=_EXTRINSIC)], columns=1)


def draw_pairs(ax: Axes, result: xr.Dataset) -> None:
    ax.plot(result["curve"], result["mean_field_curve"], **MEAN_FIELD_LINE, zorder=1)
    keys = _draw_times(ax, result, _PAIRS)
    ax.axhline(_rival(result), color=_EXTRINSIC, **EXACT_LINE, zorder=1)
    limit = exact_key("own clocks, $N$ → ∞", **MEAN_FIELD_LINE)
    legend_above(ax, [*keys, limit, exact_key(_RIVAL, color=_EXTRINSIC)], columns=1)


def draw_least_times(ax: Axes, returns: xr.Dataset, pairs: xr.Dataset) -> None:
    labels: list[str] = []
    for result, looks in ((returns, _RETURNS), (pairs, _PAIRS)):
        for case, (label, style) in _looks(result, looks).items():
            one = result.sel(case=case)
            ratio, error = (one[key] / _rival(result) for key in ("least_time", "least_time_error"))
            look = SIMULATED | style
            look["markersize"] = 4
            ax.errorbar(ratio, len(labels), xerr=error, **look)
            labels.append(label.replace(", ", ",\n") if "," in label else label.replace(" ", "\n"))
    ax.axvline(1, color=_EXTRINSIC, **EXACT_LINE, zorder=1)
    ax.set_yticks(range(len(labels)), labels)
    ax.set(
        xlabel="shortest mean time over\nthat of periodic returns", ylim=(len(labels) - 0.5, -0.5)
    )
    legend_above(ax, [exact_key(_RIVAL, color=_EXTRINSIC)], columns=1)


def _rival(result: xr.Dataset) -> float:
    return float(result["exact_least_time"].sel(waiting="periodic"))


def _looks(result: xr.Dataset, known: Looks) -> Looks:
    """A case that the user has added goes by its name."""
    cases = result["case"].values.tolist()
    added = zip((case for case in cases if case not in known), "xD+v*" * len(cases), strict=False)
    own = {case: (literal(case), {"color": INK, "marker": marker}) for case, marker in added}
    return {case: look for case, look in known.items() if case in cases} | own


def _draw_times(ax: Axes, result: xr.Dataset, looks: Looks) -> list[Line2D]:
    keys = []
    for case, (label, style) in _looks(result, looks).items():
        draw_measured(ax, result.sel(case=case), "rho", "time", **style)
        keys.append(simulated_key(label, **style))
    ax.set(xlabel=r"density $\varrho$", ylabel=r"mean search time ($\delta_0^2/D$)", xscale="log")
    plain_log_ticks(ax.xaxis, (1, 2, 3, 5))
    return keys
