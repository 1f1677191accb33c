"""A fleet quantity against rides, for every scheme and run length, in an inset of a map."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle

from selfreset.figures.style import EXACT_LINE, INK, SCHEME_COLOURS, SIMULATED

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
