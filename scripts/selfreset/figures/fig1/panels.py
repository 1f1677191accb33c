"""Fig. 1b: simulated paths under cooperative resetting."""

from typing import Any

import xarray as xr
from matplotlib.axes import Axes

from selfreset.plotting.marks import exact_key, legend_above, simulated_key
from selfreset.plotting.style import FAINT, INK, PALETTE

_CIRCLE: dict[str, Any] = {"markersize": 6, "markerfacecolor": "none", "markeredgewidth": 0.9}
_PARTNER: dict[str, Any] = {"color": INK, "linestyle": ":", "linewidth": 0.9}


def draw_trajectories(ax: Axes, result: xr.Dataset) -> None:
    ax.plot(result["path_time"].T, result["path_position"].T, color=FAINT, linewidth=0.4)
    bold = result.isel(particle=result["highlighted"] == 1)
    for index, colour in zip(range(bold.sizes["particle"]), PALETTE, strict=False):
        path = bold.isel(particle=index)
        ax.plot(path["path_time"], path["path_position"], color=colour, linewidth=1.1)
        resets = path.dropna("vertex", subset=["partner"])
        when, where = resets["path_time"], resets["path_position"]
        ax.vlines(when, resets["partner"], where, zorder=3, **_PARTNER)
        ax.plot(when, where, "o", color=INK, zorder=3, **_CIRCLE)
    ax.set(xlabel=r"time $t$ ($\delta_0^2/D$)", ylabel=r"position $\chi$ ($\delta_0$)")
    ax.margins(x=0.01)
    keys = [
        exact_key("a few particles", color=PALETTE[0], linewidth=1.1),
        exact_key("the others", color=FAINT, linewidth=0.6),
        simulated_key("reset", **_CIRCLE),
        exact_key("partner's jump", **_PARTNER),
    ]
    legend_above(ax, keys, columns=2)
