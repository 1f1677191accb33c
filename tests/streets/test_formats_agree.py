"""One network gives the same junctions, whichever format and setting of OSMnx it went through."""

from itertools import pairwise, product
from unittest.mock import patch

import numpy as np
import osmnx as ox
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import selfreset as sr

SIDE = 4
BACKBONE = [*range(1, SIDE + 1), *range(2 * SIDE, SIDE * SIDE + 1, SIDE)]
DECIDING = ["highway", "access", "service", "oneway", "junction", "motorcar", "bicycle", "foot"]
TAGS = st.builds(
    lambda highway, rule, ban: {"highway": highway} | rule | ban,
    st.sampled_from(["residential", "primary", "footway", "cycleway", "motorway", "proposed"]),
    st.sampled_from(
        [{}, {"oneway": "no"}, {"oneway": "yes"}, {"oneway": "-1"}, {"junction": "roundabout"}]
    ),
    st.sampled_from(
        [{}, {}, {}, {"access": "private"}, {"motorcar": "no"}, {"bicycle": "no"}, {"foot": "no"}]
    ),
)


@st.composite
def towns(draw):
    """Walks on an uneven grid that share no segment, and a main road that is open to all."""
    cells = dict(enumerate(product(range(SIDE), repeat=2), start=1))
    elements = [
        {
            "type": "node",
            "id": n,
            "lat": 48 + (10 * r + n % 3) / 1e4,
            "lon": 11 + (10 * c + n % 2) / 1e4,
        }
        for n, (r, c) in cells.items()
    ]
    elements += [{"type": "node", "id": n, "lat": 47.999, "lon": 10.9 + n / 1e3} for n in (98, 99)]
    ways = [([98, *BACKBONE], {"highway": "primary"}), ([99, 1], {"highway": "primary"})]
    used = {frozenset(pair) for pair in pairwise(BACKBONE)}
    for _ in range(draw(st.integers(4, 10))):
        nodes = [draw(st.sampled_from(list(cells)))]
        for _ in range(draw(st.integers(1, 4))):
            r, c = cells[nodes[-1]]
            near = [n for n, (i, j) in cells.items() if abs(i - r) + abs(j - c) == 1]
            if free := [n for n in near if frozenset((n, nodes[-1])) not in used]:
                nodes.append(draw(st.sampled_from(free)))
                used.add(frozenset(nodes[-2:]))
        if len(nodes) > 1:
            ways.append((nodes, draw(TAGS)))
    return elements + [
        {"type": "way", "id": number, "nodes": nodes, "tags": tags}
        for number, (nodes, tags) in enumerate(ways, start=100)
    ]


def osmnx_graph(xml_file, all_oneway, differ):
    """``differ`` are the attributes whose change keeps a node; None keeps every node."""
    with patch.multiple(ox.settings, all_oneway=all_oneway, useful_tags_way=DECIDING):
        graph = ox.graph_from_xml(xml_file, simplify=False, retain_all=True)
    if differ is None:
        return graph
    return ox.simplify_graph(graph, edge_attrs_differ=differ, remove_rings=False)


def assert_same(streets, expected):
    assert streets.osm_id.tolist() == expected.osm_id.tolist()
    assert streets.ends.tolist() == expected.ends.tolist()
    np.testing.assert_allclose(streets.length, expected.length, atol=2e-6)


@pytest.mark.parametrize("ways", ["drive", "bike", "walk", "all"])
@settings(max_examples=6)
@given(
    elements=towns(),
    all_oneway=st.booleans(),
    differ=st.sampled_from([DECIDING, ["osmid"], None]),
    directed=st.booleans(),
)
def test_every_format_gives_the_same_junctions(
    tmp_path_factory, as_xml, as_pbf, ways, elements, all_oneway, differ, directed
):
    folder = tmp_path_factory.mktemp("town")
    (xml := folder / "town.osm").write_bytes(as_xml(elements))
    (folder / "town.pbf").write_bytes(as_pbf(xml.read_bytes()))
    graph = osmnx_graph(xml, all_oneway, differ)
    ox.save_graphml(graph if directed else ox.convert.to_undirected(graph), folder / "town.graphml")
    ox.save_graph_geopackage(graph, folder / "town.gpkg", directed=directed)
    expected = sr.load_streets(xml, ways=ways)
    for name in ("town.pbf", "town.graphml", "town.gpkg"):
        assert_same(sr.load_streets(folder / name, ways=ways), expected)


@pytest.fixture
def loop_town(osm_elements):
    """A loop street hangs from node 9, and a footway meets it halfway round. Way 100 runs back."""
    loop = {20: (50.010, 8.003), 21: (50.012, 8.004), 22: (50.010, 8.005)}
    nodes = [{"type": "node", "id": n, "lat": lat, "lon": lon} for n, (lat, lon) in loop.items()]
    osm_elements[-3]["tags"]["oneway"] = "-1"
    osm_elements[-1]["nodes"] = [8, 10, 21]
    street = {"type": "way", "id": 200, "nodes": [9, *loop, 9], "tags": {"highway": "tertiary"}}
    return [*nodes, *osm_elements, street]


@pytest.mark.parametrize("ways", ["drive", "walk"])
@pytest.mark.parametrize("all_oneway", [False, True])
def test_a_fully_simplified_graph_gives_the_same_junctions(
    loop_town, as_xml, save, tmp_path, ways, all_oneway
):
    xml = save(as_xml(loop_town), "town.osm")
    graph = ox.project_graph(osmnx_graph(xml, all_oneway, differ=[]))
    ox.save_graphml(graph, tmp_path / "town.graphml", gephi=True)
    ox.save_graph_geopackage(graph, tmp_path / "town.gpkg")
    expected = sr.load_streets(xml, ways=ways)
    assert (21 in expected.osm_id) == (ways == "walk")
    for name in ("town.graphml", "town.gpkg"):
        assert_same(sr.load_streets(tmp_path / name, ways=ways), expected)


def test_the_xml_that_osmnx_writes_gives_the_same_junctions(loop_town, as_xml, save, tmp_path):
    xml = save(as_xml(loop_town), "town.osm")
    with patch.object(ox.settings, "all_oneway", True):
        ox.save_graph_xml(osmnx_graph(xml, True, differ=None), tmp_path / "theirs.osm")
    assert_same(sr.load_streets(tmp_path / "theirs.osm"), sr.load_streets(xml))


@pytest.mark.filterwarnings("ignore:Make sure")
def test_xml_that_osmnx_cut_short_does_not_pass_for_whole(loop_town, as_xml, save, tmp_path):
    def resaved(elements):
        graph = osmnx_graph(save(as_xml(elements), "town.osm"), False, differ=None)
        ox.save_graph_xml(graph, tmp_path / "theirs.osm")
        return tmp_path / "theirs.osm"

    assert "some may be missing" in sr.load_streets(resaved(loop_town)).facts["notice"]
    loop_town[-1]["nodes"].pop()  # no longer a ring, it loses nodes that no other way has
    with pytest.raises(sr.InputError, match=r"without all_oneway.*as GraphML instead"):
        sr.load_streets(resaved(loop_town))


def test_xml_with_a_way_for_each_direction_gives_the_same_junctions(loop_town, as_xml, save):
    xml = save(as_xml(loop_town), "town.osm")
    edges = osmnx_graph(xml, False, differ=None).edges(data=True)
    elements = [each for each in loop_town if each["type"] == "node"]
    for number, (a, b, edge) in enumerate(edges):
        tags = {"highway": edge["highway"], "oneway": edge["oneway"], "access": "nan"}
        elements.append({"type": "way", "id": number, "nodes": [a, b], "tags": tags})
    old = as_xml(elements).replace(b'version="0.6"', b'version="1" generator="OSMnx"')
    assert_same(sr.load_streets(save(old)), sr.load_streets(xml))


def test_a_geopackage_that_holds_no_graph_is_refused(town, tmp_path):
    ox.graph_to_gdfs(town, nodes=False).to_file(tmp_path / "roads.gpkg")
    with pytest.raises(sr.InputError, match="has the layers roads, but streets need"):
        sr.load_streets(tmp_path / "roads.gpkg")
    (tmp_path / "cut.gpkg").write_bytes((tmp_path / "roads.gpkg").read_bytes()[:5000])
    with pytest.raises(sr.InputError, match="is truncated"):
        sr.load_streets(tmp_path / "cut.gpkg")
