"""The plot of a single simulation: its course, beside how it ended."""

from collections.abc import Callable
from functools import partial

import matplotlib.figure
import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from selfreset.figures.render import blank_figure
from selfreset.figures.study import axis_label, draw_course
from selfreset.figures.style import journal_style
from selfreset.figures.vehicles.street_map import draw_fleet


def render_single(
    result: xr.Dataset, summary: xr.Dataset, streets: xr.Dataset | None
) -> matplotlib.figure.Figure:
    views: list[Callable[[Axes], object]] = []
    if summary.attrs["clock"]:
        views.append(partial(draw_course, result=summary, name=summary.attrs["observed"][0]))
    if streets is not None:
        views.append(partial(draw_fleet, result=result, streets=streets))
    elif result.attrs["model"] == "fungi":
        views.append(partial(_draw_genotypes, counts=result["histogram"].isel(generation=-1)))
    elif "passage_time" in result:
        views.append(partial(_draw_samples, values=result["passage_time"], counted="runs"))
    elif "position" in result:
        first_axis = result["position"].isel(axis=0, missing_dims="ignore")
        views.append(partial(_draw_samples, values=first_axis, counted="particles"))
    with journal_style():
        page = blank_figure((3.8 * len(views), 3.2))
        for view, ax in zip(views, page.subplots(1, len(views), squeeze=False).flat, strict=True):
            view(ax)
    return page


def _draw_samples(ax: Axes, values: xr.DataArray, counted: str) -> None:
    ax.hist(np.ravel(values), bins=min(80, max(5, int(values.size**0.5))), log=True)
    ax.set(xlabel=axis_label(values), ylabel=counted)


def _draw_genotypes(ax: Axes, counts: xr.DataArray) -> None:
    ax.bar(counts["count"], counts.sum([dim for dim in counts.dims if dim != "count"]))
    ax.set(xlabel=axis_label(counts["count"]), ylabel="colonies in the last generation")
