"""Where a vehicle may go on a network, with or without one-way rules."""

from dataclasses import dataclass

import numpy as np

from selfreset.errors import InputError
from selfreset.streets.network import Streets

EARTH_RADIUS_KM = 6371.009
FARTHEST_START_KM = 2.0


@dataclass(frozen=True, eq=False)
class Roads:
    """The moves from junction ``j`` are ``first[j]:first[j + 1]`` of ``target`` and ``length``.

    Junctions keep their indices in the `Streets`; those that are not ``open`` have no moves.
    """

    first: np.ndarray
    target: np.ndarray
    length: np.ndarray
    open: np.ndarray


def open_roads(streets: Streets, one_way: bool) -> Roads:
    """All streets both ways, or the largest strongly connected part under one-way rules."""
    source, target = streets.ends.ravel(), streets.ends[:, ::-1].ravel()
    if one_way:
        is_open, length = streets.strongly_connected, streets.length.ravel()
        allowed = np.flatnonzero(np.isfinite(length) & is_open[source] & is_open[target])
        if not allowed.size:
            raise InputError("one_way: under one-way rules no round trip exists on this network")
        source, target, length = source[allowed], target[allowed], length[allowed]
    else:
        is_open = np.ones(streets.n_junctions, dtype=bool)
        length = np.minimum(*streets.length.T).repeat(2)
    order = np.argsort(source, kind="stable")
    first = np.append(0, np.bincount(source, minlength=streets.n_junctions).cumsum())
    return Roads(first, target[order], length[order], is_open)


def distances_from(streets: Streets, latitude: float, longitude: float) -> np.ndarray:
    """Great-circle distance of each junction, in km."""
    here, there = np.radians(latitude), np.radians(streets.latitude)
    across = np.sin(np.radians(streets.longitude - longitude) / 2) ** 2
    haversine = np.sin((there - here) / 2) ** 2 + np.cos(here) * np.cos(there) * across
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(haversine.clip(0, 1)))


def start_junction(streets: Streets, roads: Roads, start: tuple[float, float] | None) -> int:
    """The open junction nearest ``start``, or nearest the network's centre if there is none."""
    if start is None:
        offsets = streets.position - streets.position.mean(axis=0)
        return int(np.where(roads.open, np.hypot(*offsets.T), np.inf).argmin())
    latitude, longitude = start
    distance = np.where(roads.open, distances_from(streets, latitude, longitude), np.inf)
    if distance.min() <= FARTHEST_START_KM:
        return int(distance.argmin())
    if distances_from(streets, longitude, latitude).min() <= FARTHEST_START_KM:
        hint = f"latitude and longitude look swapped; try [{longitude}, {latitude}]"
    else:
        centre = start_junction(streets, roads, None)
        hint = f"its centre is [{streets.latitude[centre]:.4f}, {streets.longitude[centre]:.4f}]"
    raise InputError(
        f"start: [{latitude}, {longitude}] is {distance.min():,.1f} km from the network; {hint}"
    )


def quarter_junctions(streets: Streets, roads: Roads) -> np.ndarray:
    return np.flatnonzero(streets.in_quarter & roads.open)
