"""Extension 5: the optimal density and the least time of a search, along one parameter."""

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator

from selfreset.plotting.marks import (
    OPEN,
    draw_open_where,
    exact_key,
    legend_above,
    plain_log_ticks,
    simulated_key,
)
from selfreset.plotting.style import EXACT_LINE, FAINT, SCHEME_COLOURS

_LABELS = {
    "alpha": r"kernel exponent $\alpha$",
    "n": "number of particles $N$",
    "target": r"target distance $l$ ($\delta_0$)",
}
_COOPERATIVE, _EXTRINSIC = SCHEME_COLOURS["cooperative"], SCHEME_COLOURS["extrinsic"]


def draw_best_density(ax: Axes, result: xr.Dataset) -> None:
    ax.plot(result[result.along], result["extrinsic_rho"], color=_EXTRINSIC, **EXACT_LINE)
    _draw_cooperative(ax, result, "best_rho")
    ax.set_ylabel(r"best density $\varrho$")
    if result.along == "target":
        ax.set_yscale("log")
        plain_log_ticks(ax.yaxis)
    else:
        ax.set_ylim(bottom=0)


def draw_least_time(ax: Axes, result: xr.Dataset) -> None:
    ax.axhline(1, color=_EXTRINSIC, **EXACT_LINE)
    ax.axvline(result.attrs["break_even"], color=FAINT, linestyle=":", linewidth=1)
    _draw_cooperative(ax, result, "ratio")
    ax.yaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
    ax.set_ylabel("shortest search time,\ncooperative / extrinsic")


def _held_fixed(result: xr.Dataset) -> str:
    symbols = {"alpha": r"$\alpha$", "n": "$N$", "target": "$l$"}
    del symbols[result.along]
    return ", ".join(f"{symbol} = {result.attrs[name]:g}" for name, symbol in symbols.items())


def _draw_cooperative(ax: Axes, result: xr.Dataset, name: str) -> None:
    draw_open_where(ax, result, result.along, name, "least_depends_on_cap", color=_COOPERATIVE)
    ax.set_xlabel(_LABELS[result.along])
    if result.along != "alpha":
        ax.set_xscale("log")
        plain_log_ticks(ax.xaxis)
        swept = result[result.along].values
        ax.set_xticks(swept[:: 1 + swept.size // 7])
    keys = [
        simulated_key("cooperative", color=_COOPERATIVE),
        exact_key("extrinsic, exact", color=_EXTRINSIC),
    ]
    if result["least_depends_on_cap"].any():
        keys.append(simulated_key("depends on cap", color=_COOPERATIVE, **OPEN))
    legend_above(ax, keys, columns=2, title=_held_fixed(result))
