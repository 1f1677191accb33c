"""Makes a street network of raw OpenStreetMap data."""

import math
from itertools import pairwise

from selfreset.errors import InputError
from selfreset.streets.read.cleaning import RawNetwork
from selfreset.streets.read.graphs import Edge, Places, both_ways, merge_bends, raw_network
from selfreset.streets.read.osm_files import OsmData, Way
from selfreset.streets.read.ways import CLOSED_WAYS, direction, is_open

_STREETS = {"drive": "drivable street", "bike": "way for bikes", "walk": "way for walkers"}


def osm_network(data: OsmData, ways: str) -> RawNetwork:
    """The streets that ``ways`` picks, reduced to their junctions."""
    highways = [way for way in data.ways.values() if "highway" in way.tags and not way.deleted]
    kept = [way for way in highways if is_open(way.tags, ways)]
    edges = [edge for way in kept for edge in _edges(way, ways, data.by_osmnx)]
    notes = [*data.notes, _check_for_lost_nodes(highways, data) if data.by_osmnx else ""]
    if data.by_osmnx and _is_written_both_ways(highways):
        edges = list({(edge.source, edge.target): edge for edge in edges}.values())
    wanted = {node for edge in edges for node in (edge.source, edge.target)}
    edges = [edge for edge in edges if edge.source in data.places and edge.target in data.places]
    if not edges:
        hint = "; choose other ways" if highways else ""
        if kept:
            hint = "; an Overpass query must ask for them, as 'out geom' does"
        raise InputError(f"holds no {_STREETS.get(ways, 'street or path')} with its nodes{hint}")
    places: Places = {n: data.places[n] for edge in edges for n in (edge.source, edge.target)}
    dropped = {
        "deleted ways": sum(way.deleted for way in data.ways.values()),
        CLOSED_WAYS[ways]: len(highways) - len(kept),
        "nodes beyond the file's edge": len(wanted - data.places.keys()),
    }
    return raw_network(*merge_bends(places, edges), dropped=dropped, notes=notes, from_osm=True)


def _is_written_both_ways(highways: list[Way]) -> bool:
    """Without ``all_oneway``, OSMnx writes a two-way street once for each direction."""
    steps = {step for way in highways if not direction(way.tags) for step in pairwise(way.nodes)}
    return bool(steps) and all((b, a) in steps for a, b in steps)


def _check_for_lost_nodes(highways: list[Way], data: OsmData) -> str:
    """Without ``all_oneway``, OSMnx 2 cuts two-way streets down to one step, there and back."""
    two_way = [way.nodes for way in highways if not direction(way.tags)]
    if sum(len(nodes) == 3 and nodes[0] == nodes[2] for nodes in two_way) <= len(two_way) / 2:
        return ""
    cause = "was saved by OSMnx without all_oneway, which cuts two-way streets short"
    if data.places.keys() - {node for way in highways for node in way.nodes}:
        raise InputError(f"{cause}; save the graph as GraphML instead")
    return f"The file {cause}, so some may be missing."


def _edges(way: Way, ways: str, by_osmnx: bool) -> list[Edge]:
    forward = [Edge(a, b, math.nan, way.tags) for a, b in pairwise(way.nodes) if a != b]
    flow = 0 if ways == "walk" else direction(way.tags)
    if flow == 0:
        return [each for edge in forward for each in both_ways(edge)]
    # OSMnx has turned a way tagged oneway=-1 already, and still writes that tag.
    return forward if flow > 0 or by_osmnx else [edge.turned() for edge in forward]
