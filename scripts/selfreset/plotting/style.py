"""The one plot style: seaborn's ticks theme and colour-blind palette, sized for a journal."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib as mpl
import seaborn as sns
from matplotlib import style
from matplotlib.rcsetup import cycler

PALETTE = sns.color_palette("colorblind").as_hex()
# Blue, orange and a dark red, which also differ for each kind of colour blindness.
SCHEME_COLOURS = {"cooperative": PALETTE[0], "extrinsic": PALETTE[1], "free": "#8c1d40"}
SCHEME_MARKERS = {"cooperative": "o", "extrinsic": "s", "free": "^"}
INK = "#262626"
FAINT = "#bdbdbd"
DPI = 250

# Simulations are markers. These two tell our exact curves from the paper's, in every figure.
EXACT_LINE: dict[str, Any] = {"linestyle": "-", "linewidth": 1.0}
PAPER_LINE: dict[str, Any] = {"linestyle": "--", "linewidth": 1.0}
SIMULATED: dict[str, Any] = {"linestyle": "none", "marker": "o", "markersize": 3, "elinewidth": 0.7}

_SETTINGS = {
    "font.family": "DejaVu Sans",  # ships with matplotlib, so figures look alike everywhere
    "font.size": 8,
    "axes.labelsize": 8,
    "axes.titlesize": 8,
    "xtick.labelsize": 7,
    "ytick.labelsize": 7,
    "legend.fontsize": 6.5,
    "legend.title_fontsize": 7,
    "legend.frameon": False,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.7,
    "axes.prop_cycle": cycler(color=PALETTE),
    "xtick.major.size": 3,
    "ytick.major.size": 3,
    "xtick.major.width": 0.7,
    "ytick.major.width": 0.7,
    "xtick.minor.size": 1.6,
    "ytick.minor.size": 1.6,
    "xtick.minor.width": 0.5,
    "ytick.minor.width": 0.5,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "savefig.dpi": DPI,
}


@contextmanager
def journal_style() -> Iterator[None]:
    """Inside this block, matplotlib draws in the style of our figures.

    >>> with journal_style():
    ...     mpl.rcParams["font.size"]
    8.0
    """
    settings: Any = {**sns.axes_style("ticks"), **sns.plotting_context("paper"), **_SETTINGS}
    # From matplotlib's own defaults, so that no matplotlibrc changes a figure.
    with style.context("default"), mpl.rc_context(settings):
        yield


def ordered_colours(count: int) -> list[str]:
    """One colour for each value of a swept parameter, dark to light, however many there are."""
    return list(sns.color_palette("viridis", count + 1).as_hex()[:count])


def literal(text: str) -> str:
    """A user's text, safe from being read as mathematics."""
    return text.replace("$", r"\$")
