"""Fig. 5: fleets on the map, their spread, and their way to the quarter."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from selfreset.plotting.street_map import MAP_LEGEND, draw_map, draw_vehicles, write_title
from selfreset.plotting.style import EXACT_LINE, INK, SCHEME_COLOURS, SIMULATED

RUN_MARKERS = "osD^vP"
_SCHEME_MARKERS = {"cooperative": "o", "extrinsic": "s", "free": "^"}
_MARKS = 9


def cleared_inset(
    ax: Axes, paper: tuple[float, float, float, float], margins: tuple[float, float]
) -> Axes:
    """An inset on a white ``paper`` that also holds its labels, left and below, in ``margins``."""
    left, bottom, width, height = paper
    ax.add_artist(
        Rectangle((left, bottom), width, height, transform=ax.transAxes, color="white", zorder=4.5)
    )
    free = (width - margins[0] - 0.025, height - margins[1] - 0.015)
    inset = ax.inset_axes((left + margins[0], bottom + margins[1], *free))
    inset.tick_params(labelsize=6, pad=1.5)
    inset.set_xlabel("rides", size=6.5, labelpad=1)
    return inset


def draw_curves(ax: Axes, result: xr.Dataset, name: str, *, logarithmic: bool) -> None:
    """Markers for the simulations, open for all but the longest run; lines where it is exact."""
    for scheme in result["scheme"].to_numpy():
        for count, rides in enumerate(result["rides"].to_numpy()[::-1]):
            run = result.sel(scheme=scheme, rides=rides)
            spaced = (np.geomspace if logarithmic else np.linspace)(1, rides, _MARKS)
            marks = run.sel(ride=np.unique(spaced.round().astype(int)))
            look: dict[str, Any] = SIMULATED | {"marker": _SCHEME_MARKERS[scheme], "mew": 0.6}
            look["markerfacecolor"] = "white" if count else None
            ax.errorbar(
                marks["ride"],
                marks[name],
                marks[f"{name}_error"],
                color=SCHEME_COLOURS[scheme],
                label=None if count else scheme,
                **look,
            )
        exact = result[f"{name}_exact"].sel(scheme=scheme).isel(rides=-1, ride=slice(1, None))
        ax.plot(exact["ride"], exact, color=SCHEME_COLOURS[scheme], **EXACT_LINE)
    if result[f"{name}_exact"].notnull().any():
        ax.plot([], [], color=INK, label="exact", **EXACT_LINE)


def draw_spread(
    ax: Axes,
    result: xr.Dataset,
    schemes: Sequence[str] = (),
    rides: Sequence[int] = (),
) -> None:
    """The map shows ``schemes`` after ``rides``; by default all, after the shortest run."""
    rides = rides or [int(result["rides"].min())]
    widest_first = [s for s in reversed(SCHEME_COLOURS) if s in (schemes or result["scheme"])]
    fleets = result["fleet_position"].sel(scheme=widest_first, rides=list(rides))
    start = result["start_position"].to_numpy()[0, 0]
    draw_map(ax, result, start, fleets.to_numpy(), room=(0.41, 0.05))
    for layer, scheme in enumerate(widest_first):
        for count, marker in zip(rides, cycle(RUN_MARKERS)):
            label = scheme if len(rides) == 1 else f"{scheme}, {count}"
            position = fleets.sel(scheme=scheme, rides=count).to_numpy()
            # Lower layers are larger, so that both fleets show where they share a junction.
            look = {"color": SCHEME_COLOURS[scheme], "s": 17 * 0.5**layer, "marker": marker}
            draw_vehicles(ax, position, label=label, **look)
    ax.legend(loc="upper left", ncols=4 if len(rides) == 1 else 3, **MAP_LEGEND)
    write_title(ax, f"Fleets after {' and '.join(map(str, rides))} rides", result)
    _variance(cleared_inset(ax, (0.015, 0.05, 0.97, 0.34), (0.15, 0.055)), result)


def _variance(ax: Axes, result: xr.Dataset) -> None:
    draw_curves(ax, result, "variance", logarithmic=True)
    whole_city = result.attrs["city_variance"]
    ax.axhline(whole_city, color=INK, linestyle=":", linewidth=0.7)
    ax.annotate(
        "whole city",
        (0.02, whole_city),
        (0, 2),
        xycoords=ax.get_yaxis_transform(),
        textcoords="offset points",
        size=6,
    )
    ax.set(xscale="log", yscale="log")
    ax.update_datalim([(1, whole_city / 12)])  # a decade at least, so that it has two ticks
    ax.autoscale_view()
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter("")
    low, high = ax.get_ylim()
    ax.set_ylim(low, high * (high / low) ** 0.25)  # room for the legend
    ax.set_ylabel("variance $s^2$ (km²)", size=6.5, labelpad=1)
    ax.legend(
        loc="upper center",
        ncols=4,
        fontsize=6,
        handlelength=1,
        handletextpad=0.3,
        columnspacing=0.8,
        borderaxespad=0,
    )


def draw_extrinsic_fleet(ax: Axes, result: xr.Dataset, rides: Sequence[int] = ()) -> None:
    """The extrinsic fleet after each of ``rides``, by default the longest run."""
    rides = rides or [int(result["rides"].max())]
    fleets = _snapshots(result, "extrinsic").sel(rides=list(rides)).isel(frame=-1)["snapshot"]
    draw_map(ax, result, _start(result), fleets.to_numpy(), quarter=True, room=(0.36, 0.09))
    for count, marker in zip(rides, cycle(RUN_MARKERS)):
        look = {"color": SCHEME_COLOURS["extrinsic"], "marker": marker}
        draw_vehicles(ax, fleets.sel(rides=count).to_numpy(), label=f"after {count} rides", **look)
    ax.legend(loc="upper left", ncols=3, **MAP_LEGEND)
    write_title(ax, _subject(result, "extrinsic"), result)

    inset = cleared_inset(ax, (0.25, 0.05, 0.74, 0.31), (0.13, 0.1))
    draw_curves(inset, result, "progress", logarithmic=False)
    inset.set_ylabel("way to\nquarter", size=6.5, labelpad=1)
    inset.set(yticks=[0, 1], xlim=(0, 1.75 * int(result["rides"].max())))
    ticks = [tick for tick in inset.get_xticks() if tick <= result["rides"].max()]
    inset.set_xticks(ticks)
    inset.spines["bottom"].set_bounds(0, int(result["rides"].max()))
    inset.legend(
        loc="center right",
        fontsize=6,
        handlelength=1,
        handletextpad=0.3,
        borderaxespad=0,
        borderpad=0,
        labelspacing=0.2,
    )


def draw_cooperative_fleet(ax: Axes, result: xr.Dataset, rides: Sequence[int] = ()) -> None:
    """The cooperative fleet on its way, in the longest of ``rides``."""
    run = _snapshots(result, "cooperative").sel(rides=max(rides or result["rides"].to_numpy()))
    position = run["snapshot"].to_numpy()
    when = run["snapshot_ride"].to_numpy().repeat(run.sizes["vehicle"])
    draw_map(ax, result, _start(result), position, quarter=True, room=(0.15, 0.09))
    dots = draw_vehicles(ax, position, c=when, cmap="viridis", vmin=0, vmax=int(run["rides"]), s=8)
    ax.legend(loc="upper left", ncols=2, **MAP_LEGEND)
    write_title(ax, _subject(result, "cooperative"), result)

    bar = cleared_inset(ax, (0.42, 0.05, 0.57, 0.1), (0.11, 0.06))
    ax.figure.colorbar(dots, cax=bar, orientation="horizontal").outline.set_linewidth(0.4)
    bar.tick_params(length=2)
    bar.set_ylabel("rides", rotation=0, size=6.5, ha="right", va="center")


def _snapshots(result: xr.Dataset, scheme: str) -> xr.Dataset:
    """NaN, which draws as nothing, for a scheme that the sweep lacks."""
    return result[["snapshot", "snapshot_ride"]].reindex(scheme=[scheme]).isel(scheme=0)


def _start(result: xr.Dataset) -> np.ndarray:
    return result["start_position"].to_numpy()[0, 0]


def _subject(result: xr.Dataset, scheme: str) -> str:
    lacking = "" if scheme in result["scheme"] else " (not in the sweep)"
    return f"{scheme.capitalize()} resetting{lacking}"
