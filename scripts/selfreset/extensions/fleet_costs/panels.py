"""Extension 6: what each scheme achieves and costs, against the reset probability."""

from typing import Any

import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

from selfreset.plotting.street_map import write_title
from selfreset.plotting.style import EXACT_LINE, FAINT, SCHEME_COLOURS, SCHEME_MARKERS, SIMULATED

_PROBABILITY = "reset probability (%)"
_VARIANCE = "variance of the fleet $s^2$ (km²)"
_RELOCATION = "length of the resets (km per ride)"
_BESIDE: dict[str, Any] = {
    "textcoords": "offset points",
    "ha": "center",
    "va": "center",
    "size": 6.5,
}


def draw_spread(ax: Axes, result: xr.Dataset) -> None:
    _draw(ax, result, "percent", "variance")
    _finish(ax, _PROBABILITY, _VARIANCE)
    write_title(ax, "Spread of the fleet", result)


def draw_following(ax: Axes, result: xr.Dataset) -> None:
    _draw(ax, result, "percent", "following_time")
    rides = result.attrs["rides"]
    for row, scheme in enumerate(result["scheme"].to_numpy()):
        times = result["following_time"].sel(scheme=scheme)
        if (never := 100 * times["reset_probability"][times.isnull()]).size:
            look = {"color": SCHEME_COLOURS[scheme], "markersize": 4, "markerfacecolor": "none"}
            heights = [rides * 1.15**row] * never.size
            ax.plot(never, heights, "^", label=f"{scheme}, does not get halfway", **look)
    _finish(ax, _PROBABILITY, "rides until halfway to the quarter")
    write_title(ax, "Time to follow demand", result)


def draw_relocation(ax: Axes, result: xr.Dataset) -> None:
    _draw(ax, result, "percent", "relocation")
    _finish(ax, _PROBABILITY, _RELOCATION)
    write_title(ax, "Cost of resetting", result)


def draw_trade_off(ax: Axes, result: xr.Dataset) -> None:
    _draw(ax, result, "relocation", "variance")
    for scheme in result["scheme"].to_numpy():
        runs = result.sel(scheme=scheme)
        if runs["variance_exact"].isnull().all():
            ax.plot(runs["relocation"], runs["variance"], ":", color=FAINT, linewidth=0.8, zorder=0)
        # The curves cross, so opposite sides keep their labels apart at both ends.
        side = -1 if scheme == "extrinsic" else 1
        for end, offset in ((0, (0, -8 * side)), (-1, (14 * side, 0))):
            run = runs.isel(reset_probability=end)
            label = f"{100 * float(run['reset_probability']):g} %"
            where = float(run["relocation"]), float(run["variance"])
            ax.annotate(label, where, offset, color=SCHEME_COLOURS[scheme], **_BESIDE)
    ax.margins(0.15)
    _finish(ax, _RELOCATION, _VARIANCE)
    write_title(ax, "Spread against cost", result)


def _draw(ax: Axes, result: xr.Dataset, x: str, y: str) -> None:
    percent = 100 * result["reset_probability"]
    result = result.assign(percent=percent, percent_exact=percent)
    for scheme in result["scheme"].to_numpy():
        runs, colour = result.sel(scheme=scheme), SCHEME_COLOURS[scheme]
        if runs[y].notnull().any():
            look: dict[str, Any] = SIMULATED | {"color": colour, "marker": SCHEME_MARKERS[scheme]}
            errors = runs[f"{y}_error"], runs.get(f"{x}_error")
            ax.errorbar(runs[x], runs[y], *errors, label=scheme, **look)
        if runs[f"{y}_exact"].notnull().sum() > 1:
            exact = runs[f"{x}_exact"], runs[f"{y}_exact"]
            ax.plot(*exact, color=colour, label=f"{scheme}, exact", **EXACT_LINE)


def _finish(ax: Axes, x_label: str, y_label: str) -> None:
    ax.set(xlabel=x_label, ylabel=y_label)
    for axis, set_scale in ((ax.xaxis, ax.set_xscale), (ax.yaxis, ax.set_yscale)):
        if axis.get_data_interval()[1] > 0:
            set_scale("log", nonpositive="mask")
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            axis.set_minor_formatter(NullFormatter())
    if ax.get_legend_handles_labels()[0]:
        ax.legend()
