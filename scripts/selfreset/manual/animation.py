"""The animation that opens the README: a cloud under each scheme, in a steady flow."""

from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from selfreset.models.particles.engine import simulate
from selfreset.plotting.animation import save_frames
from selfreset.plotting.style import FAINT, INK, SCHEME_COLOURS, journal_style

_CAPTIONS = {
    "free": "no resets",
    "extrinsic": "each particle jumps back to the start",
    "cooperative": "pairs jump to their midpoint",
}
# Without a drift, the two clouds that reset would look alike.
_CLOUD = {"n": 300, "rho": 8, "dim": 2, "drift": 2.5, "snapshots": True, "seed": 1}
_TIMES = np.linspace(0, 3, 51)


def save_three_clouds(path: Path) -> None:
    with journal_style():
        page = Figure(figsize=(7.2, 2.3), dpi=110, layout="constrained")
        clouds = []
        for ax, (scheme, caption) in zip(page.subplots(1, 3), _CAPTIONS.items(), strict=True):
            keywords: dict[str, Any] = {"scheme": scheme, "times": _TIMES, **_CLOUD}
            frames = simulate(**keywords)["snapshot"].values[0]
            (dots,) = ax.plot([], [], "o", color=SCHEME_COLOURS[scheme], ms=2.6, mew=0)
            ax.plot(0, 0, "+", color=INK, ms=8, mew=1)
            ax.set(xlim=(-5, 15), ylim=(-7.5, 7.5), xticks=[], yticks=[], aspect="equal")
            ax.set_title(scheme, size=11)
            ax.set_xlabel(caption, size=8.5)
            ax.spines[:].set(visible=True, color=FAINT)
            clouds.append((dots, frames))

        def show(index: int) -> None:
            for dots, frames in clouds:
                dots.set_data(*frames[index].T)

        save_frames(page, show, len(_TIMES), path)
