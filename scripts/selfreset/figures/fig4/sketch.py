"""Fig. 4a: the life cycle of a fungus with many nuclei."""

from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Circle
from numpy.typing import NDArray

from selfreset.plotting.shapes import arrow, blank_sheet, caption
from selfreset.plotting.style import PALETTE

# Points are complex numbers, so that turning a hypha is a multiplication.
Hypha = NDArray[np.complexfloating]

_GENOTYPES = (PALETTE[0], PALETTE[1])
_WALL, _CYTOPLASM = "#7a705c", "#f6f1e3"
_MOSTLY_FIRST, _MOSTLY_SECOND = (0, 0, 0, 1, 0, 0), (1, 1, 0, 1, 1, 1)
_EVEN, _NEARLY_EVEN = (0, 1, 0, 1, 1, 0), (1, 0, 1, 1, 0, 1)


def draw_life_cycle(ax: Axes) -> None:
    blank_sheet(ax, 10, 8)
    stages = [
        (_germination, 2.1 + 6.0j, "Germination", r"$N_\mathrm{s}$ nuclei in a spore"),
        (_anastomosis, 7.7 + 6.0j, "Anastomosis", "a share $p$ fuses in pairs"),
        (_growth, 7.7 + 2.4j, "Growth", "nuclei divide and mix"),
        (_sporulation, 2.1 + 2.25j, "Sporulation", "each spore is a sample"),
    ]
    for sketch, centre, name, detail in stages:
        sketch(ax, centre)
        top = 7.75 if centre.imag > 4 else 0.62
        caption(ax, centre.real, top, name, fontweight="bold")
        caption(ax, centre.real, top - 0.43, detail, fontsize=6.5)
    pen = {"linewidth": 1.1, "mutation_scale": 8}
    arrow(ax, (4.3, 6.1), (5.5, 6.1), -0.2, **pen)
    arrow(ax, (9.45, 4.95), (9.45, 3.65), -0.3, **pen)
    arrow(ax, (5.4, 2.1), (4.2, 2.1), -0.2, **pen)
    arrow(ax, (0.45, 3.65), (0.45, 4.95), -0.3, **pen)
    for y, colour, name in zip((4.55, 4.1), _GENOTYPES, "AB", strict=True):
        ax.plot(4.0, y, "o", color=colour, markersize=3.2)
        caption(ax, 4.25, y, f"genotype {name}", ha="left", fontsize=6.5)


def _germination(ax: Axes, centre: complex) -> None:
    left, right = centre - 1.05 - 0.2j, centre + 1.05 + 0.2j
    _hyphae(ax, [_hypha(left, 0.3, 1.25, 0.9), _hypha(right, np.pi + 0.3, 1.25, 0.9)])
    _spore(ax, left, _MOSTLY_FIRST)
    _spore(ax, right, _MOSTLY_SECOND)


def _anastomosis(ax: Axes, centre: complex) -> None:
    along = np.linspace(-1, 1, 41)
    bridge = centre + 1.35 * along + 0.2j * along - 0.2j * np.sin(np.pi * along)
    _hyphae(ax, [bridge])
    _nuclei(ax, bridge[[12, 17, 23, 28]], (0, 1, 0, 1))
    _spore(ax, bridge[0], _MOSTLY_FIRST[:4])
    _spore(ax, bridge[-1], _MOSTLY_SECOND[:4])
    x, y = centre.real, centre.imag
    arrow(ax, (x - 0.45, y + 0.62), (x + 0.45, y + 0.62))
    arrow(ax, (x + 0.45, y - 0.62), (x - 0.45, y - 0.62))


def _growth(ax: Axes, centre: complex) -> None:
    trunks = [(0.1, 0.95), (1.45, 0.45), (np.pi + 0.1, 0.95), (np.pi + 1.45, 0.45)]
    hyphae = [each for angle, length in trunks for each in _branches(centre, angle, length, 2)]
    _hyphae(ax, hyphae)
    places = np.concatenate([hypha[[9, 19]] for hypha in hyphae])
    _nuclei(ax, places, np.random.default_rng(4).permutation(places.size) % 2)


def _sporulation(ax: Axes, centre: complex) -> None:
    floor = _hypha(centre - 1.7 - 0.95j, 0.15, 3.4, -0.3)
    stalks = [_hypha(floor[7], 1.5, 1.4, 0.7), _hypha(floor[13], 1.6, 1.4, -0.7)]
    _hyphae(ax, [floor, *stalks])
    places = np.concatenate([floor[1::3], *(stalk[[6]] for stalk in stalks)])
    _nuclei(ax, places, (0, 1, 1, 0, 1, 0, 0, 1, 0))
    for stalk, genotypes in zip(stalks, (_EVEN, _NEARLY_EVEN), strict=True):
        _spore(ax, stalk[-1], genotypes)


def _hypha(start: complex, angle: float, length: float, turn: float) -> Hypha:
    steps = length / 20 * np.exp(1j * (angle + np.linspace(0, turn, 20)))
    return start + np.append(0, np.cumsum(steps))


def _branches(start: complex, angle: float, length: float, levels: int) -> Iterator[Hypha]:
    stem = _hypha(start, angle, length, -0.25)
    yield stem
    for fork in (-0.6, 0.5) if levels > 1 else ():
        yield from _branches(stem[-1], angle + fork, 0.3 + 0.7 * length, levels - 1)


def _hyphae(ax: Axes, hyphae: Sequence[Hypha]) -> None:
    """All walls go below all cytoplasm, so that hyphae join where they touch."""
    for colour, width, layer in ((_WALL, 6.2, 1), (_CYTOPLASM, 4.9, 3)):
        for path in hyphae:
            ax.plot(
                path.real, path.imag, color=colour, lw=width, zorder=layer, solid_capstyle="round"
            )


def _spore(ax: Axes, centre: complex, genotypes: Sequence[int]) -> None:
    place = (centre.real, centre.imag)
    ax.add_patch(Circle(place, 0.55, color=_WALL, linewidth=1.5, zorder=2))
    ax.add_patch(Circle(place, 0.55, color=_CYTOPLASM, linewidth=0, zorder=3))
    turns = np.arange(len(genotypes)) / len(genotypes)
    _nuclei(ax, centre + 0.3 * np.exp(2j * np.pi * turns + 0.4j), genotypes)


def _nuclei(ax: Axes, places: Hypha, genotypes: Sequence[int] | NDArray[np.int64]) -> None:
    colours = [_GENOTYPES[genotype] for genotype in genotypes]
    ax.scatter(places.real, places.imag, s=13, c=colours, linewidths=0, zorder=4)
