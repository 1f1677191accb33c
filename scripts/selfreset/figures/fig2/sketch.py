"""Fig. 2a: a sketch of the two fluxes that balance in the tail of a localized cloud."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from selfreset.plotting.style import FAINT, INK, PALETTE, SCHEME_COLOURS

_RESET, _DIFFUSION, _CONTRIBUTORS = (
    SCHEME_COLOURS["cooperative"],
    SCHEME_COLOURS["free"],
    PALETTE[2],
)
_GATE, _JUMP = 2.2, 1.0  # where the flux is counted, and the decay length there
_PARTNER, _PARTICLE = 0.15, 2.75


def draw_flux(ax: Axes) -> None:
    position = np.linspace(-1.3, 5.4, 400)
    ax.fill_between(position, _density(position), color=FAINT, alpha=0.3, linewidth=0)
    ax.plot(position, _density(position), color=INK, linewidth=1)
    beyond = np.linspace(_GATE, _GATE + _JUMP, 50)
    ax.fill_between(beyond, _density(beyond), color=_CONTRIBUTORS, alpha=0.35, linewidth=0)
    ax.plot([_GATE, _GATE], [0, 0.93], color=INK, linestyle=":", linewidth=0.8)

    _arrow(ax, (_GATE - 0.45, 0.84), (_GATE + 0.55, 0.84), _DIFFUSION, linewidth=2)
    _arrow(ax, (_GATE + 0.45, 0.69), (_GATE - 0.55, 0.69), _RESET, linewidth=2)
    ax.text(_GATE + 0.65, 0.84, r"diffusion, $-p'$", color=_DIFFUSION, va="center")
    ax.text(_GATE + 0.65, 0.69, "resetting", color=_RESET, va="center")

    midpoint, height = (_PARTNER + _PARTICLE) / 2, 0.045
    ax.plot([_PARTNER, _PARTICLE], [height] * 2, "o", color=_RESET, mfc="white", markersize=5)
    ax.plot(midpoint, height, "o", color=_RESET, markersize=6)
    for start, bend in ((_PARTNER, -0.45), (_PARTICLE, 0.45)):
        arc = {"connectionstyle": f"arc3,rad={bend}", "shrinkA": 4, "shrinkB": 4}
        _arrow(ax, (start, height), (midpoint, height), _RESET, linewidth=1, **arc)
    ax.text(0.45, 0.2, "a pair resets to\nits midpoint", color=_RESET, ha="center", fontsize=7)

    _arrow(ax, (_GATE, 0.33), (_GATE + _JUMP, 0.33), _CONTRIBUTORS, arrowstyle="<|-|>", linewidth=1)
    ax.text(_GATE + _JUMP + 0.1, 0.33, "decay length\n$|p/p'|$", color=_CONTRIBUTORS, va="center")
    ax.text(
        -1.3,
        1.3,
        "resetting flux ≈ rate × $p$ × length\n"
        r"$= \varrho|\chi|^{-\alpha} \times p \times |p/p'|$",
        va="top",
        linespacing=1.6,
    )
    ax.set(xlim=(-1.5, 5.4), ylim=(0, 1.32), xlabel="position", yticks=[])
    ax.set_ylabel("probability density $p$")
    ax.set_xticks([0, _GATE], ["0", r"$\chi$"])


def _density(position: np.ndarray) -> np.ndarray:
    return np.exp((0.7 - np.hypot(0.7, position)) / _JUMP)


def _arrow(
    ax: Axes, start: tuple[float, float], end: tuple[float, float], colour: str, **style: Any
) -> None:
    look = {"arrowstyle": "-|>", "color": colour, "shrinkA": 0, "shrinkB": 0} | style
    ax.annotate("", end, start, arrowprops=look)
