"""Fig. 1: a sketch of four ways to constrain noise, and paths under cooperative resetting."""

from itertools import pairwise
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import FancyBboxPatch

from selfreset.plotting.marks import exact_key, legend_above, simulated_key
from selfreset.plotting.shapes import arrow, blank_sheet, caption
from selfreset.plotting.style import FAINT, INK, PALETTE, SCHEME_COLOURS

_CIRCLE: dict[str, Any] = {"markersize": 6, "markerfacecolor": "none", "markeredgewidth": 0.9}
_PARTNER: dict[str, Any] = {"color": INK, "linestyle": ":", "linewidth": 0.9}
_EXTERNAL, _SELF_ORGANIZED = SCHEME_COLOURS["extrinsic"], SCHEME_COLOURS["cooperative"]
_CELL = (4.4, 3.5)
_GAP = {"shrinkA": 4.5, "shrinkB": 4.5}  # in points: arrows stop short of the particles


def draw_trajectories(ax: Axes, result: xr.Dataset) -> None:
    ax.plot(result["path_time"].T, result["path_position"].T, color=FAINT, linewidth=0.4)
    bold = result.isel(particle=result["highlighted"] == 1)
    for index, colour in zip(range(bold.sizes["particle"]), PALETTE, strict=False):
        path = bold.isel(particle=index)
        ax.plot(path["path_time"], path["path_position"], color=colour, linewidth=1.1)
        resets = path.dropna("vertex", subset=["partner"])
        when, where = resets["path_time"], resets["path_position"]
        ax.vlines(when, resets["partner"], where, zorder=3, **_PARTNER)
        ax.plot(when, where, "o", color=INK, zorder=3, **_CIRCLE)
    ax.set(xlabel=r"time $t$ ($\delta_0^2/D$)", ylabel=r"position $\chi$ ($\delta_0$)")
    ax.margins(x=0.01)
    keys = [
        exact_key("a few particles", color=PALETTE[0], linewidth=1.1),
        exact_key("the others", color=FAINT, linewidth=0.6),
        simulated_key("reset", **_CIRCLE),
        exact_key("partner's jump", **_PARTNER),
    ]
    legend_above(ax, keys, columns=2)


def draw_mechanisms(ax: Axes) -> None:
    blank_sheet(ax, 9.8, 7.9)
    columns, rows = (2.85, 7.5), (5.55, 1.8)
    for x, heading in zip(columns, ("External", "Self-organized"), strict=True):
        caption(ax, x, 7.62, heading, fontsize=8, fontweight="bold")
    for y, heading in zip(rows, ("Continuous", "Resetting"), strict=True):
        caption(ax, 0.28, y, heading, fontsize=8, fontweight="bold", rotation=90)

    cells = [
        (_trap, "a force pulls each\ntowards a set point"),
        (_springs, "neighbours attract\none another"),
        (_returns, "each jumps back\nto a set point"),
        (_meetings, "pairs jump to\ntheir midpoint"),
    ]
    for index, (sketch, text) in enumerate(cells):
        x, y = columns[index % 2], rows[index // 2]
        _frame(ax, x, y, highlighted=sketch is _meetings)
        sketch(ax, x, y - 0.2)
        caption(ax, x, y - 1.2, text)


def _frame(ax: Axes, x: float, y: float, highlighted: bool) -> None:
    corner = (x - _CELL[0] / 2, y - _CELL[1] / 2)
    fill = to_rgba(_SELF_ORGANIZED, 0.07) if highlighted else "#f5f5f5"
    edge = _SELF_ORGANIZED if highlighted else "none"
    box = "round,pad=0,rounding_size=0.2"
    ax.add_patch(FancyBboxPatch(corner, *_CELL, boxstyle=box, fc=fill, ec=edge, linewidth=1))


def _particle(ax: Axes, x: float, y: float, colour: str, departed: bool = False) -> None:
    fill = "white" if departed else colour
    ax.plot(x, y, "o", markersize=6, mfc=fill, mec=colour, mew=0.9, zorder=3)


def _line(ax: Axes, x: float, y: float) -> None:
    ax.plot([x - 2, x + 2], [y, y], color=FAINT, linewidth=0.8, zorder=1)


def _trap(ax: Axes, x: float, y: float) -> None:
    def height(offset: float | np.ndarray, lift: float) -> float | np.ndarray:
        return y - 0.25 + lift + 0.58 * offset**2

    offsets = np.linspace(-1.8, 1.8, 60)
    ax.plot(x + offsets, height(offsets, 0), color=INK, linewidth=1)
    for offset, lift in ((-1.3, 0.38), (0.05, 0.22), (1.12, 0.34)):
        here = (x + offset, float(height(offset, lift)))
        _particle(ax, *here, _EXTERNAL)
        if abs(offset) > 1:
            lower = offset - np.sign(offset) * 0.72
            end = (x + lower, float(height(lower, 0.27)))
            arrow(ax, here, end, bend=-0.12 * np.sign(offset), shrinkA=4.5)


def _springs(ax: Axes, x: float, y: float) -> None:
    level, places = y + 0.5, (x - 1.7, x - 0.15, x + 1.7)
    zigzag = np.array([0, 0, *[1, -1] * 4, 0, 0])
    for left, right in pairwise(places):
        along = [left, *np.linspace(left + 0.3, right - 0.3, zigzag.size - 2), right]
        ax.plot(along, level + 0.16 * zigzag, color=INK, linewidth=0.8, solid_joinstyle="round")
    for place in places:
        _particle(ax, place, level, _SELF_ORGANIZED)
    for place, direction in ((places[0], 1), (places[-1], -1)):
        arrow(ax, (place, level + 0.55), (place + 0.85 * direction, level + 0.55))


def _returns(ax: Axes, x: float, y: float) -> None:
    _line(ax, x, y)
    ax.plot([x, x], [y, y + 1.55], color=INK, linewidth=0.8, zorder=2)
    ax.fill([x, x + 0.55, x], [y + 1.55, y + 1.36, y + 1.17], color=INK, linewidth=0)
    _particle(ax, x, y, _EXTERNAL)
    for offset in (-1.7, 1.35):
        _particle(ax, x + offset, y, _EXTERNAL, departed=True)
        arrow(ax, (x + offset, y), (x, y), bend=0.7 * np.sign(offset), **_GAP)


def _meetings(ax: Axes, x: float, y: float) -> None:
    for middle, level, reach in ((x - 0.5, y + 0.95, 1.25), (x + 0.7, y - 0.15, 1.05)):
        _line(ax, x, level)
        for side in (-1, 1):
            start, end = (middle + side * reach, level), (middle + side * 0.09, level)
            _particle(ax, *start, _SELF_ORGANIZED, departed=True)
            _particle(ax, *end, _SELF_ORGANIZED)
            arrow(ax, start, end, bend=0.75 * side, **_GAP)
