"""The genotypes at the end of a single run."""

from functools import partial

import xarray as xr
from matplotlib.axes import Axes

from selfreset.plotting.study import THEORY, View, axis_label
from selfreset.prediction import NONE, expected


def views(result: xr.Dataset) -> list[View]:
    return [partial(_draw_genotypes, result=result)]


def _draw_genotypes(ax: Axes, result: xr.Dataset) -> None:
    counts = result["histogram"].isel(generation=-1)
    ax.bar(counts["count"], counts.mean(set(counts.dims) - {"count"}), label="simulation")
    theory = expected(result, ["histogram"])["histogram"]
    if theory.attrs["method"] != NONE:
        ax.plot(counts["count"], theory[-1], label=theory.attrs["method"], **THEORY)
        ax.legend()
    ax.set(xlabel=axis_label(counts["count"]), ylabel="colonies in the last generation")
