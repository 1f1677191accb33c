"""The operator's page: compares the schemes on the trips of one result, in a single HTML file."""

import base64
import io
import json
import warnings
from collections.abc import Callable
from itertools import product
from pathlib import Path
from typing import Any

import xarray as xr
from jinja2 import Environment, PackageLoader, StrictUndefined

from selfreset.models.trips import views
from selfreset.models.trips.comparison import SWEPT, compare, tabulate
from selfreset.models.trips.engine import serve_trips
from selfreset.models.trips.parameters import TripParameters
from selfreset.plotting.pages import blank_figure
from selfreset.plotting.style import journal_style
from selfreset.storage.atomic import write_text
from selfreset.storage.sweeps import stack_jobs

_CHANCES, _RARE = (0.0, 0.003, 0.01, 0.03, 0.1, 0.3), 0.01
_FEWEST_FLEETS, _FEWEST_REQUESTS, _REQUESTS_FOR_A_TRIP = 8, 4_000_000, 4


def write_page(result: xr.Dataset, path: str | Path) -> None:
    """The fleet of ``result`` is run again at half and twice its size, with all kinds of reset."""
    given = json.loads(result.attrs["parameters"])
    vehicles = max(2, given["vehicles"])
    fewest = max(_FEWEST_REQUESTS, _REQUESTS_FOR_A_TRIP * result.attrs["n_trips"])
    given["requests"] = max(given["requests"], fewest)
    given["replicas"] = max(given["replicas"], _FEWEST_FLEETS)
    sizes = sorted({max(2, vehicles // 2), vehicles, 2 * vehicles})
    chances = sorted({*_CHANCES, given["reset_probability"]})
    grid = product(sizes, ("extrinsic", "cooperative"), chances)
    points = [dict(zip(SWEPT, values, strict=True)) for values in grid]
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "the fleet has not settled")  # the page says so
        jobs = [(point, serve_trips(**given | point)) for point in points]
    comparison = compare(stack_jobs(jobs, TripParameters.sweep_labels(SWEPT)))
    fleets = views.chosen_fleets(comparison, [vehicles], [_RARE])
    templates = Environment(
        loader=PackageLoader(str(__package__), ""), autoescape=True, undefined=StrictUndefined
    )
    page = templates.get_template("page.html").render(
        facts=comparison.attrs,
        places=comparison.sizes["place"],
        vehicles=vehicles,
        rare=_RARE,
        names=views.NAMES,
        fleets={
            scheme: {name: value.item() for name, value in fleet.items() if not value.dims}
            for scheme, fleet in fleets.items()
        },
        rows=tabulate(comparison).query("reset_probability > 0 or scheme == 'cooperative'"),
        trade_off=_picture(comparison, 3.2, views.draw_early, views.draw_late),
        course=_picture(comparison, 2.6, views.draw_course, vehicles=[vehicles], chances=[_RARE]),
        maps=_picture(
            comparison,
            2.8,
            views.draw_losses_without_resets,
            views.draw_losses_with_a_depot,
            views.draw_losses_in_pairs,
            vehicles=[vehicles],
            chances=[_RARE],
        ),
    )
    write_text(page, path)


def _picture(result: xr.Dataset, height: float, *panels: Callable[..., None], **chosen: Any) -> str:
    with journal_style():
        figure = blank_figure((7.2, height))
        for place, draw in enumerate(panels, 1):
            draw(figure.add_subplot(1, len(panels), place), result, **chosen)
        figure.savefig(png := io.BytesIO(), format="png")
    return f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"
