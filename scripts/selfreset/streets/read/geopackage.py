"""Reads a street graph from the GeoPackage that OSMnx saves."""

from typing import Any

import shapely

from selfreset.errors import InputError
from selfreset.streets.read.graphs import Edge, number_or_nan
from selfreset.streets.read.layers import read_layers
from selfreset.streets.read.saved_graph import SavedGraph
from selfreset.streets.read.ways import is_missing


def read_geopackage(files: dict[str, bytes]) -> SavedGraph:
    layers = {layer.name.lower(): layer for layer in read_layers(files)}
    if not {"nodes", "edges"} <= layers.keys():
        raise InputError(
            f"has the layers {', '.join(layers) or '(none)'}, but streets need the layers nodes "
            "and edges, as OSMnx's save_graph_geopackage writes them"
        )
    nodes, edges = layers["nodes"], layers["edges"]
    graph = SavedGraph(facts={"crs": nodes.crs} if nodes.crs else {})
    # The columns x and y go stale when a GIS moves a node or changes the CRS.
    points = shapely.centroid(nodes.geometries)
    for row, x, y in zip(nodes.rows, shapely.get_x(points), shapely.get_y(points), strict=True):
        graph.nodes[_required(_texts(row), "osmid", "nodes")] = {"x": str(x), "y": str(y)}
    for row, line in zip(edges.rows, edges.geometries, strict=True):
        tags = _texts(row)
        source, target = (_required(tags, end, "edges") for end in "uv")
        curved = shapely.get_num_coordinates(line) > 2
        edge = Edge(source, target, number_or_nan(tags.get("length")), tags, bool(curved))
        (graph.undirected if "from" in tags else graph.directed).append(edge)
    return graph


def _texts(row: dict[str, Any]) -> dict[str, str]:
    texts = {key.lower(): str(value).strip().removesuffix(".0") for key, value in row.items()}
    return {key: text for key, text in texts.items() if not is_missing(text)}


def _required(row: dict[str, str], column: str, layer: str) -> str:
    if column not in row:
        raise InputError(f"its layer {layer} lacks a value of {column}, which OSMnx writes")
    return row[column]
