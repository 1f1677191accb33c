"""Reads GraphML as any version of OSMnx, or a program such as Gephi or yEd, saved it.

NetworkX's reader refuses a whole file over one key or value that it cannot convert, used or not.
"""

from xml.etree.ElementTree import Element

from selfreset.streets.read.files import xml_elements
from selfreset.streets.read.graphs import Edge, number_or_nan
from selfreset.streets.read.saved_graph import SavedGraph
from selfreset.streets.read.ways import is_missing


def read_graphml(text: str) -> SavedGraph:
    graph = SavedGraph()
    names: dict[str, str] = {}
    defaults: dict[str, dict[str, str]] = {"graph": {}, "node": {}, "edge": {}}
    edges: list[tuple[Edge, str | None]] = []
    edge_default = ""
    for element in xml_elements(text):
        if element.tag == "key":
            _declare(element, names, defaults)
        elif element.tag in defaults:
            data = defaults[element.tag] | _data(element, names)
            if element.tag == "node":
                node = graph.nodes.setdefault(element.get("id", "").strip(), {})
                node.update(_centre_in_yed(element) | data)
            elif element.tag == "edge":
                edges.append((_edge(element, data), element.get("directed")))
            else:
                graph.facts, edge_default = data, element.get("edgedefault", "")
            element.clear()
    for edge, directed in edges:
        is_directed = directed in ("true", "1") if directed else edge_default == "directed"
        (graph.directed if is_directed else graph.undirected).append(edge)
    return graph


def _declare(key: Element, names: dict[str, str], defaults: dict[str, dict[str, str]]) -> None:
    name = names[key.get("id", "")] = key.get("attr.name", key.get("id", "")).strip().lower()
    if not is_missing(default := key.findtext("default", "")):
        for kind, values in defaults.items():
            if key.get("for", "all") in (kind, "all"):
                values[name] = default.strip()


def _data(element: Element, names: dict[str, str]) -> dict[str, str]:
    found = ((data.get("key", ""), data.text or "") for data in element.findall("data"))
    return {names.get(key, key): text.strip() for key, text in found if not is_missing(text)}


def _centre_in_yed(node: Element) -> dict[str, str]:
    """yEd and yEd Live give the top left corner of a node's box, and count y downwards."""
    for box in (box for box in node.iterfind("data//*") if box.tag in ("Geometry", "RectD")):
        given = {key.lower(): number_or_nan(value) for key, value in box.items()}
        if {"x", "y"} <= given.keys():
            x, y = given["x"] + given.get("width", 0) / 2, given["y"] + given.get("height", 0) / 2
            return {"x": str(x), "y": str(-y)}
    return {}


def _edge(element: Element, data: dict[str, str]) -> Edge:
    source, target = (element.get(end, "").strip() for end in ("source", "target"))
    curved = data.pop("geometry", "").count(",") > 1  # a line in well-known text
    return Edge(source, target, number_or_nan(data.get("length")), data, curved)
