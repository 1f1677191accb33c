"""The plot and the animation of a single simulation."""

from typing import Any

import xarray as xr

from selfreset.figures.render import save_figure
from selfreset.figures.single import render_single
from selfreset.figures.vehicles.animation import save_animation
from selfreset.streets.network import Streets


def draw(
    result: xr.Dataset, summary: xr.Dataset, streets: Streets | None, options: dict[str, Any]
) -> None:
    network = streets.to_dataset() if streets else None
    if path := options["plot"]:
        save_figure(render_single(result, summary, network), [path])
        print(f"Wrote {path}")
    if network is not None and (path := options["animation"]):
        save_animation(result, network, path)
        print(f"Wrote {path}")
