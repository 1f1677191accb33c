"""The passage times of a single search."""

from functools import partial

import xarray as xr
from matplotlib.axes import Axes

from selfreset.plotting.study import THEORY, View, axis_label
from selfreset.prediction import NONE, expected


def views(result: xr.Dataset) -> list[View]:
    return [partial(_draw_passage_times, result=result)]


def _draw_passage_times(ax: Axes, result: xr.Dataset) -> None:
    times, theory = result["passage_time"], expected(result, ["passage_time"])["passage_time"]
    ax.hist(times, bins=min(80, max(5, int(times.size**0.5))), log=True, alpha=0.6)
    ax.axvline(times.mean().item(), linewidth=3, label="mean, simulation")
    if theory.attrs["method"] != NONE:
        ax.axvline(theory.item(), label=f"mean, {theory.attrs['method']}", **THEORY)
    ax.set(xlabel=axis_label(times), ylabel="runs")
    ax.legend()
