"""Extension 1: the growth exponent of the variance over α and ϱ."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from selfreset.plotting.marks import (
    MEAN_FIELD_LINE,
    draw_estimates,
    draw_measured,
    exact_key,
    legend_above,
    simulated_key,
)
from selfreset.plotting.split import split
from selfreset.plotting.style import EXACT_LINE, INK, PALETTE, SCHEME_COLOURS, ordered_colours

_EXPONENT = r"growth exponent $\gamma$ of the variance"
_ALPHA = r"kernel exponent $\alpha$"
_RING: dict[str, Any] = {"marker": "o", "markersize": 4, "mfc": "white", "mec": INK}
_CROSS = _RING | {"marker": "X", "markersize": 5.5}
_FLAGS = {
    "looks_localized": ("only looks localized", _RING | {"marker": "s", "markersize": 5}),
    "above_one": (r"$\gamma$ above 1", _RING | {"marker": "^", "markersize": 5}),
}
_NOISY_ABOVE = 0.15
_BOUNDARY: dict[str, Any] = {"color": PALETTE[3], "linestyle": "-", "linewidth": 1.6}


def draw_map(ax: Axes, result: xr.Dataset) -> None:
    """One cell for each run, so the axes follow the sweep's values rather than a scale."""
    exponent = result["exponent"].sel(part="value").transpose("rho", "alpha")
    cells = ax.imshow(exponent, origin="lower", aspect="auto", cmap="cividis", vmin=0, vmax=1)
    bar = split(ax, 0.025, gap=0.1)
    ax.figure.colorbar(cells, cax=bar, label=_EXPONENT, extend="max")

    too_short = (result["alpha"] < result.marginal_alpha) & ~result["can_settle"].astype(bool)
    flags = {name: key for name, key in _FLAGS.items() if name in result}
    marks = [(result[name].astype(bool), style) for name, (_, style) in flags.items()]
    for cells_marked, style in ((too_short, _RING), (_noisy(result), _CROSS), *marks):
        rows, columns = np.nonzero(cells_marked.transpose("rho", "alpha").values)
        ax.plot(columns, rows, linestyle="none", markeredgewidth=0.6, zorder=3, **style)

    column = _cell(result["alpha"], result.marginal_alpha)
    ax.axvline(column, **_BOUNDARY)
    point = {
        "marker": "D",
        "markersize": 5,
        "color": _BOUNDARY["color"],
        "markeredgecolor": "white",
    }
    ax.plot(column, _cell(result["rho"], result.critical_density), **point)
    for axis, name in ((ax.xaxis, "alpha"), (ax.yaxis, "rho")):
        axis.set_ticks(range(result.sizes[name]), [f"{value:g}" for value in result[name].values])
    ax.set(xlabel=_ALPHA, ylabel=r"density $\varrho$")
    keys = [
        exact_key("exact boundary", **_BOUNDARY),
        simulated_key(rf"critical point, $\varrho$ = {result.critical_density:g}", **point),
        simulated_key("run too short to settle", **_RING),
        simulated_key(f"error above {_NOISY_ABOVE}", **_CROSS),
        *(simulated_key(label, **style) for label, style in flags.values()),
    ]
    legend_above(ax, keys, columns=3)


def draw_cuts(ax: Axes, result: xr.Dataset) -> None:
    keys = []
    for index, colour in enumerate(ordered_colours(result.sizes["rho"])):
        row = result.isel(rho=index)
        style = {"color": colour, "linestyle": ":", "linewidth": 0.7}
        if "mean_field_exponent" in row:
            ax.plot(row["alpha"], row["mean_field_exponent"], zorder=0, **MEAN_FIELD_LINE)
        draw_estimates(ax, row["alpha"], row["exponent"].where(~_noisy(row)), **style)
        keys.append(simulated_key(rf"$\varrho$ = {float(row['rho']):g}", color=colour))
    marginal, (left, right) = result.marginal_alpha, ax.get_xlim()
    step = [min(left, marginal), marginal, marginal, max(right, marginal)]
    ax.plot(step, [0, 0, 1, 1], color=INK, zorder=1, **EXACT_LINE)
    ax.set(xlabel=_ALPHA, ylabel=_EXPONENT)
    keys.append(exact_key("exact, $t$ → ∞"))
    if "mean_field_exponent" in result:
        keys.append(exact_key("mean field", **MEAN_FIELD_LINE))
    legend_above(ax, keys, columns=4)


def draw_vapour(ax: Axes, result: xr.Dataset) -> None:
    grown = result.isel(time=result["added"] > 0)
    colour, time = SCHEME_COLOURS["cooperative"], grown["time"]
    keys = [
        simulated_key(rf"$\alpha$ = {result.alpha:g}, $\varrho$ = {result.rho:g}", color=colour),
        exact_key("mean field", **MEAN_FIELD_LINE),
        exact_key("$t^{3/2}$, through the last point"),
    ]
    if time.size:
        ax.plot(time, grown["mean_field"], **MEAN_FIELD_LINE)
        power = grown["added"][-1] * (time / time[-1]) ** result.exact_exponent
        ax.plot(time, power, color=INK, **EXACT_LINE)
        draw_measured(ax, grown, "time", "added", color=colour, markersize=2.5, zorder=3)
        ax.set(xscale="log", yscale="log")
    ax.set(
        xlabel=r"time $t$ ($\delta_0^2/D$)", ylabel=r"variance added by the vapour ($\delta_0^2$)"
    )
    legend_above(ax, keys, columns=2)


def _noisy(result: xr.Dataset) -> xr.DataArray:
    return result["exponent"].sel(part="error") > _NOISY_ABOVE


def _cell(values: xr.DataArray, value: float) -> float:
    """Where ``value`` lies among the cells; NaN outside the sweep."""
    return float(np.interp(value, values, np.arange(values.size), left=np.nan, right=np.nan))
