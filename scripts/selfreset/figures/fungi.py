"""Fig. 4b and 4c: genotype fractions, and fixation against the generation."""

from typing import Any

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.ticker import LogLocator, NullFormatter

from selfreset.figures.marks import draw_measured, exact_key, legend_above, simulated_key
from selfreset.figures.style import EXACT_LINE, ordered_colours

_FUSED_MARKERS = "os^Dv"


def draw_genotypes(ax: Axes, result: xr.Dataset) -> None:
    keys = []
    fusing = result["anastomosis"].to_numpy()
    for share, colour in zip(fusing, ordered_colours(fusing.size), strict=True):
        curve = result.sel(anastomosis=share)
        ax.plot(curve["fraction"], curve["share_exact"], color=colour, **EXACT_LINE)
        draw_measured(ax, curve, "fraction", "share", color=colour)
        keys.append(simulated_key(f"$p$ = {100 * share:g} %", color=colour))
    ax.set(xlabel="fraction of genotype A", ylabel="share of colonies", yscale="log")
    ax.set_xticks(np.linspace(0, 1, 5))
    ax.set_ylim(bottom=max(ax.get_ylim()[0], 0.1 / result.attrs["colonies"]))
    ax.yaxis.set_major_formatter("{x:g}")
    legend_above(ax, [*keys, simulated_key(), exact_key()], columns=3)


def draw_fixation(ax: Axes, mutations: xr.Dataset, fixation: xr.Dataset) -> None:
    """Three plots side by side, inside ``ax``."""
    ax.set_axis_off()
    sizes = np.union1d(mutations["spore_size"], fixation["spore_size"]).tolist()
    colours = dict(zip(sizes, ordered_colours(len(sizes)), strict=True))
    fusing = np.union1d(mutations["anastomosis"], fixation["anastomosis"]).tolist()
    styles = {share: _styles(share, rank) for rank, share in enumerate(fusing, -(0 in fusing))}
    plots = [
        (mutations, "fixed", "share of new mutations fixed"),
        (mutations, "surviving", "share of new mutations surviving"),
        (fixation, "fixed", "share of 50:50 colonies fixed"),
    ]
    for column, (result, name, meaning) in enumerate(plots):
        plot = ax.inset_axes((0.06 + 0.34 * column, 0.14, 0.26, 0.84))
        for size in result["spore_size"].to_numpy():
            for share in result["anastomosis"].to_numpy():
                curve = result.sel(spore_size=size, anastomosis=share)
                line, marker = styles[share]
                plot.plot(curve["generation"], curve[f"{name}_exact"], color=colours[size], **line)
                every = max(1, curve.sizes["generation"] // 12)
                shown = curve.isel(generation=slice(None, None, -every))
                draw_measured(plot, shown, "generation", name, color=colours[size], **marker)
        plot.set(xlabel="generation", ylabel=meaning)
        if name == "surviving":
            plot.set_yscale("log")
            plot.yaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            plot.yaxis.set(major_formatter="{x:g}", minor_formatter=NullFormatter())

    keys = [
        simulated_key(rf"$N_\mathrm{{s}}$ = {s}", color=c, marker="s") for s, c in colours.items()
    ]
    for share, (line, marker) in styles.items():
        keys.append(exact_key(f"$p$ = {100 * share:g} %", **line, **marker))
    keys.append(exact_key("markers: simulation; lines: exact", linestyle="none"))
    legend_above(ax, keys, columns=min(len(keys), 7), handlelength=2.4, columnspacing=0.6)


def _styles(anastomosis: float, rank: int) -> tuple[dict[str, Any], dict[str, Any]]:
    """Of the line and the marker: dotted and open without fusion, bold and filled with it."""
    if anastomosis == 0:
        hollow = {"markerfacecolor": "white", "markeredgewidth": 0.7}
        return {"linestyle": ":", "linewidth": 1.1}, {"marker": "o", "markersize": 3} | hollow
    return {"linewidth": 1.6}, {
        "marker": _FUSED_MARKERS[rank % len(_FUSED_MARKERS)],
        "markersize": 3,
    }
