"""The junction nearest a point, from a grid of cells over the map."""

from typing import NamedTuple

import numpy as np

from selfreset.runtime.jit import inlined

_CELLS_PER_JUNCTION = 4


class Grid(NamedTuple):
    """Junctions sorted by cell, row after row; cell ``c`` holds ``first[c]:first[c + 1]``."""

    west: float
    south: float
    cells_per_km: float
    columns: int
    rows: int
    first: np.ndarray
    junction: np.ndarray
    position: np.ndarray


def build_grid(position: np.ndarray, is_open: np.ndarray) -> Grid:
    junctions = np.flatnonzero(is_open)
    x, y = position[junctions, 0], position[junctions, 1]
    west, south, width, height = x.min(), y.min(), np.ptp(x), np.ptp(y)
    cells = _CELLS_PER_JUNCTION * len(junctions)
    # The second term serves a network that lies along one line.
    per_km = 1 / max(np.sqrt(width * height / cells), max(width, height) / cells, 1e-6)
    columns, rows = int(width * per_km) + 1, int(height * per_km) + 1
    cell = ((y - south) * per_km).astype(int) * columns + ((x - west) * per_km).astype(int)
    ordered = junctions[np.argsort(cell, kind="stable")]
    first = np.zeros(columns * rows + 1, dtype=np.uint32)
    np.cumsum(np.bincount(cell, minlength=columns * rows), out=first[1:])
    return Grid(
        west, south, per_km, columns, rows, first, ordered.astype(np.uint32), position[ordered]
    )


@inlined
def nearest_junction(grid: Grid, x: float, y: float) -> int:
    """Search a box of cells round the point, and widen it until nothing outside can be nearer."""
    column, row = (x - grid.west) * grid.cells_per_km, (y - grid.south) * grid.cells_per_km
    reach = 1
    while True:
        left, right = max(0, int(column) - reach), min(grid.columns, int(column) + reach + 1)
        least, nearest = np.inf, np.uint64(0)
        for line in range(max(0, int(row) - reach), min(grid.rows, int(row) + reach + 1)):
            begin = grid.first[np.uint64(line * grid.columns + left)]
            end = grid.first[np.uint64(line * grid.columns + right)]
            for entry in range(np.uint64(begin), np.uint64(end)):
                square = (grid.position[entry, 0] - x) ** 2 + (grid.position[entry, 1] - y) ** 2
                nearest = np.uint64(entry) if square < least else nearest
                least = min(square, least)
        cells = np.sqrt(least) * grid.cells_per_km
        if cells <= reach:
            return grid.junction[nearest]
        reach = int(cells) + 1 if least < np.inf else 2 * reach
