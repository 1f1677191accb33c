"""Reads raw OpenStreetMap data, XML or PBF, and keeps the streets that a car may use."""

import re
from collections.abc import Iterable, Mapping
from itertools import pairwise
from typing import Any

import networkx as nx
import osmium
from osmnx.distance import add_edge_lengths

from selfreset.errors import InputError
from selfreset.streets.cleaning import RawNetwork
from selfreset.streets.graphs import merge_bends, raw_network

# The tags that OSMnx's "drive" filter excludes, so that a file and a download agree.
_NOT_DRIVABLE = {
    "area": re.compile("yes"),
    "access": re.compile("private"),
    "highway": re.compile(
        "abandoned|bridleway|bus_guideway|construction|corridor|cycleway|elevator|escalator|"
        "footway|no|path|pedestrian|planned|platform|proposed|raceway|razed|rest_area|service|"
        "steps|track"
    ),
    "motor_vehicle": re.compile("no"),
    "motorcar": re.compile("no"),
    "service": re.compile("alley|driveway|emergency_access|parking|private"),
}
_FORWARD, _BACKWARD = ("yes", "true", "1"), ("-1", "reverse")


def read_osm(content: bytes, file_format: str) -> RawNetwork:
    """``file_format`` is ``osm`` for XML or ``pbf``."""
    try:
        source = osmium.io.FileBuffer(content, file_format)
        edges, places, excluded = _read_ways(source)
        wanted = {node for edge in edges for node in edge}
        # A second pass, since files from Overpass or an editor may list ways before their nodes.
        nodes: Iterable[Any] = osmium.FileProcessor(source, osmium.osm.NODE)
        for node in nodes:
            if node.id in wanted and node.location.valid():
                places[node.id] = {"x": node.lon, "y": node.lat}
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        raise InputError(f"is truncated or is not valid OpenStreetMap data ({error})") from None
    graph = nx.MultiDiGraph()
    graph.add_edges_from(edge for edge in edges if all(node in places for node in edge))
    if not graph:
        raise InputError("holds no drivable street with its nodes")
    nx.set_node_attributes(graph, places)
    dropped = {
        "ways closed to cars": excluded,
        "nodes beyond the file's edge": len(wanted - places.keys()),
    }
    return raw_network(merge_bends(add_edge_lengths(graph)), dropped)


def _read_ways(
    source: osmium.io.FileBuffer,
) -> tuple[list[tuple[int, int]], dict[int, dict[str, float]], int]:
    """Directed edges, the places of nodes that ways carry themselves, and the ways excluded."""
    edges: list[tuple[int, int]] = []
    places: dict[int, dict[str, float]] = {}
    excluded, seen = 0, set()
    highways = osmium.filter.KeyFilter("highway")
    ways: Iterable[Any] = osmium.FileProcessor(source, osmium.osm.WAY).with_filter(highways)
    for way in ways:
        if way.id in seen or not way.visible:
            continue
        seen.add(way.id)
        tags = dict(way.tags)
        if any(pattern.search(tags.get(key, "")) for key, pattern in _NOT_DRIVABLE.items()):
            excluded += 1
            continue
        places |= {n.ref: {"x": n.lon, "y": n.lat} for n in way.nodes if n.location.valid()}
        edges += _directed_edges([node.ref for node in way.nodes], tags)
    return edges, places, excluded


def _directed_edges(nodes: list[int], tags: Mapping[str, str]) -> list[tuple[int, int]]:
    forward = [(a, b) for a, b in pairwise(nodes) if a != b]
    backward = [(b, a) for a, b in forward]
    if tags.get("oneway") in _BACKWARD:
        return backward
    if tags.get("oneway") in _FORWARD or tags.get("junction") == "roundabout":
        return forward
    return forward + backward
