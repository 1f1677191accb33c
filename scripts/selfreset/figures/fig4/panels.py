"""Fig. 4b and 4c: genotype fractions, and fixation against the generation."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes

from selfreset.plotting.marks import (
    OPEN,
    curve_styles,
    draw_measured,
    exact_key,
    legend_above,
    plain_log_ticks,
    simulated_key,
)
from selfreset.plotting.style import EXACT_LINE

_MOST_MARKERS = 13  # on one curve against the generation


def draw_genotypes(ax: Axes, result: xr.Dataset) -> None:
    keys = []
    for share, style in curve_styles(result["anastomosis"]).items():
        curve = result.sel(anastomosis=share)
        ax.plot(curve["fraction"], curve["share_exact"], color=style["color"], **EXACT_LINE)
        draw_measured(ax, curve, "fraction", "share", **style)
        keys.append(simulated_key(_fusing(share), **style))
    ax.set(xlabel="fraction of genotype A in a colony", ylabel="share of colonies", yscale="log")
    ax.set_xticks(np.linspace(0, 1, 5))
    ax.set_ylim(bottom=max(ax.get_ylim()[0], 0.1 / result.attrs["colonies"]))
    plain_log_ticks(ax.yaxis)
    legend_above(ax, [*keys, simulated_key(), exact_key()], columns=3)


def draw_fixation(ax: Axes, mutations: xr.Dataset, fixation: xr.Dataset) -> None:
    """Three plots side by side, inside ``ax``."""
    ax.set_axis_off()
    sizes = curve_styles([*mutations["spore_size"].values, *fixation["spore_size"].values])
    lines = _lines(np.union1d(mutations["anastomosis"], fixation["anastomosis"]).tolist())
    left, middle, right = (ax.inset_axes((0.365 * i, 0, 0.27, 1)) for i in range(3))
    for plot, result, name, meaning in (
        (left, mutations, "fixed", "share of mutations that\nhave taken over a colony"),
        (middle, mutations, "surviving", "share of mutations that survive"),
        (right, fixation, "fixed", "share of colonies that are fixed"),
    ):
        for size in result["spore_size"].values:
            for share in result["anastomosis"].values:
                curve = result.sel(spore_size=size, anastomosis=share)
                _draw_curve(plot, curve, name, sizes[size], lines[share])
        plot.set(xlabel="generation", ylabel=meaning)
    left.locator_params(axis="y", nbins=5)
    middle.set_yscale("log")
    plain_log_ticks(middle.yaxis)

    keys = [simulated_key(f"{size} nuclei in a spore", **style) for size, style in sizes.items()]
    for share, line in lines.items():
        keys.append(exact_key(f"{_fusing(share)}, exact", **line))
    keys += [simulated_key("with fusion"), simulated_key("no fusion", **OPEN)]
    legend_above(ax, keys, columns=4, handlelength=1.8)


def _draw_curve(
    ax: Axes, curve: xr.Dataset, name: str, style: dict[str, Any], line: dict[str, Any]
) -> None:
    ax.plot(curve["generation"], curve[f"{name}_exact"], color=style["color"], **line)
    every = -(-curve.sizes["generation"] // _MOST_MARKERS)
    shown = curve.isel(generation=slice(None, None, -every))
    draw_measured(ax, shown, "generation", name, **style | ({} if curve["anastomosis"] else OPEN))


def _lines(fusing: list[float]) -> dict[float, dict[str, Any]]:
    """Dotted without fusion and bold with it; the more fusion, the bolder."""
    widths = np.linspace(1.7, 0.3, len(fusing) + 1)[-2::-1]
    return {
        share: {"linewidth": width} if share else {"linestyle": ":", "linewidth": 1.1}
        for share, width in zip(fusing, widths, strict=True)
    }


def _fusing(share: float) -> str:
    return f"{100 * share:g} % fuse" if share else "no fusion"
