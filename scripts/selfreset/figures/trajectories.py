"""Fig. 1b: simulated paths under cooperative resetting."""

import xarray as xr
from matplotlib.axes import Axes

from selfreset.figures.marks import exact_key, legend_above, simulated_key
from selfreset.figures.style import FAINT, PALETTE


def draw_trajectories(ax: Axes, result: xr.Dataset) -> None:
    ax.plot(result["path_time"].T, result["path_position"].T, color=FAINT, lw=0.35, alpha=0.7)
    bold = result.isel(particle=result["highlighted"] == 1)
    circle = {"markersize": 6, "markerfacecolor": "none", "markeredgewidth": 0.9}
    for index, colour in zip(range(bold.sizes["particle"]), PALETTE, strict=False):
        path = bold.isel(particle=index)
        ax.plot(path["path_time"], path["path_position"], color=colour, linewidth=1.1)
        resets = path.isel(vertex=path["landing"] == 1)
        ax.plot(resets["path_time"], resets["path_position"], "ok", zorder=3, **circle)
    ax.set(xlabel=r"time $t$ ($\delta_0^2/D$)", ylabel=r"position $\chi$ ($\delta_0$)")
    ax.margins(x=0.01)
    keys = [
        exact_key("highlighted particles", color=PALETTE[0], linewidth=1.1),
        simulated_key("their resets", **circle),
        exact_key("others", color=FAINT, linewidth=0.6),
    ]
    legend_above(ax, keys, columns=3)
