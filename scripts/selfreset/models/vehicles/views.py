"""A fleet on the map: where it ended, and its rides as an animation."""

import json
from functools import partial
from pathlib import Path

import xarray as xr
from matplotlib.figure import Figure

from selfreset.errors import InputError
from selfreset.plotting.animation import frame_indices, save_frames
from selfreset.plotting.street_map import draw_fleet, write_title
from selfreset.plotting.study import View
from selfreset.plotting.style import journal_style
from selfreset.streets.network import Streets
from selfreset.streets.size import size_notice


def views(result: xr.Dataset, streets: xr.Dataset) -> list[View]:
    return [partial(draw_fleet, result=result, streets=_with_notice(streets, result))]


def _with_notice(streets: xr.Dataset, result: xr.Dataset) -> xr.Dataset:
    fleet = json.loads(result.attrs["parameters"])
    return streets.assign_attrs(size_notice=size_notice(Streets.from_dataset(streets), fleet))


def save_animation(result: xr.Dataset, streets: xr.Dataset, path: str | Path) -> None:
    """Animate the first fleet of ``ride(trajectories=True)`` on ``Streets.to_dataset()``."""
    if "trajectory" not in result:
        raise InputError("an animation needs a run with trajectories=True")
    streets = _with_notice(streets, result)
    track = result["trajectory"].to_numpy()
    with journal_style():
        page = Figure(figsize=(4.5, 4.5), dpi=130, layout="constrained")
        ax = page.subplots()
        dots = draw_fleet(ax, result, streets, fitting=track[frame_indices(len(track))])

        def show(ride: int) -> None:
            dots.set_offsets(track[ride])
            write_title(ax, f"Ride {ride} of {len(track) - 1}", streets)

        save_frames(page, show, len(track), path)
