"""Makes room for a second plot within the space of a panel's axes."""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

_WIDE = 1.5  # width over height


def inches_of(ax: Axes) -> np.ndarray:
    """The width and height of the axes, after any `split`."""
    locate: Any = ax.get_axes_locator()
    box = locate(ax, None) if locate else ax.get_position(original=True)
    return np.multiply(box.size, ax.figure.bbox.size) / ax.figure.dpi


def is_wide(ax: Axes) -> bool:
    width, height = inches_of(ax)
    return bool(width > _WIDE * height)


def split(
    ax: Axes, share: float, *, below: bool = False, gap: float = 0.68, lift: float = 0
) -> Axes:
    """New axes to the right of ``ax``, or below it. They take a ``share`` of its space.

    ``gap`` is the inches between the two. ``lift`` is the inches left clear under the new axes.
    Unlike an inset, they hide nothing. They follow ``ax`` when the page is laid out anew.
    """
    whole: Any = ax.get_axes_locator()

    def locate(new: bool, _: Axes, renderer: Any) -> Bbox:
        box: Any = whole(ax, renderer) if whole else ax.get_position(original=True)
        inch_x, inch_y = np.divide(ax.figure.dpi, ax.figure.bbox.size)
        left, bottom, right, top = box.extents
        if below:
            space = min(gap * inch_y, box.height / 3)
            edge = bottom + share * (box.height - space)
            bottom, top = (bottom, edge) if new else (edge + space, top)
        else:
            space = min(gap * inch_x, box.width / 3)
            edge = right - share * (box.width - space)
            left, right = (edge, right) if new else (left, edge - space)
        if new:
            bottom += min(lift * inch_y, 0.9 * (top - bottom))
        return Bbox.from_extents(left, bottom, right, top)

    second = ax.inset_axes((0, 0, 1, 1))
    second.set_axes_locator(partial(locate, True))
    ax.set_axes_locator(partial(locate, False))
    return second
