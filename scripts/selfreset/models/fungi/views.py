"""How a single run ended."""

import xarray as xr
from matplotlib.axes import Axes

from selfreset.plotting.study import axis_label


def draw_genotypes(ax: Axes, result: xr.Dataset) -> None:
    counts = result["histogram"].isel(generation=-1)
    ax.bar(counts["count"], counts.sum([dim for dim in counts.dims if dim != "count"]))
    ax.set(xlabel=axis_label(counts["count"]), ylabel="colonies in the last generation")
