"""Plots of a fleet that serves trips: of one run, and of a comparison of the schemes."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from selfreset.models.trips.comparison import beyond_noise
from selfreset.models.trips.parameters import SCHEMES
from selfreset.plotting import style
from selfreset.plotting.marks import exact_key, legend_above, simulated_key
from selfreset.plotting.study import View

_COLOURS = style.SCHEME_COLOURS | {"rebalance": style.PALETTE[2]}
_MARKERS = style.SCHEME_MARKERS | {"rebalance": "D"}
_JOINED: dict[str, Any] = {"linestyle": ":", "linewidth": 0.8}
_FEWER, _MORE = "#5e3c99", "#d55e00"
_SERVED = "requests served (%)"
_LARGEST_DISC = 150  # its area, in square points
_LABEL_GAP = 5  # in % served
_KM_PER_DEGREE = 111.195


def views(result: xr.Dataset) -> list[View]:
    def draw(ax: Axes) -> None:
        lost = result["lost"].mean("replica")
        _draw_map(ax, result, lost, float(lost.max()))
        scheme = SCHEMES[result.attrs["scheme"]].capitalize()
        ax.set_title(f"{scheme}: {100 * float(lost.sum()):.0f} % lost in the second half")

    return [draw]


def draw_replayed(ax: Axes, result: xr.Dataset) -> None:
    if "replayed_served" in result:
        draw_trade_off(ax, result, "replayed")
    else:
        ax.set_axis_off()
        ax.text(0.5, 0.5, "A replay needs trips with times,\nand order: both.", ha="center")


def draw_trade_off(ax: Axes, result: xr.Dataset, when: str = "early") -> None:
    height = -np.inf
    for vehicles in result["vehicles"].values:
        for scheme in result["scheme"].values:
            runs = result.sel(vehicles=vehicles, scheme=scheme)
            x, y, error = (
                100 * runs[f"{when}_{each}"] for each in ("distance", "served", "served_error")
            )
            ax.errorbar(x, y, error, **style.SIMULATED | _look(scheme) | _JOINED)
        height = max(float(y[0]), height + _LABEL_GAP)
        ax.text(-0.12, height, f"{vehicles:,}", size=6.5, ha="right", va="center")
    ax.set_xscale("symlog", linthresh=1, linscale=0.6)
    ax.xaxis.set_major_formatter("{x:g}")
    ax.set(xlabel="km moved for each 100 rides", ylabel=_SERVED, xlim=(-0.7, None), ylim=(0, 103))
    facts = result.attrs
    source = textwrap.shorten(facts["trips_source"], 35)
    source = "generated trips, of no real city" if source == "generated" else style.literal(source)
    title = f"At random: the first {min(facts['n_trips'], facts['requests']):,} requests"
    keys = [simulated_key(SCHEMES[scheme], **_look(scheme)) for scheme in result["scheme"].values]
    legend_above(ax, keys, 2, title=f"Replayed: {source}" if _is_replay(result, when) else title)


def _is_replay(result: xr.Dataset, when: str) -> bool:
    return when == "replayed" or result.attrs.get("order") == "recorded"


def _look(scheme: str) -> dict[str, Any]:
    return {"color": _COLOURS[scheme], "marker": _MARKERS[scheme]}


def draw_course(
    ax: Axes, result: xr.Dataset, vehicles: Sequence[int], chances: Sequence[float]
) -> None:
    size = result.sel(vehicles=vehicles[0])
    fleets = {s: size.sel(scheme=s, reset_probability=chances[0]) for s in size["scheme"].values}
    if 0 in size["reset_probability"]:
        fleets["free"] = size.sel(reset_probability=0).isel(scheme=0)
    requests = (result["window"] - 0.5) / result.sizes["window"] * result.attrs["requests"]
    for scheme, fleet in fleets.items():
        ax.plot(requests, 100 * fleet["served"], color=_COLOURS[scheme], label=SCHEMES[scheme])
        if np.isfinite(limit := float(fleet["late_served_exact"])):
            ax.axhline(100 * limit, color=_COLOURS[scheme], linewidth=0.7, linestyle="--")
    order = "replayed" if _is_replay(result, "") else "random"
    ax.set(xlabel=f"{order} requests so far", ylabel=_SERVED, xlim=(0, result.attrs["requests"]))
    ax.xaxis.set_major_formatter("{x:,.0f}")
    keys = [*ax.get_legend_handles_labels()[0], exact_key("exact limit", linestyle="--")]
    title = f"{vehicles[0]:,} vehicles, a move after {100 * chances[0]:g} % of the rides"
    legend_above(ax, keys, 5, title=title)


def draw_depot_map(ax: Axes, result: xr.Dataset, **chosen: Any) -> None:
    _draw_change(ax, result, "extrinsic", **chosen)


def draw_pairs_map(ax: Axes, result: xr.Dataset, **chosen: Any) -> None:
    _draw_change(ax, result, "cooperative", **chosen)


def draw_rebalancing_map(ax: Axes, result: xr.Dataset, **chosen: Any) -> None:
    _draw_change(ax, result, "rebalance", **chosen)


def _draw_change(
    ax: Axes, result: xr.Dataset, scheme: str, vehicles: Sequence[int], chances: Sequence[float]
) -> None:
    if scheme not in result["scheme"] or 0 not in result["reset_probability"]:
        ax.set_axis_off()
        return
    when = "replayed" if "replayed_lost" in result else "early"
    fleets = result.sel(vehicles=vehicles[0], reset_probability=chances[0])
    changes = beyond_noise(fleets, f"{when}_lost")
    fleet = fleets.sel(scheme=scheme).assign_attrs(scheme=scheme)
    _draw_map(ax, fleet, changes.sel(scheme=scheme), float(abs(changes).max()))
    gain = round(100 * float(beyond_noise(fleet, f"{when}_served")), 1)
    effect = f"{gain:+.1f} points".replace("-", "−") if gain else "no difference"
    order = "replayed" if _is_replay(result, when) else "at random"
    ax.set_title(f"{SCHEMES[scheme].capitalize()}\nafter {100 * chances[0]:g} %, {order}: {effect}")
    keys = [simulated_key("fewer lost", color=_FEWER), simulated_key("more lost", color=_MORE)]
    ax.legend(handles=keys, loc="upper center", bbox_to_anchor=(0.5, 0.02), ncols=2)


def _draw_map(ax: Axes, fleet: xr.Dataset, lost: xr.DataArray, largest: float) -> None:
    """Each place is a dot, under a disc whose area is what is ``lost`` there."""
    ax.set_axis_off()
    latitude, longitude = fleet["latitude"].values, np.unwrap(fleet["longitude"], period=360)
    x, y = _KM_PER_DEGREE * np.array([longitude * np.cos(np.radians(latitude.mean())), latitude])
    ax.scatter(x, y, 1.5, style.FAINT, linewidths=0)
    area = _LARGEST_DISC * abs(lost) / (largest or 1)
    ax.scatter(x, y, area, np.where(lost < 0, _FEWER, _MORE), alpha=0.6, linewidths=0)
    if (
        fleet.attrs["scheme"] == "extrinsic"
        and (depot := fleet.attrs.get("depot_place")) is not None
    ):
        ax.plot(x[depot], y[depot], "*", color=style.INK, markersize=6, markeredgewidth=0)
    span = max(np.ptp(x), np.ptp(y))
    bar, below = float(f"{span / 4:.1g}"), y.min() - span / 12
    ax.plot([x.min(), x.min() + bar], [below, below], color=style.INK, linewidth=1)
    ax.annotate(f"  {bar:g} km", (x.min() + bar, below), size=6.5, va="center")
    ax.set_aspect("equal", "datalim")
