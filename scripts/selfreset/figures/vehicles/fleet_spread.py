"""Fig. 5a: fleets on the map, and their variance against rides."""

from collections.abc import Sequence
from itertools import cycle

import xarray as xr
from matplotlib.axes import Axes

from selfreset.figures.style import INK, SCHEME_COLOURS
from selfreset.figures.vehicles.fleet_curves import RUN_MARKERS, cleared_inset, draw_curves
from selfreset.figures.vehicles.street_map import MAP_LEGEND, draw_map, draw_vehicles, write_title


def spread(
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
