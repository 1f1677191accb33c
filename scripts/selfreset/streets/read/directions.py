"""Finds the directions in which a saved graph's streets may be used, however it stores them."""

from selfreset.streets.read.graphs import Edge, both_ways
from selfreset.streets.read.ways import TWO_WAY, direction, values

_DECIDED = {"true", "false"}  # OSMnx's own verdict, in place of OpenStreetMap's yes and no


def from_undirected(edges: list[Edge], notes: list[str]) -> list[Edge]:
    """OSMnx's undirected graphs remember a one-way street's direction in ``from`` and ``to``."""
    directed, unknown = [], 0
    for edge in edges:
        one_way, end = _is_one_way(edge), edge.tags.get("to")
        if one_way and end in (edge.source, edge.target):
            directed.append(edge if end == edge.target else edge.turned())
        else:
            directed += both_ways(edge)
            unknown += one_way
    if unknown:
        notes.append(f"One-way streets with no saved direction are taken as two-way: {unknown:,}.")
    return directed


def from_directed(edges: list[Edge], by_osmnx: bool, notes: list[str]) -> list[Edge]:
    """Add the way back to two-way streets that are stored once, as by OSMnx's ``all_oneway``."""
    pairs = {(edge.source, edge.target) for edge in edges}
    has_return = [(edge.target, edge.source) in pairs for edge in edges]
    oneway = [values(edge.tags, "oneway") for edge in edges]
    # Where the tags are still OpenStreetMap's, a street with no oneway tag is two-way.
    as_mapped = not any(value & _DECIDED for value in oneway) and (
        any(oneway)
        or any("osmid" in edge.tags for edge in edges)
        or (by_osmnx and not any(has_return))
    )
    two_way = [
        not _is_one_way(edge) and (as_mapped or returns or bool(value & TWO_WAY))
        for edge, value, returns in zip(edges, oneway, has_return, strict=True)
    ]
    lone = [two and not returns for two, returns in zip(two_way, has_return, strict=True)]
    # If streets are stored once, then an edge that runs the other way is another street.
    stored_once = two_way if as_mapped and 2 * sum(lone) > sum(two_way) else lone
    if any(stored_once):
        notes.append(
            f"Two-way streets that the file stores once are opened both ways: {sum(stored_once):,}."
        )
    merged = (e for e in edges if len(values(e.tags, "osmid")) > 1 and _is_one_way(e))
    if as_mapped and (count := sum(1 for _ in merged)):
        notes.append(
            f"Streets that were merged from several ways, not all of which need be one-way, "
            f"are taken as one-way throughout: {count:,}."
        )
    return [
        each
        for edge, two, once in zip(edges, two_way, stored_once, strict=True)
        for each in (both_ways(edge) if once else [edge._replace(two_way=two)])
    ]


def for_walkers(edges: list[Edge]) -> list[Edge]:
    return [each for edge in edges for each in ([edge] if edge.two_way else both_ways(edge))]


def _is_one_way(edge: Edge) -> bool:
    oneway = values(edge.tags, "oneway")
    return "true" in oneway if oneway & _DECIDED else direction(edge.tags) != 0
