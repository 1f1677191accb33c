"""How a single run ended."""

import xarray as xr
from matplotlib.axes import Axes

from selfreset.plotting.study import draw_samples


def draw_passage_times(ax: Axes, result: xr.Dataset) -> None:
    draw_samples(ax, result["passage_time"], "runs")
