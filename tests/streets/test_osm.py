import bz2
import gzip

import numpy as np
import osmnx as ox
import pytest

import selfreset as sr


def test_raw_data_are_filtered_and_reduced_to_junctions(osm_elements, as_xml, save):
    streets = sr.load_streets(save(as_xml(osm_elements)))
    assert sorted(streets.osm_id) == [1, 3, 5, 6, 9]
    assert sorted(streets.osm_id[streets.strongly_connected]) == [3, 6, 9]
    assert "ways closed to cars: 1" in streets.facts["dropped"]
    assert streets.length[np.isfinite(streets.length)].max() == pytest.approx(0.445, abs=0.001)


def test_every_format_gives_the_same_network(osm_elements, as_xml, as_pbf, save):
    xml = as_xml(osm_elements)
    forms = [xml, gzip.compress(xml), bz2.compress(xml), as_pbf(xml)]
    forms += [xml.decode().encode("utf-16"), as_xml(osm_elements[::-1]), as_xml(osm_elements * 2)]
    assert len({sr.load_streets(save(form)).checksum for form in forms}) == 1


@pytest.mark.parametrize(
    ("tags", "leaves_from"),
    [
        ({"oneway": "yes"}, {1}),
        ({"oneway": "-1"}, {5}),
        ({"junction": "roundabout"}, {1}),
        ({}, {1, 5}),
    ],
)
def test_one_way_tags(osm_elements, as_xml, save, tags, leaves_from):
    osm_elements[-3]["tags"] = {"highway": "residential"} | tags
    streets = sr.load_streets(save(as_xml(osm_elements)))
    assert set(streets.osm_id[streets.ends[np.isfinite(streets.length)]]) & {1, 5} == leaves_from


@pytest.mark.parametrize(
    "tags", [{"access": "private"}, {"motorcar": "no"}, {"area": "yes"}, {"highway": "service"}]
)
def test_ways_closed_to_cars_are_left_out(osm_elements, as_xml, save, tags):
    osm_elements[-3]["tags"] |= tags
    assert sorted(sr.load_streets(save(as_xml(osm_elements))).osm_id) == [6, 9]


def test_a_way_cut_at_the_edge_is_not_joined_across_the_gap(osm_elements, as_xml, save):
    streets = sr.load_streets(save(as_xml([e for e in osm_elements if e["id"] != 4])))
    assert sorted(streets.osm_id) == [1, 3, 6, 9]
    assert "nodes beyond the file's edge: 1" in streets.facts["dropped"]


def test_damaged_raw_files_name_the_cause(osm_elements, as_xml, as_pbf, save):
    xml = as_xml(osm_elements)
    for content, cause in (
        (xml[:-40], "is truncated"),
        (as_pbf(xml)[:-20], "is truncated"),
        (as_xml(osm_elements[:-3]), "holds no drivable street"),
        (as_xml(osm_elements[-3:]), "holds no drivable street"),
    ):
        with pytest.raises(sr.InputError, match=cause):
            sr.load_streets(save(content))


def test_osmnx_makes_the_same_streets_of_the_drivable_ways(osm_elements, as_xml, save, tmp_path):
    graph = ox.graph_from_xml(save(as_xml(osm_elements[:-1]), "drivable.osm"))
    ox.save_graphml(graph, tmp_path / "theirs.graphml")
    ours = sr.load_streets(save(as_xml(osm_elements)))
    assert sr.load_streets(tmp_path / "theirs.graphml").checksum == ours.checksum


@pytest.mark.parametrize("name", ["deleted", "version1", "offset", "center"])
def test_what_editors_and_servers_write_is_read(inputs, name):
    streets = sr.load_streets(inputs / f"{name}.osm")
    assert (streets.n_junctions, streets.n_streets) == (2, 1)
    assert streets.length.min() == pytest.approx(0.074, abs=0.001)
    assert ("deleted ways: 1" in streets.facts["dropped"]) == (name == "deleted")


@pytest.mark.parametrize(
    ("old", "new", "junctions"),
    [
        ('action="delete"', 'visible="false"', [1, 2]),
        ('action="delete"', 'action="modify"', [1, 3]),
        ('<way id="2" action="delete">', '<way id="1" version="2">', [2, 3]),
        ('<way id="1">', '<way id="1"><nd ref="3"/></way><way id="1">', [1, 2]),
        (
            '<way id="1">',
            '<way id="1"><bounds minlat="48"/><nd ref="-7" lat="48" lon="11"/>',
            [-7, 2],
        ),
        ("</osm>", '<note>ODbL</note><meta osm_base="2020"/><count id="0"/></osm>', [1, 2]),
        ('lon="11.5"', 'lon="1.15e1" uid="nan" version="1.0" changeset=""', [1, 2]),
    ],
    ids=["invisible", "modified", "history", "skeleton", "out geom", "Overpass", "pandas"],
)
def test_the_present_state_of_the_map_is_read(inputs, save, old, new, junctions):
    text = (inputs / "deleted.osm").read_text().replace(old, new)
    assert sorted(sr.load_streets(save(text)).osm_id) == junctions


def test_a_deleted_node_ends_its_way(osm_elements, as_xml, save):
    xml = as_xml(osm_elements).replace(b'<node id="4"', b'<node id="4" action="delete"')
    assert sorted(sr.load_streets(save(xml)).osm_id) == [1, 3, 6, 9]


def test_a_way_deleted_in_the_history_of_a_pbf_file_is_dropped(osm_elements, as_xml, as_pbf, save):
    deletion = b'<way id="100" version="2" visible="false"/></osm>'
    history = as_pbf(as_xml(osm_elements).replace(b"</osm>", deletion), ".osh.pbf")
    assert sorted(sr.load_streets(save(history)).osm_id) == [6, 9]


def test_half_an_answer_is_refused_but_a_harmless_remark_is_passed_on(inputs, save):
    with pytest.raises(sr.InputError, match=r"part of an answer.*Query timed out in .print. at"):
        sr.load_streets(inputs / "timeout.osm")
    text = (inputs / "center.osm").read_text()
    remarked = text.replace("</osm>", "<remark>runtime remark: Timeout is 180</remark></osm>")
    assert "Timeout is 180" in sr.load_streets(save(remarked)).facts["notice"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('lat="48.1" lon="11.5"', 'lat="5330000" lon="686000"', "node 1 .* not degrees"),
        ('lon="11.5"', 'lon="11,5"', "node 1 has lon='11,5'"),
        ('<nd ref="1"/>', '<nd ref="a"/>', "ref='a'"),
        ('<nd ref="1"/><nd ref="2"/>', "", "with its nodes; an Overpass query must ask"),
        ("residential", "steps", "choose other ways"),
    ],
)
def test_unusable_raw_data_name_the_cause(inputs, save, old, new, cause):
    with pytest.raises(sr.InputError, match=cause):
        sr.load_streets(save((inputs / "center.osm").read_text().replace(old, new)))


def test_xml_from_an_old_osmnx_loads(awkward_dir):
    streets = sr.load_streets(awkward_dir / "techdrive.osm")
    assert streets.n_junctions > 600 and streets.strongly_connected.mean() > 0.95
