"""Ordinary diffusion within a city's outline: what a fleet must be slower than, late in a run."""

import numpy as np
import xarray as xr
from scipy import ndimage

_CELLS = 25  # to the root of the junctions' variance
_MOST_STEPS = 20_000
_HOP = 0.2  # the share of a cell's content that goes to each neighbour in a step


def diffusive_exponent(
    streets: xr.Dataset, start: np.ndarray, variance: float, factor: float
) -> float:
    """γ of diffusion from ``start``, from when it has this variance to ``factor`` times as late.

    The outline is the tightest round the junctions that has no holes. A looser one would leave
    more room, and so be easier to fall behind. NaN if the variance is never reached.
    """
    position = streets["position"].to_numpy()
    lengths = np.linalg.norm(np.diff(position[streets["ends"].to_numpy()], axis=1), axis=-1)
    cell = max(np.sqrt(position.var(axis=0).sum()) / _CELLS, np.median(lengths))
    cells = ((np.vstack([start, position]) - position.min(axis=0)) / cell).astype(int) + 2
    inside = np.zeros(cells.max(axis=0) + 3, dtype=bool)
    inside[tuple(cells.T)] = True
    inside = ndimage.binary_fill_holes(ndimage.binary_closing(inside, np.ones((3, 3))))

    places, density = cell * np.indices(inside.shape), np.zeros(inside.shape)
    density[tuple(cells[0])] = 1
    doors = [_HOP * (inside & np.roll(inside, 1, axis)) for axis in (0, 1)]
    history, reached = [0.0], np.inf
    if not 0 < variance < places[:, inside].var(axis=1).sum():
        return np.nan
    while len(history) <= factor * reached + 1:
        if len(history) > _MOST_STEPS:
            return np.nan
        flows = [door * (np.roll(density, 1, axis) - density) for axis, door in enumerate(doors)]
        density += sum(flow - np.roll(flow, -1, axis) for axis, flow in enumerate(flows))
        mean = (places * density).sum(axis=(1, 2))
        history.append((places**2 * density).sum() - mean @ mean)
        if reached == np.inf and history[-1] >= variance:
            reached = np.interp(variance, history[-2:], [len(history) - 2, len(history) - 1])
    later = np.interp(factor * reached, range(len(history)), history)
    return float(np.log(later / variance) / np.log(factor))
