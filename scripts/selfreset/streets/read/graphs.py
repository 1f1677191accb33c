"""A street graph on its way from a file to arrays: its edges, and the merging of its bends."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from typing import Any, NamedTuple

import numpy as np

from selfreset.streets.read.cleaning import RawNetwork
from selfreset.streets.read.ways import Tags

Places = Mapping[Hashable, tuple[float, float]]  # each node's longitude and latitude


class Edge(NamedTuple):
    """One direction of a street; if it is ``two_way``, the other is an edge as well."""

    source: Any
    target: Any
    metres: float
    tags: Tags
    curved: bool = False  # it has bends of its own, so it has been through a simplification
    two_way: bool = False

    def turned(self) -> "Edge":
        return self._replace(source=self.target, target=self.source)


def number_or_nan(value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        return math.nan


def both_ways(edge: Edge) -> list[Edge]:
    edge = edge._replace(two_way=True)
    return [edge] if edge.source == edge.target else [edge, edge.turned()]


def merge_bends(places: Places, edges: list[Edge]) -> tuple[Places, list[Edge]]:
    """Join edges at the points that only trace a street's shape: a step is a whole street."""
    if not edges:
        return places, edges
    # Both are slow to import, and most GraphML files need neither.
    import networkx as nx
    import osmnx as ox

    graph = nx.MultiDiGraph()
    graph.add_nodes_from((node, {"x": x, "y": y}) for node, (x, y) in places.items())
    ends = np.array([(*places[edge.source], *places[edge.target]) for edge in edges])
    straight = ox.distance.great_circle(ends[:, 1], ends[:, 0], ends[:, 3], ends[:, 2]).tolist()
    measured = [
        edge if math.isfinite(edge.metres) else edge._replace(metres=metres)
        for edge, metres in zip(edges, straight, strict=True)
    ]
    for edge, bend in _with_one_bend(measured):
        if bend is None:
            graph.add_edge(edge.source, edge.target, length=edge.metres)
        else:
            graph.add_node(bend, **graph.nodes[edge.source])
            nx.add_path(graph, [edge.source, bend, edge.target], length=edge.metres / 2)
    graph = ox.simplify_graph(graph)
    return (
        {node: (place["x"], place["y"]) for node, place in graph.nodes(data=True)},
        [Edge(source, target, metres, {}) for source, target, metres in graph.edges(data="length")],
    )


def _with_one_bend(edges: list[Edge]) -> Iterable[tuple[Edge, Hashable | None]]:
    """Each edge, with a name for its middle if it is curved; a street's directions share one.

    OSMnx tells a junction by counting neighbours. With no bend between them, two streets to the
    same neighbour would count as one, unlike in the data that they were simplified from.
    """
    yield from ((edge, None) for edge in edges if not edge.curved or edge.source == edge.target)
    curved = [edge for edge in edges if edge.curved and edge.source != edge.target]
    seen: Counter[tuple[Any, Any, bool]] = Counter()
    for edge in sorted(curved, key=lambda edge: edge.metres):
        ends = edge.source, edge.target
        seen[*ends, edge.two_way] += 1
        yield edge, (frozenset(ends) if edge.two_way else ends, seen[*ends, edge.two_way])


def raw_network(places: Places, edges: list[Edge], **remarks: Any) -> RawNetwork:
    """``remarks`` are the `RawNetwork`'s ``dropped``, ``notes`` and so on."""
    index = {node: count for count, node in enumerate(places)}
    try:
        osm_id = np.array([int(str(node)) for node in places], dtype=np.int64)
    except (ValueError, OverflowError):
        osm_id = np.argsort(np.argsort([str(node) for node in places]))
    longitude, latitude = np.array(list(places.values()), dtype=float).reshape(-1, 2).T
    ends = [(index[edge.source], index[edge.target]) for edge in edges]
    return RawNetwork(
        osm_id=osm_id,
        latitude=latitude,
        longitude=longitude,
        edges=np.array(ends, dtype=np.int64).reshape(-1, 2),
        length=np.array([edge.metres for edge in edges]) / 1000,
        **remarks,
    )
