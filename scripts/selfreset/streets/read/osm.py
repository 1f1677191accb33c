"""Reads the highways in OpenStreetMap's XML and PBF files, and makes a street network of them."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from selfreset.errors import InputError
from selfreset.streets.read.cleaning import DEGREE_DECIMALS, RawNetwork
from selfreset.streets.read.files import xml_elements
from selfreset.streets.read.graphs import (
    Edge,
    Places,
    both_ways,
    merge_bends,
    number_or_nan,
    raw_network,
)
from selfreset.streets.read.ways import CLOSED_WAYS, direction, is_missing, is_open

_STREETS = {"drive": "drivable street", "bike": "way for bikes", "walk": "way for walkers"}
_LONGEST_REMARK = 200


class Way(NamedTuple):
    nodes: list[int]
    tags: dict[str, str]
    version: int
    deleted: bool


@dataclass
class OsmData:
    """The latest version of each way, and each node's longitude and latitude."""

    ways: dict[int, Way] = field(default_factory=dict)
    places: dict[int, tuple[float, float]] = field(default_factory=dict)
    by_osmnx: bool = False
    notes: list[str] = field(default_factory=list)
    _node_versions: dict[int, int] = field(default_factory=dict)

    def add_way(self, number: int, way: Way) -> None:
        """A file with history lists every version, and Overpass may repeat a way with no tags."""
        known = self.ways.get(number)
        if known is None or way.version > known.version or _adds_tags(way, known):
            self.ways[number] = way if "highway" in way.tags else way._replace(nodes=[], tags={})

    def add_node(self, number: int, version: int, place: tuple[float, float] | None) -> None:
        """A deleted node has no ``place``."""
        if version >= self._node_versions.get(number, 0):
            self._node_versions[number] = version
            if place:
                self.places[number] = place
            else:
                self.places.pop(number, None)


def _adds_tags(way: Way, known: Way) -> bool:
    return way.version == known.version and not known.tags and not known.deleted


def read_xml(text: str) -> OsmData:
    """Libosmium refuses much of what Overpass and OSMnx write, and misses JOSM's deletions."""
    data = OsmData()
    for element in xml_elements(text):
        if element.tag == "node":
            place = _place(element)
            if place or _is_deleted(element):
                place = None if _is_deleted(element) else place
                data.add_node(_number(element, "id"), _version(element), place)
        elif element.tag == "way":
            data.add_way(_number(element, "id"), _xml_way(element, data))
        elif element.tag == "remark":
            data.notes.append(_remark(element))
        elif element.tag == "osm":
            data.by_osmnx = element.get("generator", "").lower().startswith("osmnx")
        if element.tag in ("node", "way", "relation"):
            element.clear()
    return data


def _xml_way(element: Element, data: OsmData) -> Way:
    nodes = []
    for node in element.findall("nd"):
        nodes.append(_number(node, "ref"))
        if place := _place(node):  # as Overpass's "out geom" gives it
            data.add_node(nodes[-1], 0, place)
    pairs = ((tag.get("k", ""), tag.get("v", "")) for tag in element.findall("tag"))
    tags = {key.strip(): value.strip() for key, value in pairs if not is_missing(value)}
    return Way(nodes, tags, _version(element), _is_deleted(element))


def _remark(element: Element) -> str:
    remark = " ".join((element.text or "").split())[:_LONGEST_REMARK]
    if any(word in remark.lower() for word in ("error", "timed out", "out of memory")):
        raise InputError(
            f"is only part of an answer, since the server remarks '{remark}'; "
            "download it again, with a longer timeout or a smaller area"
        )
    return remark and f"The server remarks '{remark}'."


def _number(element: Element, key: str) -> int:
    try:
        return int(element.get(key, "").removesuffix(".0"))  # pandas may have made it a float
    except ValueError:
        raise InputError(
            f"a <{element.tag}> has {key}={element.get(key)!r}, where OpenStreetMap data "
            "have a whole number"
        ) from None


def _version(element: Element) -> int:
    version = element.get("version", "")
    return int(version) if version.isdecimal() else 0


def _is_deleted(element: Element) -> bool:
    return element.get("action") == "delete" or element.get("visible") == "false"


def _place(element: Element) -> tuple[float, float] | None:
    given = element.get("lon"), element.get("lat")
    if not any(given):
        return None
    longitude, latitude = (round(number_or_nan(value), DEGREE_DECIMALS) for value in given)
    if not (abs(longitude) <= 180 and abs(latitude) <= 90):
        raise InputError(
            f"node {element.get('id', element.get('ref'))} has lon={given[0]!r} and "
            f"lat={given[1]!r}, which are not degrees; save a projected graph as GraphML"
        )
    return longitude, latitude


def read_pbf(content: bytes) -> OsmData:
    import osmium  # only this format needs it

    data = OsmData()
    source = osmium.io.FileBuffer(content, "pbf")
    try:
        ways: Any = osmium.FileProcessor(source, osmium.osm.WAY)
        if not ways.header.has_multiple_object_versions:  # a deleted version has no tags
            ways = ways.with_filter(osmium.filter.KeyFilter("highway"))
        for way in ways:
            refs = [node.ref for node in way.nodes]
            data.add_way(way.id, Way(refs, dict(way.tags), way.version, not way.visible))
            for node in way.nodes:
                if node.location.valid():
                    data.add_node(node.ref, 0, (node.lon, node.lat))
        wanted = {node for way in data.ways.values() for node in way.nodes}
        nodes: Iterable[Any] = osmium.FileProcessor(source, osmium.osm.NODE)
        for node in nodes:
            if node.id in wanted:
                exists = node.visible and node.location.valid()
                data.add_node(node.id, node.version, (node.lon, node.lat) if exists else None)
    except (RuntimeError, ValueError, osmium.InvalidLocationError) as error:
        raise InputError(f"is truncated or is not valid OpenStreetMap data ({error})") from None
    return data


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
