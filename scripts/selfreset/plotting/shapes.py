"""The pen and paper of the schematics."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.patches import FancyArrowPatch

from selfreset.plotting.style import INK

Point = tuple[float, float]

_PEN: dict[str, Any] = {"color": INK, "linewidth": 0.8, "mutation_scale": 6}
_LETTERING: dict[str, Any] = {"color": INK, "ha": "center", "va": "center", "fontsize": 7}


def blank_sheet(ax: Axes, width: float, height: float) -> None:
    ax.set(xlim=(0, width), ylim=(0, height), aspect="equal", anchor="NW")
    ax.set_axis_off()


def arrow(ax: Axes, start: Point, end: Point, bend: float = 0, **style: Any) -> None:
    """A positive ``bend`` bows the arrow to the right of its direction."""
    pen: dict[str, Any] = _PEN | {"shrinkA": 0, "shrinkB": 0}
    curve = f"arc3,rad={bend}"
    ax.add_patch(
        FancyArrowPatch(start, end, arrowstyle="-|>", connectionstyle=curve, **pen | style)
    )


def caption(ax: Axes, x: float, y: float, text: str, **style: Any) -> None:
    ax.text(x, y, text, **_LETTERING | style)
