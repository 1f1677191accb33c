"""Fig. 5: fleets on the map, their spread, and their progress towards the quarter."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from selfreset.plotting.marks import OPEN, exact_key, legend_above, simulated_key
from selfreset.plotting.split import inches_of, split
from selfreset.plotting.street_map import draw_map, draw_vehicles, map_legend, write_title
from selfreset.plotting.style import EXACT_LINE, INK, SCHEME_COLOURS, SCHEME_MARKERS, SIMULATED

_RUN_MARKERS = "osD^vP"
_MARKS = 9  # on one curve
_RIDES = "rides of each vehicle"
_AXIS_LABELS = 0.36  # inches that a plot needs below it, and a map does not
_COLOUR_BAR = 0.1  # inches high
_GUIDE: dict[str, Any] = {"color": INK, "linestyle": "-.", "linewidth": 0.7}
_GUIDE_FROM = 10  # rides


def draw_spread(
    ax: Axes,
    result: xr.Dataset,
    schemes: Sequence[str] = (),
    rides: Sequence[int] = (),
) -> None:
    """The map shows ``schemes`` after ``rides``; by default all, after the shortest run."""
    _draw_variance(_plot_beside(ax), result)
    rides = rides or [int(result["rides"].min())]
    widest_first = [s for s in reversed(SCHEME_COLOURS) if s in (schemes or result["scheme"])]
    fleets = result["fleet_position"].sel(scheme=widest_first, rides=list(rides))
    draw_map(ax, result, _start(result), fleets.to_numpy(), room=(0.05, 0.08))
    for layer, scheme in enumerate(widest_first):
        for count, marker in zip(rides, cycle(_RUN_MARKERS)):
            label = scheme if len(rides) == 1 else f"{scheme}, {count} rides"
            position = fleets.sel(scheme=scheme, rides=count).to_numpy()
            # Lower layers are larger, so that both fleets show where they share a junction.
            look = {"color": SCHEME_COLOURS[scheme], "s": 15 * 0.6**layer, "marker": marker}
            draw_vehicles(ax, position, label=label, **look)
    map_legend(ax, columns=4 if len(rides) == 1 else 2)
    write_title(ax, f"Fleets after {' and '.join(map(str, rides))} rides", result)


def draw_extrinsic_fleet(ax: Axes, result: xr.Dataset, rides: Sequence[int] = ()) -> None:
    """The extrinsic fleet after each of ``rides``, by default the longest run."""
    _draw_progress(_plot_beside(ax), result)
    rides = rides or [int(result["rides"].max())]
    fleets = _snapshots(result, "extrinsic").sel(rides=list(rides)).isel(frame=-1)["snapshot"]
    draw_map(ax, result, _start(result), fleets.to_numpy(), quarter=True)
    for count, marker in zip(rides, cycle(_RUN_MARKERS)):
        look = {"color": SCHEME_COLOURS["extrinsic"], "marker": marker}
        draw_vehicles(ax, fleets.sel(rides=count).to_numpy(), label=f"after {count} rides", **look)
    map_legend(ax, columns=2)
    write_title(ax, _subject(result, "extrinsic"), result)


def draw_cooperative_fleet(ax: Axes, result: xr.Dataset, rides: Sequence[int] = ()) -> None:
    """The cooperative fleet on its way, in the longest of ``rides``."""
    share = min(0.5, (_AXIS_LABELS + _COLOUR_BAR) / inches_of(ax)[1])
    bar = split(ax, share, below=True, gap=0.06, lift=_AXIS_LABELS)
    run = _snapshots(result, "cooperative").sel(rides=max(rides or result["rides"].to_numpy()))
    position = run["snapshot"].to_numpy()
    when = run["snapshot_ride"].to_numpy().repeat(run.sizes["vehicle"])
    draw_map(ax, result, _start(result), position, quarter=True)
    dots = draw_vehicles(ax, position, c=when, cmap="viridis", vmin=0, vmax=int(run["rides"]), s=8)
    map_legend(ax, columns=2)
    write_title(ax, _subject(result, "cooperative"), result)
    scale = ax.figure.colorbar(dots, cax=bar, orientation="horizontal", label=_RIDES)
    scale.outline.set_linewidth(0.4)


def _plot_beside(ax: Axes) -> Axes:
    """Axes for the curves: to the right of the map, or below it if the space is tall."""
    width, height = inches_of(ax)
    if width > height:
        return split(ax, 0.46, lift=_AXIS_LABELS)
    return split(ax, 0.4, below=True, gap=0.5)


def _draw_variance(ax: Axes, result: xr.Dataset) -> None:
    keys = _draw_curves(ax, result, "variance", logarithmic=True)
    whole_city = result.attrs["city_variance"]
    _mark_level(ax, whole_city, "a fleet that fills the city")
    keys += _draw_diffusion(ax, result)
    ax.set(xscale="log", yscale="log", ylabel="variance of the fleet $s^2$ (km²)")
    ax.update_datalim([(1, whole_city / 12), (1, 1.3 * whole_city)])  # at least two ticks
    ax.autoscale_view()
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_formatter("{x:g}")
        axis.set_minor_formatter("")
    legend_above(ax, keys, columns=3)


def _draw_diffusion(ax: Axes, result: xr.Dataset) -> list[Any]:
    """A guide of slope 1 that leaves the free fleet's curve where the claim's fit begins."""
    longest = result["variance"].isel(rides=-1)
    height = longest.reindex(scheme=["free"], ride=[_GUIDE_FROM]).item()
    if not height > 0:
        return []
    rides = np.array([_GUIDE_FROM, result["ride"].max()])
    ax.plot(rides, height * rides / _GUIDE_FROM, **_GUIDE)
    return [exact_key("slope 1: diffusion", **_GUIDE)]


def _draw_progress(ax: Axes, result: xr.Dataset) -> None:
    keys = _draw_curves(ax, result, "progress", logarithmic=False)
    _mark_level(ax, 1, "quarter's centre")
    ax.set_ylabel("progress of the fleet's centre\n(% of the distance to the quarter)")
    ax.yaxis.set_major_formatter(lambda share, _: f"{100 * share:g}".replace("-", "−"))
    ax.update_datalim([(0, 0), (0, 1.05)])
    ax.autoscale_view()
    legend_above(ax, keys, columns=2)


def _draw_curves(ax: Axes, result: xr.Dataset, name: str, *, logarithmic: bool) -> list[Any]:
    """Markers for the simulations, open for all but the longest run; lines where it is exact."""
    keys, lengths = [], result["rides"].to_numpy()
    for scheme in result["scheme"].to_numpy():
        style = {"color": SCHEME_COLOURS[scheme], "marker": SCHEME_MARKERS[scheme]}
        for rides in lengths[::-1]:
            spaced = (np.geomspace if logarithmic else np.linspace)(1, rides, _MARKS)
            marks = result.sel(scheme=scheme, rides=rides, ride=np.unique(spaced.round()))
            look = SIMULATED | style | (OPEN if rides < lengths[-1] else {})
            ax.errorbar(marks["ride"], marks[name], marks[f"{name}_error"], **look)
        exact = result[f"{name}_exact"].sel(scheme=scheme).isel(rides=-1, ride=slice(1, None))
        ax.plot(exact["ride"], exact, color=style["color"], **EXACT_LINE)
        keys.append(simulated_key(scheme, **style))
    if result[f"{name}_exact"].notnull().any():
        keys.append(exact_key())
    if lengths.size > 1:
        keys.append(simulated_key(f"runs of {lengths[-1]} rides"))
        keys.append(simulated_key(f"runs of {', '.join(map(str, lengths[:-1]))} rides", **OPEN))
    ax.set_xlabel(_RIDES)
    return keys


def _mark_level(ax: Axes, level: float, label: str) -> None:
    ax.axhline(level, color=INK, linestyle=":", linewidth=0.7)
    place = ax.get_yaxis_transform()
    ax.annotate(label, (0.03, level), (0, 2), place, "offset points", size=6.5)


def _snapshots(result: xr.Dataset, scheme: str) -> xr.Dataset:
    """NaN, which draws as nothing, for a scheme that the sweep lacks."""
    return result[["snapshot", "snapshot_ride"]].reindex(scheme=[scheme]).isel(scheme=0)


def _start(result: xr.Dataset) -> np.ndarray:
    return result["start_position"].to_numpy()[0, 0]


def _subject(result: xr.Dataset, scheme: str) -> str:
    lacking = "" if scheme in result["scheme"] else " (not in the sweep)"
    return f"{scheme.capitalize()} resetting{lacking}"
