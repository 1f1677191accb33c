"""Makes a street network of a graph that OSMnx or another program saved."""

import math
from dataclasses import dataclass, field

from selfreset.errors import InputError
from selfreset.streets.read.cleaning import RawNetwork
from selfreset.streets.read.coordinates import place_junctions
from selfreset.streets.read.graphs import Edge, Places, both_ways, merge_bends, raw_network
from selfreset.streets.read.ways import CLOSED_WAYS, TWO_WAY, ban_tags, direction, is_open, values

_DECIDED = {"true", "false"}  # OSMnx's own verdict, in place of OpenStreetMap's yes and no


@dataclass
class SavedGraph:
    """The content of a file. Attributes are text, under names in lower case."""

    nodes: dict[str, dict[str, str]] = field(default_factory=dict)
    directed: list[Edge] = field(default_factory=list)
    undirected: list[Edge] = field(default_factory=list)
    facts: dict[str, str] = field(default_factory=dict)

    @property
    def edges(self) -> list[Edge]:
        return self.directed + self.undirected

    @property
    def by_osmnx(self) -> bool:
        """Before version 0.13, and in a GeoPackage, OSMnx does not give its name."""
        return (
            self.facts.get("created_with", "").startswith("OSMnx")
            or "streets_per_node" in self.facts
            or any("osmid" in edge.tags for edge in self.edges)
        )

    @property
    def has_bends_as_nodes(self) -> bool:
        """A graph from another program is taken as it stands."""
        if "simplified" in self.facts:
            return self.facts["simplified"].lower() not in ("true", "yes", "1")
        return self.by_osmnx and not any(edge.curved for edge in self.edges)


def street_network(graph: SavedGraph, ways: str | None) -> RawNetwork:
    """The streets that ``ways`` picks, reduced to their junctions; with none, the file's own."""
    if not graph.nodes:
        raise InputError("holds no junctions")
    if absent := _ends(graph.edges) - graph.nodes.keys():
        raise InputError(f"an edge ends at junction {min(absent)}, which the file lacks")
    placement = place_junctions(graph.nodes, graph.edges, graph.facts.get("crs"))
    places: Places = dict(zip(graph.nodes, map(tuple, placement.degrees.tolist()), strict=True))
    notes = [placement.note]
    edges = from_directed(_along_the_traffic(graph), graph.by_osmnx, notes)
    edges += from_undirected(graph.undirected, notes)
    edges = [edge._replace(metres=edge.metres * placement.length_unit) for edge in edges]
    if unmeasured := sum(not math.isfinite(edge.metres) for edge in graph.edges):
        notes.append(f"Edges with no length are taken as straight: {unmeasured:,}.")

    dropped: dict[str, int] = {}
    if ways:
        places, edges = _pick(places, edges, ways, dropped, notes)
    else:
        notes.append(_warning_for_cars(edges))
    if ways or graph.has_bends_as_nodes:
        nodes = len(places)
        places, edges = merge_bends(places, for_walkers(edges) if ways == "walk" else edges)
        dropped["nodes that are only bends"] = nodes - len(places)
    date = graph.facts.get("created_date", "")[:10]
    return raw_network(
        places,
        edges,
        dropped=dropped,
        date=date,
        notes=notes,
        on_earth=placement.on_earth,
        from_osm=graph.by_osmnx or _has_tag(graph.edges, "highway"),
    )


def _along_the_traffic(graph: SavedGraph) -> list[Edge]:
    """With ``all_oneway``, OSMnx 0 did not turn a way tagged oneway=-1, as later versions do."""
    facts = graph.facts
    if not ("streets_per_node" in facts or facts.get("created_with", "").startswith("OSMnx 0.")):
        return graph.directed
    return [edge.turned() if direction(edge.tags) < 0 else edge for edge in graph.directed]


def _pick(
    places: Places, edges: list[Edge], ways: str, dropped: dict[str, int], notes: list[str]
) -> tuple[Places, list[Edge]]:
    if not _has_tag(edges, "highway"):
        notes.append(f"The file has no highway tags, so '{ways}' keeps every way.")
        return places, edges
    kept = [edge for edge in edges if is_open(edge.tags, ways)]
    closed = [edge for edge in edges if not is_open(edge.tags, ways)]
    if not kept:
        raise InputError(f"holds only {CLOSED_WAYS[ways]}; choose other ways")
    dropped[CLOSED_WAYS[ways]] = _count_ways(closed)
    if partly := _count_ways([edge for edge in closed if _may_be_partly_open(edge, ways)]):
        notes.append(
            f"Streets that were merged from open and closed ways are dropped whole: {partly:,}. "
            "An unsimplified file would keep their open parts."
        )
    if (bans := ban_tags(ways)) and not any(_has_tag(edges, key) for key in bans):
        notes.append(f"The file has no {bans[0]} tags, so any way that only they close is kept.")
    if ways != "drive" and all(is_open(edge.tags, "drive") for edge in edges):
        notes.append(f"The file holds only streets for cars, so '{ways}' finds no paths in it.")
    unreached = _ends(closed) - _ends(kept)
    return {node: place for node, place in places.items() if node not in unreached}, kept


def _warning_for_cars(edges: list[Edge]) -> str:
    closed = [edge for edge in edges if not is_open(edge.tags, "drive")]
    if not closed or not _has_tag(edges, "highway"):
        return ""
    kinds = {kind for edge in closed for kind in values(edge.tags, "highway")}
    examples = sorted(kind for kind in kinds if not is_open({"highway": kind}, "drive"))[:3]
    such = f" (such as {', '.join(examples)})" if examples else ""
    return (
        f"The file is used as saved, with its {CLOSED_WAYS['drive']}: {_count_ways(closed):,}"
        f"{such}. Set ways to 'drive' to leave them out."
    )


def _may_be_partly_open(edge: Edge, ways: str) -> bool:
    kinds = values(edge.tags, "highway")
    merged = len(kinds) > 1 or len(values(edge.tags, "osmid")) > 1
    return merged and any(is_open({"highway": kind}, ways) for kind in kinds)


def _has_tag(edges: list[Edge], key: str) -> bool:
    return any(key in edge.tags for edge in edges)


def _ends(edges: list[Edge]) -> set[str]:
    return {node for edge in edges for node in (edge.source, edge.target)}


def _count_ways(edges: list[Edge]) -> int:
    return len({frozenset(values(edge.tags, "osmid") or _ends([edge])) for edge in edges})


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
