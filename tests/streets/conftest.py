"""A small made-up town: a 4 × 4 grid, with one of each thing that must be cleaned away."""

import json
from itertools import product
from pathlib import Path

import networkx as nx
import osmium
import pytest

SOUTH, WEST, BLOCK = 50.0, 8.0, 0.002


def _place(row, column):
    return {"y": round(SOUTH + BLOCK * row, 7), "x": round(WEST + BLOCK * column, 7)}


@pytest.fixture
def town():
    """18 junctions and 26 streets once cleaned; 17 junctions under one-way rules."""
    graph = nx.MultiDiGraph(crs="epsg:4326", simplified=True)
    graph.add_nodes_from((10 * r + c, _place(r, c)) for r, c in product(range(4), repeat=2))
    for (a, b), (c, d) in nx.grid_2d_graph(4, 4).to_directed().edges:
        graph.add_edge(10 * a + b, 10 * c + d, length=250.0, oneway=False)
    extras = {50: (0, -1), 60: (3, 4), 70: (9, 9), 71: (9, 10)}
    graph.add_nodes_from((node, _place(*where)) for node, where in extras.items())
    graph.add_edges_from([(0, 50), (50, 0)], length=200.0, oneway=False)  # a dead end
    graph.add_edge(33, 60, length=200.0, oneway=True)  # a one-way trap
    graph.add_edges_from([(70, 71), (71, 70)], length=200.0, oneway=False)  # an island
    graph.add_edge(11, 11, length=90.0, oneway=True)  # a loop
    graph.add_edge(11, 12, length=400.0, oneway=True)  # a parallel edge
    return graph


@pytest.fixture
def save(tmp_path):
    def saved(content, name="file"):
        path = tmp_path / name
        if isinstance(content, nx.Graph):
            nx.write_graphml(content, path)
        elif isinstance(content, dict):
            path.write_text(json.dumps(content, ensure_ascii=False), encoding="utf-8")
        else:
            path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    return saved


@pytest.fixture
def area():
    def polygon(first, last):
        """A square round the junctions whose rows and columns run from ``first`` to ``last``."""
        low, high = first - 0.5, last + 0.5
        corners = [_place(*c) for c in [(low, low), (low, high), (high, high), (high, low)]]
        return {
            "type": "Polygon",
            "coordinates": [[[c["x"], c["y"]] for c in corners + corners[:1]]],
        }

    return polygon


@pytest.fixture
def districts(area):
    named = {"Süd-West": area(0, 0), "Höhe Straße": area(1, 3), "Wald": area(20, 21)}
    features = [
        {"type": "Feature", "properties": {"number": number, "name": name}, "geometry": geometry}
        for number, (name, geometry) in enumerate(named.items(), start=1)
    ]
    return {"type": "FeatureCollection", "features": features}


@pytest.fixture
def osm_elements():
    """Two crossing streets of five nodes each, and a footway. One street is one-way eastwards."""
    places = {n: _place(2, n - 1) for n in range(1, 6)} | {6: _place(0, 2), 7: _place(1, 2)}
    places |= {8: _place(3, 2), 9: _place(4, 2), 10: _place(4, 4)}
    ways = [
        ([1, 2, 3, 4, 5], {"highway": "residential", "oneway": "yes", "name": "Löwenweg"}),
        ([6, 7, 3, 8, 9], {"highway": "primary"}),
        ([5, 10, 9], {"highway": "footway"}),
    ]
    return [{"type": "node", "id": n, "lat": p["y"], "lon": p["x"]} for n, p in places.items()] + [
        {"type": "way", "id": number, "nodes": nodes, "tags": tags}
        for number, (nodes, tags) in enumerate(ways, start=100)
    ]


@pytest.fixture(scope="session")
def inputs():
    """Small files, each with one of the oddities that real ones have."""
    return Path(__file__).parent / "inputs"


@pytest.fixture(scope="session")
def awkward_dir(root):
    if not (folder := root / "resources" / "awkward").is_dir():
        pytest.skip("needs real files in resources/awkward")
    return folder


@pytest.fixture(scope="session")
def as_xml():
    def xml(elements):
        lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
        for each in elements:
            if each["type"] == "node":
                lines.append(f'<node id="{each["id"]}" lat="{each["lat"]}" lon="{each["lon"]}"/>')
            else:
                lines += [f'<way id="{each["id"]}">', *(f'<nd ref="{n}"/>' for n in each["nodes"])]
                lines += [*(f'<tag k="{k}" v="{v}"/>' for k, v in each["tags"].items()), "</way>"]
        return "\n".join([*lines, "</osm>"]).encode()

    return xml


@pytest.fixture(scope="session")
def as_pbf(tmp_path_factory):
    def pbf(xml, suffix=".osm.pbf"):
        path = tmp_path_factory.mktemp("pbf") / f"made{suffix}"
        with osmium.SimpleWriter(path) as writer:
            for each in osmium.FileProcessor(osmium.io.FileBuffer(xml, "osm")):
                writer.add(each)
        return path.read_bytes()

    return pbf
