"""Reads GraphML as any version of OSMnx saved it."""

import warnings
from typing import Any
from xml.etree.ElementTree import ParseError

import networkx as nx
import numpy as np

from selfreset.errors import InputError
from selfreset.streets.cleaning import RawNetwork
from selfreset.streets.crs import to_degrees
from selfreset.streets.graphs import merge_bends, number_or_nan, raw_network

# Old OSMnx renamed x and y when it saved for Gephi, and kept lon and lat when it projected.
_COORDINATE_KEYS = (("x", "y"), ("xcoord", "ycoord"), ("lon", "lat"), ("longitude", "latitude"))


def read_graphml(text: str) -> RawNetwork:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about keys with no type, which are read as text
            graph = nx.parse_graphml(text, force_multigraph=True)
    except ParseError as error:
        raise InputError(f"is truncated or is not valid XML ({error})") from None
    except (nx.NetworkXError, ValueError, KeyError) as error:
        raise InputError(f"is not valid GraphML ({error})") from None
    if not graph:
        raise InputError("holds no junctions")
    facts = {key: str(value).strip() for key, value in graph.graph.items()}
    _place_in_degrees(graph, facts.get("crs"))
    graph = graph if graph.is_directed() else _directed(graph)
    # OSMnx marks a simplified graph; an unmarked one from elsewhere is taken as it stands.
    by_osmnx = facts.get("created_with", "").startswith("OSMnx")
    if not _is_true(facts.get("simplified", not by_osmnx)):
        graph = merge_bends(graph)
    return raw_network(graph, {}, facts.get("created_date", "")[:10])


def _is_true(value: Any) -> bool:
    return str(value).strip().lower() in ("true", "yes", "1")


def _place_in_degrees(graph: nx.MultiGraph, crs: str | None) -> None:
    nodes = [attributes for _, attributes in graph.nodes(data=True)]
    present = [keys for keys in _COORDINATE_KEYS if set(keys) <= nodes[0].keys()] or [("x", "y")]
    keys = present[0] if crs else present[-1]
    points = np.array([[number_or_nan(node.get(key)) for key in keys] for node in nodes])
    if (missing := np.flatnonzero(~np.isfinite(points).all(axis=1))).size:
        found = " and ".join(f"{key} = {nodes[missing[0]].get(key)!r}" for key in keys)
        raise InputError(f"junction {list(graph)[missing[0]]} has no usable coordinates: {found}")
    points = to_degrees(points, crs if keys in _COORDINATE_KEYS[:2] else None)
    for node, (x, y) in zip(nodes, points.tolist(), strict=True):
        node.update(x=x, y=y)


def _directed(graph: nx.MultiGraph) -> nx.MultiDiGraph:
    """OSMnx's undirected graphs remember a one-way street's direction in ``from`` and ``to``."""
    directed = nx.MultiDiGraph()
    directed.add_nodes_from(graph.nodes(data=True))
    for a, b, edge in graph.edges(data=True):
        for source, target in {(a, b), (b, a)}:
            if source == target or not (
                _is_true(edge.get("oneway")) and str(edge.get("to")) == source
            ):
                directed.add_edge(source, target, length=edge.get("length"))
    return directed
