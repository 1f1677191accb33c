"""Decides what a saved graph's coordinates mean, by checking them against its own lengths."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np
from pyproj import Geod

from selfreset.errors import InputError
from selfreset.streets.read.cleaning import map_projection
from selfreset.streets.read.crs import to_degrees
from selfreset.streets.read.graphs import Edge, number_or_nan

# Best first, since x and y may be a drawing's. Old OSMnx renamed them when it saved for Gephi.
_DEGREE_KEYS = (("longitude", "latitude"), ("lon", "lat"), ("lng", "lat"), ("long", "lat"))
_PLANE_KEYS = (("xcoord", "ycoord"), ("x", "y"))
_METRES_PER = {"metres": 1.0, "kilometres": 1000.0, "feet": 0.3048, "miles": 1609.344}
# A street's length over the distance between its ends. The median is close to 1 in a real city.
_TYPICAL_DETOUR = (0.95, 1.3)
_POSSIBLE_DETOUR = (0.2, 20.0)  # leaves room for the round lengths of a network made by hand
_SURPRISING_DETOUR = 2.0
_SHORTEST_TYPICAL_METRES = 2.0
_LONGEST_TYPICAL_METRES = 50_000.0
_LONGEST_TYPICAL_DEGREES = 0.02


class Placement(NamedTuple):
    degrees: np.ndarray  # rows of longitude and latitude
    length_unit: float = 1.0  # in metres; NaN if the file's lengths are of no use
    note: str = ""
    on_earth: bool = True


class _Lengths:
    """The lengths that a file gives, with the indices of their streets' ends."""

    def __init__(self, nodes: Mapping[str, object], edges: list[Edge]) -> None:
        index = {node: count for count, node in enumerate(nodes)}
        streets = [edge for edge in edges if edge.source != edge.target]
        streets = [edge for edge in streets if 0 < edge.metres < np.inf] or streets
        self.sources = [index[edge.source] for edge in streets]
        self.targets = [index[edge.target] for edge in streets]
        self.given = np.array([edge.metres for edge in streets])
        self.known = bool((np.isfinite(self.given) & (self.given > 0)).any())

    def on_globe(self, degrees: np.ndarray) -> np.ndarray:
        return Geod(ellps="WGS84").inv(*degrees[self.sources].T, *degrees[self.targets].T)[2]

    def on_plane(self, points: np.ndarray) -> np.ndarray:
        return np.hypot(*(points[self.sources] - points[self.targets]).T)

    def detour(self, straight: np.ndarray) -> float:
        apart = straight > 0
        return float(np.median(self.given[apart] / straight[apart])) if apart.any() else 1.0

    def share_too_short(self, straight: np.ndarray) -> float:
        return float(np.mean(self.given < 0.98 * straight - 1))


def place_junctions(
    nodes: Mapping[str, Mapping[str, str]], edges: list[Edge], crs: str | None
) -> Placement:
    lengths, refusals = _Lengths(nodes, edges), []
    for keys, points in _coordinates(nodes):
        try:
            return _place(points, lengths, keys, "EPSG:4326" if keys in _DEGREE_KEYS else crs)
        except InputError as refusal:
            refusals.append((keys, points, refusal))
    for keys, points, _ in refusals:
        if keys in _DEGREE_KEYS and _are_degrees(points):
            note = f"The lengths do not fit {' and '.join(keys)}, so streets are taken as straight."
            return Placement(points, np.nan, note)
    raise refusals[0][2]


def _coordinates(
    nodes: Mapping[str, Mapping[str, str]],
) -> Iterator[tuple[tuple[str, str], np.ndarray]]:
    """The pairs of attributes that give every junction a place; at least one."""
    names = {name for node in nodes.values() for name in node}
    pairs = [keys for keys in (*_DEGREE_KEYS, *_PLANE_KEYS) if set(keys) <= names]
    complete = False
    for keys in pairs or [("x", "y")]:
        points = np.array([[number_or_nan(each.get(k)) for k in keys] for each in nodes.values()])
        if not (missing := np.flatnonzero(~np.isfinite(points).all(axis=1))).size:
            complete = True
            yield keys, points
    if not complete:
        node = list(nodes)[missing[0]]
        found = " and ".join(f"{key} = {nodes[node].get(key)!r}" for key in keys)
        raise InputError(f"junction {node} has no usable coordinates: {found}")


def _place(
    points: np.ndarray, lengths: _Lengths, keys: tuple[str, str], crs: str | None
) -> Placement:
    names = " and ".join(keys)
    if not lengths.known:
        return _unchecked(to_degrees(points, crs), lengths, names, crs)
    if _are_swapped(points, lengths):
        note = f"{names} are exchanged, since only then do they fit the lengths."
        return Placement(points[:, ::-1], note=f"The coordinates {note}")
    local = _on_a_plane(points, lengths, names) if keys in _PLANE_KEYS else None
    try:
        degrees = to_degrees(points, crs)
    except InputError:
        if local and not crs:
            return local
        raise
    straight = lengths.on_globe(degrees)
    if _within(detour := lengths.detour(straight), _POSSIBLE_DETOUR):
        note = f"Streets are typically {detour:.1f} times the distance between their ends, "
        note += "if the file's lengths are in metres, as is assumed."
        return Placement(degrees, note=note if detour > _SURPRISING_DETOUR else "")
    if local:
        return local
    for unit in ("kilometres", "miles"):
        if _within(detour * _METRES_PER[unit], _TYPICAL_DETOUR):
            note = f"The lengths are read as {unit}, since only then do they fit the coordinates."
            return Placement(degrees, _METRES_PER[unit], note)
    typical = np.median(lengths.given)
    in_map_units = _within(lengths.detour(lengths.on_plane(points)), _TYPICAL_DETOUR)
    if in_map_units and typical < _LONGEST_TYPICAL_DEGREES:
        note = "The lengths are in degrees, so streets are taken as straight."
        return Placement(degrees, np.nan, note)
    raise InputError(
        f"its {names} do not fit its lengths: a typical street has the length {typical:.4g}, but "
        f"its ends are {np.median(straight):,.0f} m apart; give lengths in metres, and "
        "coordinates in degrees or with their crs"
    )


def _unchecked(degrees: np.ndarray, lengths: _Lengths, names: str, crs: str | None) -> Placement:
    if crs or not lengths.sources:
        return Placement(degrees)
    if (typical := np.median(lengths.on_globe(degrees))) > _LONGEST_TYPICAL_METRES:
        raise InputError(
            f"its {names} are hardly degrees, or a typical street would be {typical / 1000:,.0f} "
            "km long; give each edge a length in metres, or name the graph's crs"
        )
    return Placement(degrees, note=f"With no CRS and no lengths, {names} are taken as degrees.")


def _are_swapped(points: np.ndarray, lengths: _Lengths) -> bool:
    """Are streets shorter than the straight line, unless latitude comes first?"""
    if not _are_degrees(points[:, ::-1]):
        return False
    if _are_degrees(points) and lengths.share_too_short(lengths.on_globe(points)) < 0.2:
        return False
    straight = lengths.on_globe(points[:, ::-1])
    # Round lengths made by hand can fit by chance, but not to half a per cent.
    exact = np.abs(lengths.given - straight) < 0.005 * straight
    return lengths.share_too_short(straight) < 0.01 and bool(exact.mean() > 0.2)


def _on_a_plane(points: np.ndarray, lengths: _Lengths, names: str) -> Placement | None:
    """The points round 0° N, 0° E, if the lengths show them to be in a known unit."""
    detour = lengths.detour(lengths.on_plane(points))
    units = [unit for unit, size in _METRES_PER.items() if _within(detour / size, _TYPICAL_DETOUR)]
    if not units or np.median(lengths.given) < _SHORTEST_TYPICAL_METRES:
        return None
    east, north = (points - points.mean(axis=0)).T * _METRES_PER[units[0]] / 1000
    degrees = np.column_stack(map_projection(np.zeros(1), np.zeros(1))(east, north, inverse=True))
    note = (
        f"The lengths show that {names} are {units[0]} on a plane, not degrees, so the network is "
        "placed round latitude 0 and longitude 0."
    )
    return Placement(degrees, note=note, on_earth=False)


def _are_degrees(points: np.ndarray) -> bool:
    return bool((np.abs(points) <= (180, 90)).all())


def _within(value: float, bounds: tuple[float, float]) -> bool:
    return bounds[0] <= value <= bounds[1]
