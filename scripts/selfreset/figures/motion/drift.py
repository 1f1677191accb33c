"""Fig. 3a: both schemes under a constant force, at several times."""

import numpy as np
import seaborn as sns
import xarray as xr
from matplotlib.axes import Axes

from selfreset.figures.marks import draw_measured, exact_key, legend_above, simulated_key
from selfreset.figures.style import EXACT_LINE, INK, SCHEME_COLOURS

_MOST_TIMES = 5
_MARKERS = "os^Dv"
_LEAST_DENSITY = 2e-3  # emptier bins would bury the axis under markers


def draw_drift(ax: Axes, result: xr.Dataset) -> None:
    picks = np.linspace(0, result.sizes["time"] - 1, _MOST_TIMES).round().astype(int)
    shown = result.isel(time=np.unique(picks))
    times, schemes = shown["time"].to_numpy(), shown["scheme"].to_numpy()
    for scheme in schemes:
        shades = sns.light_palette(SCHEME_COLOURS[scheme], 2 * times.size)[times.size :]
        for time, shade, marker in zip(times, shades, _MARKERS, strict=False):
            curve = shown.sel(scheme=scheme, time=time)
            ax.plot(curve["position"], curve["density_exact"], color=shade, **EXACT_LINE)
            filled = curve.isel(bin=curve["density"] > _LEAST_DENSITY)
            style = {"color": shade, "marker": marker, "markersize": 2.4, "markeredgewidth": 0}
            draw_measured(ax, filled, "bin", "density", **style)
    ax.set(xlabel=r"position $\chi$ ($\delta_0$)", ylabel=r"probability density ($1/\delta_0$)")
    ax.set_ylim(bottom=0)
    ax.margins(x=0)
    keys = [exact_key(f"{scheme}, exact", color=SCHEME_COLOURS[scheme]) for scheme in schemes]
    for time, marker in zip(times, _MARKERS, strict=False):
        keys.append(simulated_key(f"$t$ = {time:g}", marker=marker, color=INK))
    legend_above(ax, keys, columns=3)
