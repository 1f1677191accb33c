"""Gathers the ends of trips into places, and keeps those that a fleet can circulate among."""

import numpy as np
import pandas as pd
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from selfreset.errors import InputError
from selfreset.models.trips.parameters import STATION_METRES

MOST_PLACES = 50_000
_MOST_SQUARES = 300_000  # of one metre; stations, even with GPS's scatter, fill far fewer
_WIDEST_STATION = 25  # the root mean square distance from its centre, in metres
_FEWEST_ENDS_OF_A_STATION = 20  # on average, if most ends have coordinates of their own
_FEWEST_STOPS = 20  # points that one ride reaches and one leaves, to show a fleet without docks
_NO_STATION = 250  # an id whose ends mostly lie more metres from their middle stands for "none"
_NO_STATIONS = (
    "seems to have no stations, since few trips end at the same points; give cell, the side of "
    "a square that counts as one place, such as 250 (metres)"
)


def cells(metres: np.ndarray, side: float) -> tuple[np.ndarray, np.ndarray]:
    """Each end's place, and each place's position. ``metres`` is (end, axis)."""
    place, count = _squares(metres, side)
    if count > MOST_PLACES:
        raise InputError(f"has trips in over {MOST_PLACES:,} cells; choose a larger cell")
    member = np.empty(count, int)
    member[place] = np.arange(len(place), dtype=np.int32)
    return place, np.rint(metres[member] / side) * side


def gather(metres: np.ndarray, ids: np.ndarray) -> np.ndarray:
    """Move each end to the median of those with its id, and return whether it is at a station.

    An end with the id 0 has none, and joins a station if it is close to one. If most ends have
    none, the ids are not used.
    """
    if 2 * np.count_nonzero(ids) < len(ids):
        return np.ones(len(ids), bool)
    shares = ids.astype(np.uint8) % 8

    def medians(values: np.ndarray) -> np.ndarray:
        found = np.zeros(ids.max() + 1, np.float32)
        for some in (shares == share for share in range(8)):  # in parts, to save memory
            part = pd.Series(values[some]).groupby(ids[some]).median()
            found[part.index] = part
        return found

    middle = np.column_stack([medians(axis) for axis in metres.T])
    off = np.hypot(*(metres - middle[ids]).T)
    is_station = medians(off) < _NO_STATION
    is_station[0] = False
    if 2 * (docked := is_station[ids]).sum() < len(ids):
        return np.ones(len(ids), bool)
    astray = docked & (off > 0.5)  # the rest is rounding, which `stations` takes the mean of
    metres[astray] = middle[ids[astray]]
    gap, nearest = KDTree(middle[is_station]).query(metres[~docked])
    metres[~docked] = middle[is_station][nearest]
    docked[~docked] = gap <= _WIDEST_STATION
    return docked


def stations(metres: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """As `cells`. Ends are first pooled by the square metre, so that few pairs are left to try."""
    square, count = _squares(metres, 1)
    if count > _MOST_SQUARES:
        raise InputError(_NO_STATIONS)
    ends = np.bincount(square)
    sums = np.column_stack([np.bincount(square, axis) for axis in metres.T])
    points = sums / ends[:, None]
    near = KDTree(points).query_pairs(STATION_METRES, output_type="ndarray")
    station = _components(near, count, "weak")
    totals = np.column_stack([np.bincount(station, axis) for axis in sums.T])
    centres = totals / np.bincount(station, ends)[:, None]
    width = np.average(((points - centres[station]) ** 2).sum(axis=1), weights=ends) ** 0.5
    scattered = 2 * (ends == 1).sum() > len(square)
    sparse = len(square) < _FEWEST_ENDS_OF_A_STATION * len(centres)
    # A vehicle without a dock leaves from where it was left, so each point occurs just twice.
    place = station[square]
    leaving, arriving = (np.bincount(place[end::2], minlength=len(centres)) for end in (0, 1))
    chained = ((leaving == 1) & (arriving == 1)).sum() > max(_FEWEST_STOPS, len(centres) / 3)
    if (scattered and sparse) or chained or width > _WIDEST_STATION or len(centres) > MOST_PLACES:
        raise InputError(_NO_STATIONS)
    return place, centres


def circulating(trips: np.ndarray, places: int) -> np.ndarray:
    """Whether each place is in the strongly connected set that holds the most trips."""
    part = _components(trips, places, "strong")
    origin, destination = part[trips.T]
    return part == np.bincount(origin[origin == destination], minlength=1).argmax()


def _squares(metres: np.ndarray, side: float) -> tuple[np.ndarray, int]:
    """Each end's square, numbered from west to east among those in use, and their number."""
    key = np.rint(metres[:, 0] / side).astype(np.int64) << 32
    key += np.rint(metres[:, 1] / side).astype(np.int64)
    used = np.unique_counts(key).values  # with counts it sorts, which takes less memory
    return np.searchsorted(used, key).astype(np.int32), len(used)


def _components(pairs: np.ndarray, count: int, connection: str) -> np.ndarray:
    graph = coo_array((np.ones(len(pairs), bool), pairs.T), (count, count))
    return connected_components(graph, connection=connection)[1]
