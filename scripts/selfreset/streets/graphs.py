"""From a NetworkX graph in longitude and latitude, as OSMnx makes them, to arrays."""

import math
from typing import Any

import networkx as nx
import numpy as np

from selfreset.streets.cleaning import RawNetwork


def number_or_nan(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        return math.nan


def merge_bends(graph: nx.MultiDiGraph) -> nx.MultiDiGraph:
    """Join edges at the points that only trace a street's shape: a step is a whole street."""
    from osmnx import simplify_graph  # slow to import, and most GraphML files need none of it

    bare = nx.MultiDiGraph()
    bare.add_nodes_from(graph.nodes(data=True))
    for source, target, length in graph.edges(data="length"):
        bare.add_edge(source, target, length=number_or_nan(length))
    return simplify_graph(bare) if bare.number_of_edges() else bare


def raw_network(graph: nx.MultiDiGraph, dropped: dict[str, int], date: str = "") -> RawNetwork:
    index = {node: count for count, node in enumerate(graph)}
    try:
        osm_id = np.array([int(node) for node in graph], dtype=np.int64)
    except (ValueError, OverflowError):
        osm_id = np.argsort(np.argsort([str(node) for node in graph]))
    edges = list(graph.edges(data="length"))
    return RawNetwork(
        osm_id=osm_id,
        latitude=np.array([y for _, y in graph.nodes(data="y")], dtype=float),
        longitude=np.array([x for _, x in graph.nodes(data="x")], dtype=float),
        edges=np.array([(index[a], index[b]) for a, b, _ in edges], dtype=np.int64).reshape(-1, 2),
        length=np.array([number_or_nan(metres) for _, _, metres in edges]) / 1000,
        dropped=dropped,
        date=date,
    )
