"""Figs. 5b and 5c: a demand for rides to one quarter, under each kind of reset."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from selfreset.figures.style import SCHEME_COLOURS
from selfreset.figures.vehicles.fleet_curves import RUN_MARKERS, cleared_inset, draw_curves
from selfreset.figures.vehicles.street_map import MAP_LEGEND, draw_map, draw_vehicles, write_title


def stays(ax: Axes, result: xr.Dataset, rides: Sequence[int] = ()) -> None:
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


def follows(ax: Axes, result: xr.Dataset, rides: Sequence[int] = ()) -> None:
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
