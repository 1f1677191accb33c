import bz2
import gzip
import random
import subprocess
import sys

import networkx as nx
import numpy as np
import osmnx as ox
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Geod

import selfreset as sr
from selfreset.streets.read.cleaning import RawNetwork, clean


def test_cleaning_keeps_dead_ends_and_reports_what_it_drops(town, save):
    streets = sr.load_streets(save(town))
    assert (streets.n_junctions, streets.n_streets) == (18, 26)
    assert set(streets.osm_id[~streets.strongly_connected]) == {60}
    assert streets.facts["dropped"] == (
        "dropped loops: 1; parallel edges: 1; junctions on islands: 2; "
        "junctions in one-way traps, only where one-way rules apply: 1"
    )
    assert set(streets.length.ravel()) == {0.2, 0.25, np.inf}


@pytest.mark.parametrize("shift", [0, 171.997], ids=["Europe", "across 180 degrees"])
def test_positions_are_true_kilometres(town, save, shift):
    for node in town.nodes.values():
        node["x"] = (node["x"] + shift + 180) % 360 - 180
    s = sr.load_streets(save(town))
    metres = Geod(ellps="WGS84").inv(s.longitude[0], s.latitude[0], s.longitude[-1], s.latitude[-1])
    assert np.hypot(*(s.position[0] - s.position[-1])) == pytest.approx(metres[2] / 1000, rel=1e-6)


RESAVED = {
    "gzip": gzip.compress,
    "bzip2": bz2.compress,
    "byte-order mark": lambda raw: b"\xef\xbb\xbf" + raw,
    "UTF-16": lambda raw: raw.decode().encode("utf-16"),
    "Windows-1252": lambda raw: (raw.decode() + "<!-- Straße -->").encode("cp1252"),
    "CRLF and a blank line first": lambda raw: b"\r\n" + raw.replace(b"\n", b"\r\n"),
}


@pytest.mark.parametrize("resave", RESAVED.values(), ids=RESAVED)
def test_however_it_is_saved_the_network_is_the_same(town, save, resave):
    plain = save(town)
    resaved = save(resave(plain.read_bytes()), "other name.TXT")
    assert sr.load_streets(resaved).checksum == sr.load_streets(plain).checksum


def _shuffled(graph):
    other = nx.MultiDiGraph(**graph.graph)
    other.add_nodes_from(random.Random(1).sample(list(graph.nodes(data=True)), len(graph)))
    other.add_edges_from(reversed(list(graph.edges(data=True))))
    return other


def _with_crs(graph, crs):
    graph.graph["crs"] = crs
    return graph


def _undirected(graph):
    other = nx.MultiGraph(**graph.graph)
    other.add_nodes_from(graph.nodes(data=True))
    for a, b, edge in graph.edges(data=True):
        if edge["oneway"] or a < b:
            other.add_edge(a, b, **edge, **{"from": a, "to": b})
    return other


def _projected(graph, crs):
    return _with_crs(ox.project_graph(graph), crs)


STYLES = {
    "another order": _shuffled,
    "undirected": _undirected,
    "old CRS": lambda graph: _with_crs(graph, "{'init': 'epsg:4326'}"),
    "+init": lambda graph: _with_crs(graph, "+init=epsg:4326"),
    "no CRS": lambda graph: _with_crs(graph, ""),
    "projected": lambda graph: _projected(graph, "EPSG:32632"),
    "projected, PROJ string": lambda graph: _projected(graph, "+proj=utm +zone=32 +datum=WGS84"),
    "projected, old": lambda graph: _projected(
        graph, "{'datum': 'WGS84', 'proj': 'utm', 'zone': 32}"
    ),
}


@pytest.mark.parametrize("restyle", STYLES.values(), ids=STYLES)
def test_every_style_of_osmnx_gives_the_same_network(town, save, restyle):
    expected = sr.load_streets(save(town)).checksum
    assert sr.load_streets(save(restyle(town))).checksum == expected


def test_an_unsimplified_graph_is_reduced_to_its_junctions(town, save):
    town.graph["simplified"] = False
    assert not {3, 30} & set(sr.load_streets(save(town)).osm_id)  # corners are only bends


def _without_y(graph):
    del graph.nodes[12]["y"]
    return graph


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda raw: b"", "is empty"),
        (lambda raw: gzip.compress(b" \n"), "is empty"),
        (lambda raw: raw[: len(raw) // 2], "is truncated"),
        (lambda raw: gzip.compress(raw)[:-30], "is truncated"),
        (lambda raw: bz2.compress(raw)[:-30], "is truncated"),
        (lambda raw: b"PK\x03\x04" + raw, "ZIP archive"),
        (lambda raw: b"<html>Not found</html>", "is not GraphML, OSM XML or PBF"),
        (lambda raw: gzip.compress(raw + b" " * 2**21), "too large: over 1 MiB"),
        (lambda raw: raw.replace(b"epsg:4326", b"epsg:1"), "CRS that is not known"),
    ],
)
def test_a_damaged_file_gets_one_line_that_names_the_cause(town, save, damage, cause):
    path = save(damage(save(town).read_bytes()))
    with pytest.raises(sr.InputError, match=f"^{path}: [^\n]*{cause}[^\n]*$"):
        sr.load_streets(path, largest_file_mib=1)


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (_without_y, "junction 12 has no usable coordinates"),
        (lambda graph: _projected(graph, ""), "are not degrees, and it names no CRS"),
        (lambda graph: nx.create_empty_copy(graph), "holds no street"),
        (lambda graph: nx.MultiDiGraph(), "holds no junctions"),
    ],
)
def test_a_graph_that_is_no_street_network_is_refused(town, save, damage, cause):
    with pytest.raises(sr.InputError, match=cause):
        sr.load_streets(save(damage(town)))


def test_a_missing_file_or_a_folder_is_named(tmp_path):
    for path, cause in ((tmp_path / "absent", "No such file"), (tmp_path, "Is a directory")):
        with pytest.raises(sr.InputError, match=cause):
            sr.load_streets(path)


@given(st.lists(st.tuples(st.integers(0, 9), st.integers(0, 9)), max_size=25))
def test_any_edges_clean_to_the_largest_connected_part(edges):
    edges = [(0, 1), *edges]
    ids = np.arange(10)
    streets = clean(RawNetwork(ids, ids % 3 / 100, ids / 100, np.array(edges), np.ones(len(edges))))
    graph = nx.Graph([(a, b) for a, b in edges if a != b])
    assert streets.n_junctions == max(map(len, nx.connected_components(graph)))
    kept = sorted(map(sorted, streets.osm_id[streets.ends].tolist()))
    assert kept == sorted(map(sorted, graph.subgraph(streets.osm_id.tolist()).edges))


def test_riding_imports_no_map_library(root):
    code = "import sys, selfreset; selfreset.ride; print(*sys.modules)"
    run = subprocess.run(
        [sys.executable, "-c", code], cwd=root / "scripts", capture_output=True, check=True
    )
    loaded = set(run.stdout.decode().split())
    assert "selfreset.streets.network" in loaded
    assert not loaded & {"osmnx", "shapely", "pyproj", "networkx", "scipy.sparse", "matplotlib"}


def test_an_unsimplified_graph_of_an_old_osmnx_is_simplified(inputs, save):
    streets = sr.load_streets(inputs / "unsimplified.graphml")
    assert (streets.n_junctions, streets.n_streets) == (2, 1)
    assert streets.length.min() == pytest.approx(0.149, abs=0.001)
    # Saved for Gephi, it has no attributes of the graph, and other names for x and y.
    graph = nx.read_graphml(inputs / "unsimplified.graphml")
    gephi = nx.DiGraph(graph.edges(data=True))
    nx.set_edge_attributes(gephi, 7, "osmid")
    for node, place in graph.nodes(data=True):
        gephi.add_node(node, xcoord=place["x"], ycoord=place["y"])
    assert sr.load_streets(save(gephi)).checksum == streets.checksum
    nx.set_edge_attributes(gephi, "LINESTRING (0 0, 1 1, 2 0)", "geometry")  # so it was simplified
    assert sr.load_streets(save(gephi)).n_junctions == 3


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("vector_float", "vector_float"),
        ('attr.name="pos" attr.type="vector_float"', 'yfiles.type="nodegraphics"'),
        ('attr.type="string"', 'attr.type="int"'),
        ("</node>", '<data key="undeclared">a</data><data key="p"><shape/></data></node>'),
        (' xmlns="http://graphml.graphdrawing.org/xmlns"', ""),
        ('target="3"', 'target="3" directed="true"'),
        ('"y" attr.type="string"/>', '"Y"><default>48.1</default></key>'),
    ],
)
def test_what_is_not_used_cannot_spoil_a_file(inputs, save, old, new):
    text = (inputs / "unknown-key-type.graphml").read_text().replace(old, new)
    if "default>" in new:
        text = text.replace('<data key="y">48.1</data>', "")
    streets = sr.load_streets(save(text))
    assert (streets.n_junctions, streets.n_streets) == (3, 2)
    assert streets.latitude.tolist() == [48.1] * 3


def test_an_edge_needs_its_junctions(inputs, save):
    text = (inputs / "line.graphml").read_text().replace('target="3"', 'target="4"')
    with pytest.raises(sr.InputError, match="junction 4, which the file lacks"):
        sr.load_streets(save(text))


@pytest.mark.parametrize("box", ["Geometry", "RectD"], ids=["yEd", "yEd Live"])
def test_yed_places_a_junction_at_the_centre_of_its_box(inputs, save, box):
    text = (inputs / "yed.graphml").read_text().replace("Geometry", box)
    text = text.replace(
        'height="20" width="20" x="200" y="0"', 'Height="60" Width="60" X="180" Y="-20"'
    )
    streets = sr.load_streets(save(text))
    assert (streets.n_junctions, streets.n_streets) == (4, 3)
    as_drawn = [[0, 0], [0.1, 0], [0.1, -0.1], [0.2, 0]]
    position = streets.position[np.argsort(streets.osm_id)]
    assert np.allclose(position - position[0], as_drawn, atol=1e-4)


@pytest.mark.parametrize(
    ("name", "kind"),
    [("matsim.xml", "MATSim"), ("sumo.net.xml", "SUMO"), ("town_net.tntp", "TNTP")],
)
def test_another_programs_network_is_refused_by_name(inputs, save, name, kind):
    with pytest.raises(sr.InputError, match=f"is a {kind} network.*convert it to GraphML"):
        sr.load_streets(save((inputs / name).read_bytes()))


@pytest.mark.parametrize("tag", ["osmid", "highway"])
def test_only_a_graph_with_its_tags_is_credited_to_openstreetmap(town, save, tag):
    assert sr.load_streets(save(town)).facts["credit"] == ""
    nx.set_edge_attributes(town, "1", tag)
    assert "OpenStreetMap" in sr.load_streets(save(town)).facts["credit"]
