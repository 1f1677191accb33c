"""Plots of a fleet that serves trips: of one run, and of a comparison of the schemes."""

import textwrap
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from selfreset.plotting.marks import OPEN, exact_key, legend_above, simulated_key
from selfreset.plotting.study import View
from selfreset.plotting.style import (
    EXACT_LINE,
    FAINT,
    INK,
    SCHEME_COLOURS,
    SCHEME_MARKERS,
    SIMULATED,
    literal,
)

NAMES = {"free": "no resets", "extrinsic": "to the depot", "cooperative": "in pairs"}
_SERVED = "requests served (%)"
_INK_OF_ALL_REQUESTS = 1500  # the area on a map, in square points
_KM_PER_DEGREE = 111.195


def views(result: xr.Dataset) -> list[View]:
    fleet = result.assign(lost=result["lost"].mean("replica"))
    return [partial(_draw_map, fleet=fleet, scheme=result.attrs["scheme"])]


def draw_early(ax: Axes, result: xr.Dataset) -> None:
    trips, requests = result.attrs["n_trips"], result.attrs["requests"]
    as_many = ", one for each trip" * bool(trips <= requests)
    source = textwrap.shorten(result.attrs["trips_source"], 60).replace(
        "generated", "generated, no real city"
    )
    _draw_trade_off(ax, result, "early")
    ax.set_title(f"Trips: {literal(source)}\nThe first {min(trips, requests):,} requests{as_many}")


def draw_late(ax: Axes, result: xr.Dataset) -> None:
    _draw_trade_off(ax, result, "late")
    ax.set_title(f"In the long run:\nthe second half of {result.attrs['requests']:,} requests")


def _draw_trade_off(ax: Axes, result: xr.Dataset, when: str) -> None:
    served, distance = f"{when}_served", f"{when}_distance"
    for vehicles in result["vehicles"].values:
        for scheme in result["scheme"].values:
            runs = result.sel(vehicles=vehicles, scheme=scheme)
            colour, x, y = SCHEME_COLOURS[scheme], 100 * runs[distance], 100 * runs[served]
            if when == "late" and runs["late_served_exact"].notnull().all():
                exact = 100 * runs["late_distance_exact"], 100 * runs["late_served_exact"]
                ax.plot(*exact, color=colour, **EXACT_LINE)
            else:
                ax.plot(x, y, ":", color=colour, linewidth=0.8)
            drifts = (runs["settled"].values == 0) & (when == "late")
            for some, fill in ((~drifts, {}), (drifts, OPEN)):
                look = SIMULATED | _look(scheme) | fill
                ax.errorbar(x[some], y[some], 100 * runs[f"{served}_error"][some], **look)
        place = 1, float(y[-1] if scheme == "cooperative" else runs[served].max() * 100)
        ax.annotate(
            f" {vehicles:,}", place, xycoords=("axes fraction", "data"), size=6.5, va="center"
        )
    ax.annotate(" vehicles", (1, 1), xycoords="axes fraction", size=6.5, va="bottom")
    ax.set_xscale("symlog", linthresh=1, linscale=0.6)
    ax.xaxis.set_major_formatter("{x:g}")
    ax.set(xlabel="km moved for each 100 rides", ylabel=_SERVED, xlim=(-0.1, None), ylim=(0, 100))
    keys = [simulated_key(NAMES[scheme], **_look(scheme)) for scheme in result["scheme"].values]
    if when == "late":
        keys = [exact_key("exact limit"), simulated_key("not settled", **OPEN)]
    ax.legend(handles=keys, loc="lower left", ncols=2, borderpad=0, columnspacing=0.8)


def _look(scheme: str) -> dict[str, Any]:
    return {"color": SCHEME_COLOURS[scheme], "marker": SCHEME_MARKERS[scheme]}


def chosen_fleets(
    result: xr.Dataset, vehicles: Sequence[int], chances: Sequence[float]
) -> dict[str, xr.Dataset]:
    """The fleets of one size that the comparison holds: with no resets, and with each kind."""
    size = result.sel(vehicles=vehicles[0])
    fleets = {
        str(name): size.sel(scheme=name, reset_probability=chances[0])
        for name in size["scheme"].values
    }
    if 0 in size["reset_probability"]:
        fleets = {"free": size.sel(reset_probability=0).isel(scheme=0)} | fleets
    return {scheme: fleets[scheme] for scheme in NAMES if scheme in fleets}


def draw_course(
    ax: Axes, result: xr.Dataset, vehicles: Sequence[int], chances: Sequence[float]
) -> None:
    requests = (result["window"] - 0.5) / result.sizes["window"] * result.attrs["requests"]
    for scheme, fleet in chosen_fleets(result, vehicles, chances).items():
        colour = SCHEME_COLOURS[scheme]
        ax.plot(requests, 100 * fleet["served"], color=colour, label=NAMES[scheme])
        if np.isfinite(limit := float(fleet["late_served_exact"])):
            ax.axhline(100 * limit, color=colour, linewidth=0.7, linestyle="--")
    ax.set(xlabel="requests so far", ylabel=_SERVED, xlim=(0, result.attrs["requests"]))
    ax.xaxis.set_major_formatter("{x:,.0f}")
    keys = [*ax.get_legend_handles_labels()[0], exact_key("exact limit", linestyle="--")]
    title = f"{vehicles[0]:,} vehicles, reset after {100 * chances[0]:g} % of rides"
    legend_above(ax, keys, 4, title=title)


def draw_losses_without_resets(ax: Axes, result: xr.Dataset, **chosen: Any) -> None:
    _draw_map(ax, chosen_fleets(result, **chosen).get("free"), "free")


def draw_losses_with_a_depot(ax: Axes, result: xr.Dataset, **chosen: Any) -> None:
    _draw_map(ax, chosen_fleets(result, **chosen).get("extrinsic"), "extrinsic")


def draw_losses_in_pairs(ax: Axes, result: xr.Dataset, **chosen: Any) -> None:
    _draw_map(ax, chosen_fleets(result, **chosen).get("cooperative"), "cooperative")


def _draw_map(ax: Axes, fleet: xr.Dataset | None, scheme: str) -> None:
    """Each place is a dot, under a disc whose area is the share of requests that is lost there."""
    ax.set_axis_off()
    if fleet is None:
        return
    latitude, longitude = fleet["latitude"].values, np.unwrap(fleet["longitude"], period=360)
    x, y = _KM_PER_DEGREE * np.array([longitude * np.cos(np.radians(latitude.mean())), latitude])
    ax.scatter(x, y, 1.5, FAINT, linewidths=0)
    ax.scatter(x, y, _INK_OF_ALL_REQUESTS * fleet["lost"], SCHEME_COLOURS[scheme], alpha=0.6, lw=0)
    if scheme == "extrinsic":
        depot = fleet.attrs["depot_place"]
        ax.plot(x[depot], y[depot], "*", color=INK, markersize=6, markeredgewidth=0)
    span = max(np.ptp(x), np.ptp(y))
    bar, below = float(f"{span / 4:.1g}"), y.min() - span / 12
    ax.plot([x.min(), x.min() + bar], [below, below], color=INK, linewidth=1)
    ax.annotate(f"  {bar:g} km", (x.min() + bar, below), size=6.5, va="center")
    ax.set_aspect("equal", "datalim")
    ax.set_title(f"{NAMES[scheme].capitalize()}: {100 * float(fleet['lost'].sum()):.0f} % lost")
