"""Pictures of a single run: its paths, its cloud, and an animation."""

from functools import partial
from pathlib import Path

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from selfreset.errors import InputError
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.parameters.stored_functions import stored_keywords
from selfreset.plotting.animation import save_frames
from selfreset.plotting.study import THEORY, View, axis_label
from selfreset.plotting.style import PALETTE, journal_style
from selfreset.prediction import expected

_MOST_PATHS = 20
_MOST_DOTS = 5000


def views(result: xr.Dataset) -> list[View]:
    drawings = []
    if _history(result) is not None and result.sizes["time"] > 1:
        drawings.append(_draw_paths)
    if "position" in result:
        drawings.append(_draw_plane if "axis" in result.dims else _draw_density)
    return [partial(draw, result=result) for draw in drawings]


def _history(result: xr.Dataset) -> xr.DataArray | None:
    """The first replica's positions at every time, if they were kept."""
    kept = [name for name in ("snapshot", "trajectory") if name in result]
    return result[kept[0]].isel(replica=0) if kept else None


def _some(positions: xr.DataArray, most: int) -> xr.DataArray:
    """Evenly spread over the particles, so that each starting point has its share."""
    return positions.isel(particle=slice(None, None, -(-positions.sizes["particle"] // most)))


def _draw_paths(ax: Axes, result: xr.Dataset) -> None:
    history = _history(result)
    assert history is not None
    paths = _some(history, _MOST_PATHS).isel(axis=0, missing_dims="ignore")
    times, values = result["time"].values, paths.transpose("time", ...).values
    if result.attrs.get("space") == "ring":  # a path leaves at one end, and returns at the other
        steps = np.stack([values[:-1], values[1:], np.full_like(values[1:], np.nan)], axis=1)
        steps[:, 1][np.abs(np.diff(values, axis=0)) > result.attrs["length"] / 2] = np.nan
        times = np.column_stack([times[:-1], times[1:], times[1:]]).ravel()
        values = steps.reshape(len(times), -1)
    ax.plot(times, values, linewidth=0.6)
    ax.set(xlabel=axis_label(result["time"]), ylabel="position $x$ (δ₀)")
    ax.set_title(f"paths of {paths.sizes['particle']} particles")


def _draw_density(ax: Axes, result: xr.Dataset) -> None:
    given, position = ParticleParameters.checked(stored_keywords(result.attrs)), result["position"]
    is_ring = given.space == "ring"
    theory = xr.Dataset() if is_ring else expected(result.isel(time=[-1]), ["density", "mean"])
    label, offset = axis_label(position), 0.0
    # Unless a force, walls or resets to the origin hold it, a finite cloud wanders as a whole.
    is_held = given.force or given.return_rate or given.space == "box"
    if given.scheme == "cooperative" and not is_held:
        label = "last position, from the cloud's centre (δ₀)"
        if is_ring:
            radius = (given.length or 0) / (2 * np.pi)
            phases = np.exp(1j * position.values / radius)
            turned = phases * phases.sum(position.get_axis_num("particle"), keepdims=True).conj()
            position = position.copy(data=radius * np.angle(turned))
        else:
            position, offset = position - position.mean("particle"), theory["mean"].item()
    positions = position.values.ravel()
    bins = min(80, max(5, int(positions.size**0.5)))
    ax.hist(positions, bins, density=True, log=True, label="simulation")
    ax.set(xlabel=label, ylabel="probability density (1/δ₀)")
    if "density" in theory:
        ax.set(xlim=ax.get_xlim(), ylim=ax.get_ylim())
        density = theory["density"]
        ax.plot(density["place"] - offset, density[0], label=density.attrs["method"], **THEORY)
        ax.legend(loc="upper right")


def _draw_plane(ax: Axes, result: xr.Dataset) -> None:
    _scatter(ax, _some(result["position"].isel(replica=0), _MOST_DOTS).values)
    ax.set_title("the first replica at the last time")


def _scatter(ax: Axes, points: np.ndarray) -> Line2D:
    size = float(np.clip(60 / len(points) ** 0.5, 1, 4))
    (dots,) = ax.plot(*points.T[:2], "o", markersize=size, markeredgewidth=0, alpha=0.6)
    ax.set(xlabel="$x$ (δ₀)", ylabel="$y$ (δ₀)", aspect="equal")
    return dots


def save_animation(result: xr.Dataset, path: str | Path) -> None:
    """The first replica: as dots in two or three dimensions, and as a histogram on a line."""
    history = _history(result)
    if history is None or result.sizes["time"] < 2:
        raise InputError("an animation needs a run with snapshots=True and several times")
    plane = "axis" in history.dims
    frames = _some(history, _MOST_DOTS if plane else 100_000).values
    # One stray particle should not shrink the cloud to a point.
    low, high = np.quantile(frames[..., :2] if plane else frames, [0.0002, 0.9998])
    low, high = low - 0.5, high + 0.5
    with journal_style():
        page = Figure(figsize=(4.5, 4.5 if plane else 3), dpi=130, layout="constrained")
        ax = page.subplots()
        if plane:
            dots = _scatter(ax, frames[-1])
            ax.set_ylim(low, high)
        else:
            edges = np.linspace(low, high, min(81, 6 + int(frames.shape[1] ** 0.5)))
            counts = np.array([np.histogram(frame, edges)[0] for frame in frames])
            counts = counts / frames.shape[1] / np.diff(edges)
            bars = ax.stairs(counts[-1], edges, fill=True, color=PALETTE[0])
            ax.set(xlabel="position (δ₀)", ylabel="probability density (1/δ₀)")
            ax.set_ylim(0, 1.5 * counts[len(counts) // 5 + 1 :].max())
        ax.set_xlim(low, high)

        def show(index: int) -> None:
            if plane:
                dots.set_data(*frames[index].T[:2])
            else:
                bars.set_data(counts[index])
            ax.set_title(f"t = {result['time'].values[index]:.3g} δ₀²/D")

        save_frames(page, show, len(frames), path)
