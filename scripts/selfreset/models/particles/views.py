"""How a single run ended."""

import xarray as xr
from matplotlib.axes import Axes

from selfreset.plotting.study import draw_samples


def draw_cloud(ax: Axes, result: xr.Dataset) -> None:
    if "position" in result:
        draw_samples(ax, result["position"].isel(axis=0, missing_dims="ignore"), "particles")
    else:
        ax.remove()
