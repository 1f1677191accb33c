"""Extension 2: where the order parameter vanishes, by dimension, size and run length."""

import re

import xarray as xr
from matplotlib.axes import Axes

from selfreset.plotting.marks import (
    MEAN_FIELD_LINE,
    OPEN,
    ORDER_LABEL,
    draw_estimates,
    draw_measured,
    exact_key,
    legend_above,
    plain_log_ticks,
    simulated_key,
)
from selfreset.plotting.style import (
    EXACT_LINE,
    FAINT,
    INK,
    PAPER_LINE,
    SCHEME_COLOURS,
    ordered_colours,
)


def draw_dimensions(ax: Axes, result: xr.Dataset) -> None:
    keys, last = [], float(result["rho"].max())
    for index, colour in enumerate(ordered_colours(result.sizes["dim"])):
        row, style = result.isel(dim=index), {"color": colour, "marker": "os^"[index]}
        critical = float(row["exact_density"])
        if not result.departures:
            ax.plot([0, critical, max(critical, last)], [1, 0, 0], color=colour, **EXACT_LINE)
        draw_estimates(ax, row["rho"], row["order"], **style)
        keys.append(simulated_key(f"$d$ = {int(row['dim'])}", **style))
    ax.set(xlabel=r"density $\varrho$", ylabel=ORDER_LABEL, xlim=(0, None))
    legend_above(ax, [*keys, exact_key(r"exact: $1 - \varrho/8d$")], columns=2)


def draw_sizes(ax: Axes, result: xr.Dataset) -> None:
    _draw_roots(ax, result, result["n"], "number of particles $N$")


def draw_lengths(ax: Axes, result: xr.Dataset) -> None:
    _draw_roots(ax, result, result["length"], r"length of the run ($\delta_0^2/D$)")


def draw_slow_growth(ax: Axes, result: xr.Dataset) -> None:
    colour, between = SCHEME_COLOURS["cooperative"], result["between"].values
    exact = [1, 1, *result["exact_line"].values, 0]
    last = max(between[-1], float(result["rho"][-1]))
    ax.plot([0, between[0], *between, last], exact, color=INK, **EXACT_LINE)
    twins = {
        "mean_field_exponent": (result.duration, {"color": FAINT, "marker": "s", "markersize": 6}),
        "late_exponent": (result.late_time, {"color": INK, "marker": "D", **OPEN}),
    }
    keys = [simulated_key(color=colour), exact_key("exact, $t$ → ∞")]
    for name, (time, style) in twins.items():
        ax.plot(result["rho"], result[name], linestyle="none", **style)
        when = re.sub(r"^1e\+0?(\d+)", r"$10^{\1}$", f"{time:g}")
        keys.append(simulated_key(f"mean field, $t$ = {when}", **style))
    draw_estimates(ax, result["rho"], result["exponent"], color=colour, zorder=3)
    ax.set(
        xlabel=r"density $\varrho$",
        ylabel=r"growth exponent $\gamma$ of the variance",
        xlim=(0, None),
    )
    legend_above(ax, keys, columns=2)


def draw_tails(ax: Axes, result: xr.Dataset) -> None:
    keys = []
    for index, colour in enumerate(ordered_colours(result.sizes["dim"])):
        row = result.isel(dim=index)
        style = {"color": colour, "marker": "os^"[index], "markersize": 2.8}
        seen = row.isel(distance=row["cumulative"] > 0).isel(distance=slice(None, None, 2))
        draw_measured(ax, seen, "distance", "cumulative", **style)
        ax.plot(row["distance"], row["exact"], color=colour, **EXACT_LINE)
        keys.append(simulated_key(f"$d$ = {int(row['dim'])}", **style))
    ax.set(xlabel=r"distance from the centre ($\delta_0$)", ylabel="share beyond that distance")
    if (result["cumulative"] > 0).any():
        ax.set(xscale="log", yscale="log")
        plain_log_ticks(ax.xaxis)
    legend_above(ax, [*keys, exact_key("derived power law")], columns=3)


def _draw_roots(ax: Axes, result: xr.Dataset, swept: xr.DataArray, name: str) -> None:
    colour = SCHEME_COLOURS["cooperative"]
    keys = [simulated_key(color=colour)]
    if "mean_field_root" in result:
        ax.plot(swept, result["mean_field_root"], **MEAN_FIELD_LINE)
        keys.append(exact_key("mean field", **MEAN_FIELD_LINE))
    ax.axhline(result.exact_root, color=INK, **EXACT_LINE)
    ax.axhline(result.paper_root, color=INK, **PAPER_LINE)
    draw_estimates(ax, swept, result["critical_root"], color=colour, zorder=3)
    ax.set_xlim(float(swept[0]) / 2, float(swept[-1]) * 2)
    ax.set(xscale="log", xlabel=name, ylabel=r"measured critical $\sqrt{\varrho}$")
    ax.xaxis.set_minor_formatter("")
    ax.set_ylim(bottom=min(ax.get_ylim()[0], 0.93 * result.paper_root))
    keys += [exact_key("exact, $t$ → ∞"), exact_key("paper", **PAPER_LINE)]
    legend_above(ax, keys, columns=2)
