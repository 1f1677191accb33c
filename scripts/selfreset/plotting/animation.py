"""Animated GIFs."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from selfreset.storage.atomic import atomic_write

_MOST_FRAMES = 101
_FRAME_MS, _LAST_FRAME_MS = 100, 1500


def frame_indices(count: int) -> np.ndarray:
    """Evenly spread, with the first and the last."""
    return np.unique(np.linspace(0, count - 1, _MOST_FRAMES).round().astype(int))


def save_frames(page: Figure, show: Callable[[int], None], count: int, path: str | Path) -> None:
    """``show(index)`` changes the page to one of ``count`` moments. Call this in our style."""
    canvas = FigureCanvasAgg(page)
    show(count - 1)
    canvas.draw()
    page.set_layout_engine("none")  # or the axes would twitch as the title changes
    frames = []
    for index in frame_indices(count):
        show(index)
        canvas.draw()
        frames.append(Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"))
    # One palette for all frames keeps the background from flickering, and the file small.
    palette = frames[-1].quantize(64, Image.Quantize.FASTOCTREE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    pauses = [_FRAME_MS] * len(rest) + [_LAST_FRAME_MS]
    with atomic_write(path) as scratch:
        first.save(scratch, "GIF", save_all=True, append_images=rest, duration=pauses, loop=0)
