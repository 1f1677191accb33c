"""A street map with a scale bar and its credit, and fleets upon it."""

import textwrap
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.lines import Line2D
from mpl_toolkits.axes_grid1.anchored_artists import AnchoredSizeBar

from selfreset.plotting.marks import fitting_legend
from selfreset.plotting.split import inches_of
from selfreset.plotting.style import FAINT, INK, PALETTE, SCHEME_COLOURS, literal

_LEAST_VIEW_KM = 0.2
_MARGIN = 0.06
_TITLE_CHARACTERS_PER_INCH = 18
_LABEL_CHARACTERS = 30
_ON_PAPER: dict[str, Any] = {"facecolor": "white", "edgecolor": "none", "alpha": 0.85}
_STAR: dict[str, Any] = {"marker": "*", "ms": 11, "markeredgecolor": INK, "markeredgewidth": 0.6}
_LEGEND: dict[str, Any] = {
    "loc": "upper left",
    "frameon": True,
    "framealpha": 0.85,
    "edgecolor": "none",
    "fancybox": False,
    "borderaxespad": 0.3,
    "handletextpad": 0.4,
    "handlelength": 1.2,
    "columnspacing": 0.9,
}


def draw_map(
    ax: Axes,
    streets: xr.Dataset,
    start: np.ndarray,
    shown: np.ndarray,
    *,
    quarter: bool = False,
    room: tuple[float, float] = (0.12, 0.12),
) -> None:
    """Show the ``shown`` points, the start, and perhaps the quarter.

    ``room`` is the share of the map's height to keep clear of them, below and above.
    """
    outline = streets["outline"].to_numpy()
    points = np.vstack([shown.reshape(-1, 2), start, *([outline] if quarter else [])])
    low, high = np.nanmin(points, axis=0), np.nanmax(points, axis=0)
    size = max(_LEAST_VIEW_KM, *(high - low))
    _frame(ax, (low + high) / 2, np.maximum(high - low, size / 2) + _MARGIN * size, room)

    ends = streets["position"].to_numpy()[streets["ends"].to_numpy()]
    path = np.concatenate([ends, np.full_like(ends[:, :1], np.nan)], axis=1).reshape(-1, 2)
    # One line with gaps, so that a PDF holds only the streets in view, and holds them once.
    ax.add_artist(Line2D(*path.T, color=FAINT, linewidth=0.3 if size > 3 else 0.6, zorder=0))
    ax.plot(*start, linestyle="none", color=PALETTE[8], label="start", zorder=4, **_STAR)
    if quarter:
        label = _quarter_label(str(streets.attrs["quarter"]))
        ax.plot(*outline.T, color=INK, linewidth=1.0, label=label, zorder=3)
    _scale_bar(ax, size)
    credit = literal(streets.attrs.get("credit", ""))
    paper = _ON_PAPER | {"pad": 1}
    ax.text(
        0.99, 0.008, credit, transform=ax.transAxes, ha="right", va="bottom", size=5.5, bbox=paper
    )


def _quarter_label(name: str) -> str:
    name = " ".join(name.split()).lstrip("_")  # a legend skips a label that starts so
    if not name or not _is_drawable(name):
        return "preferred quarter"
    return literal(name if len(name) <= _LABEL_CHARACTERS else f"{name[: _LABEL_CHARACTERS - 1]}…")


def _is_drawable(text: str) -> bool:
    """Do the fonts in use have every sign? Matplotlib draws a box for each one that they lack."""
    families = FontProperties().get_family()
    fonts = [get_font(findfont(FontProperties(family=[family]))) for family in families]
    return all(any(font.get_char_index(ord(sign)) for font in fonts) for sign in text)


def _frame(ax: Axes, centre: np.ndarray, extent: np.ndarray, room: tuple[float, float]) -> None:
    """Fit ``extent`` between the clear bands, at one scale both ways, filling the axes."""
    inches = inches_of(ax)
    shape, below, above = inches[1] / inches[0], *room
    height = max(extent[1] / (1 - below - above), extent[0] * shape)
    bottom = centre[1] - height * (below + (1 - below - above) / 2)
    ax.update_datalim(
        [(centre[0] - extent[0] / 2, bottom), (centre[0] + extent[0] / 2, bottom + height)]
    )
    ax.margins(0)
    ax.set(xticks=[], yticks=[])
    ax.set_aspect("equal", adjustable="datalim")
    ax.spines[:].set(visible=True, color=FAINT)


def _scale_bar(ax: Axes, view_km: float) -> None:
    decade = 10 ** np.floor(np.log10(view_km / 4))
    km = max(step * decade for step in (1, 2, 5) if step * decade <= view_km / 4 * (1 + 1e-9))
    label = f"{km:g} km" if km >= 1 else f"{km * 1000:g} m"
    bar = AnchoredSizeBar(
        ax.transData,
        km,
        label,
        "lower left",
        pad=0.25,
        borderpad=0.3,
        sep=2,
        color=INK,
        size_vertical=view_km / 300,
        label_top=True,
        fontproperties=FontProperties(size=6.5),
    )
    bar.patch.set(**_ON_PAPER)
    ax.add_artist(bar)


def draw_vehicles(ax: Axes, position: np.ndarray, **look: Any) -> PathCollection:
    dots: dict[str, Any] = {"s": 11, "edgecolors": "white", "linewidths": 0.3, "zorder": 2}
    return ax.scatter(*position.reshape(-1, 2).T, **dots | look)


def map_legend(ax: Axes, columns: int) -> None:
    fitting_legend(ax, columns, **_LEGEND).set_in_layout(False)


def write_title(ax: Axes, subject: str, city: xr.Dataset) -> None:
    """Name the city. Say so if this is a stand-in for it, or if it is too small."""
    name = city.attrs.get("city_name", "")
    name = name if _is_drawable(name) else ""
    notices = []
    if city.attrs.get("stand_in"):
        notices.append("A stand-in city" + (f", NOT {name}" if name else ""))
        if remedy := city.attrs.get("remedy"):
            remedy = remedy if _is_drawable(remedy) else "supply its street file"
            notices[0] += f". For the real city, {remedy}"
    elif name:
        subject += f", {name}"
    if city.attrs.get("size_notice"):
        notices.append("City too small to show the effect")
    # In steps, so that maps of about one width get as many lines, and stay aligned.
    width = max(20, 10 * round(_TITLE_CHARACTERS_PER_INCH * inches_of(ax)[0] / 10))
    wrapped = "\n".join(textwrap.fill(line, width) for line in [subject, *notices])
    ax.set_title(literal(wrapped), loc="left", size=7 if notices else None)


def draw_fleet(
    ax: Axes, result: xr.Dataset, streets: xr.Dataset, *, fitting: np.ndarray | None = None
) -> PathCollection:
    """Map the first fleet of a `selfreset.ride` after its last ride, on ``Streets.to_dataset()``.

    The view holds the fleet, or else the positions ``fitting``.
    """
    position, scheme = result["position"].to_numpy()[0], result.attrs["scheme"]
    start, shown = result["start_position"].to_numpy(), position if fitting is None else fitting
    draw_map(ax, streets, start, shown, quarter=bool(streets["in_quarter"].any()))
    dots = draw_vehicles(ax, position, color=SCHEME_COLOURS[scheme], label=f"{scheme} fleet")
    map_legend(ax, columns=3)
    write_title(ax, f"After {result.attrs['rides']} rides", streets)
    return dots
