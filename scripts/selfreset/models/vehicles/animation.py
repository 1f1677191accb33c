"""A fleet's rides as an animated GIF."""

from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from selfreset.errors import InputError
from selfreset.plotting.street_map import draw_fleet, write_title
from selfreset.plotting.style import journal_style
from selfreset.storage.atomic import atomic_write

_MOST_FRAMES = 101
_FRAME_MS, _LAST_FRAME_MS = 100, 1500


def save_animation(result: xr.Dataset, streets: xr.Dataset, path: str | Path) -> None:
    """Animate the first fleet of ``ride(trajectories=True)`` on ``Streets.to_dataset()``."""
    if "trajectory" not in result:
        raise InputError("an animation needs a run with trajectories=True")
    rides = np.unique(np.linspace(0, result.attrs["rides"], _MOST_FRAMES).round().astype(int))
    track = result["trajectory"].sel(ride=rides).to_numpy()
    with journal_style():
        page = Figure(figsize=(4.5, 4.5), dpi=130, layout="constrained")
        canvas, ax = FigureCanvasAgg(page), page.subplots()
        dots = draw_fleet(ax, result, streets, fitting=track)
        canvas.draw()
        page.set_layout_engine("none")  # or the map would twitch as the title changes
        frames = []
        for ride, position in zip(rides, track, strict=True):
            dots.set_offsets(position)
            write_title(ax, f"Ride {ride} of {rides[-1]}", streets)
            canvas.draw()
            frames.append(Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"))
    # One palette for all frames keeps the streets from flickering, and the file small.
    palette = frames[-1].quantize(64, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    pauses = [_FRAME_MS] * len(rest) + [_LAST_FRAME_MS]
    with atomic_write(path) as scratch:
        first.save(scratch, "GIF", save_all=True, append_images=rest, duration=pauses, loop=0)
