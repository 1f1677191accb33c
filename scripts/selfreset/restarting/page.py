"""The page of an answer: its sentences, its curves, and the survival of the times."""

from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter

from selfreset.plotting.html import embedded, render_page
from selfreset.plotting.pages import blank_figure
from selfreset.plotting.style import INK, PALETTE, journal_style, literal
from selfreset.restarting.wording import interval, rounded, stated
from selfreset.storage.atomic import write_text

_SIZE = 4.6, 2.9


def write_page(advice: xr.Dataset, source: str, path: str | Path) -> None:
    with journal_style():
        pictures = {
            "sharp": _picture(_curve(advice, "sharp", "period")),
            "poisson": _picture(_curve(advice, "poisson", "rate")),
            "survival": _picture(_survival(advice)),
        }
    rows = [
        [kind, _best(advice, dim), stated(advice, f"{name}_speed_up"), _range(advice, name)]
        for kind, name, dim in (("sharp", "sharp", "period"), ("random", "poisson", "rate"))
    ]
    facts: dict[str, Any] = advice.attrs | pictures | {"rows": rows, "inches": _SIZE[0]}
    template = Path(__file__).with_name("page.html")
    write_text(render_page(template, source=source, cv=stated(advice, "cv"), **facts), path)


def _best(advice: xr.Dataset, dim: str) -> str:
    never = advice[f"best_{dim}"].item() in (0, np.inf)
    return "never restart" if never else f"{dim}: {stated(advice, f'best_{dim}')}"


def _range(advice: xr.Dataset, name: str) -> str:
    low, high = interval(advice, f"{name}_speed_up")
    if np.isnan(low):
        return "no value"
    return f"above {low:.2f}" if advice.attrs["lower_bounds"] else f"{low:.2f} to {high:.2f}"


def _axes(along: xr.DataArray, ylabel: str, yscale: str = "linear") -> Axes:
    ax = blank_figure(_SIZE).add_subplot(xscale="log", yscale=yscale, ylabel=ylabel)
    ax.set_xlabel(literal(f"{along.attrs['long_name']} [{along.attrs['units']}]"))
    return ax


def _picture(ax: Axes) -> str:
    for axis in (ax.xaxis, ax.yaxis):
        low, high = axis.get_view_interval()
        if high > 1e6 or 0 < low < 1e-4:
            continue  # only powers of ten are short enough
        if axis.get_scale() == "log" and high < 100 * low:
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axis.set_major_formatter(lambda value, _: rounded(value))
        axis.set_minor_formatter(NullFormatter())
    ax.legend()
    return embedded(ax.figure)  # type: ignore[arg-type]


def _curve(advice: xr.Dataset, name: str, dim: str) -> Axes:
    advice = advice.sortby(dim)
    ax, mean = _axes(advice[dim], "mean time to finish"), advice["mean"].item()
    bound = ", at least" if advice.attrs["lower_bounds"] else ""
    ax.axhline(mean, color=INK, linestyle="--", linewidth=1, label=f"without restart{bound}")
    ax.axhspan(*interval(advice, "mean"), color=INK, alpha=0.1, linewidth=0)
    if advice[name].isnull().all():
        ax.set_xlim(advice[dim].values[0] / 2, advice[dim].values[-1] * 2)
        ax.text(0.5, 0.2, f"No {dim} has a value", transform=ax.transAxes, ha="center")
    else:
        ax.plot(advice[dim], advice[name], color=PALETTE[0], label="with restart")
        ax.fill_between(advice[dim], *interval(advice, name), color=PALETTE[0], alpha=0.25, lw=0)
    if advice.attrs["helps"] == "yes" and 0 < (best := advice[f"best_{dim}"].item()) < np.inf:
        ax.axvline(best, color=PALETTE[1], linewidth=1, label=f"best {dim}")
    # Frequent restarts can cost any factor, which would flatten the part that matters.
    ax.set_ylim(0, 2 * mean)
    if (lowest := advice[name].min().item()) < mean / 10:
        ax.set(ylim=(lowest / 2, 2 * mean), yscale="log")
    return ax


def _survival(advice: xr.Dataset) -> Axes:
    time, share = advice["time"], advice["survival"]
    ax = _axes(time, share.attrs["long_name"], "log")
    ax.step(time, share, where="post", color=PALETTE[0], label="measured")
    memoryless = np.exp(-time / advice["mean"])
    ax.plot(time, memoryless, "--", color=INK, linewidth=1, label="exponential, with the same mean")
    ax.set_ylim(share.where(share > 0).min().fillna(1).item() / 3, 1.2)
    return ax
