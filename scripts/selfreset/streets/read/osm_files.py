"""Reads the highways, and the places of their nodes, from OpenStreetMap's XML and PBF files."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from selfreset.errors import InputError
from selfreset.streets.read.cleaning import DEGREE_DECIMALS
from selfreset.streets.read.files import xml_elements
from selfreset.streets.read.graphs import number_or_nan
from selfreset.streets.read.ways import is_missing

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
