import bz2
import gzip

import numpy as np
import osmium
import osmnx as ox
import pytest

import selfreset as sr


def _xml(elements):
    lines = ['<?xml version="1.0" encoding="UTF-8"?>', '<osm version="0.6">']
    for each in elements:
        if each["type"] == "node":
            lines.append(f'<node id="{each["id"]}" lat="{each["lat"]}" lon="{each["lon"]}"/>')
        else:
            lines += [f'<way id="{each["id"]}">', *(f'<nd ref="{n}"/>' for n in each["nodes"])]
            lines += [*(f'<tag k="{k}" v="{v}"/>' for k, v in each["tags"].items()), "</way>"]
    return "\n".join([*lines, "</osm>"]).encode()


def _pbf(xml, folder):
    with osmium.SimpleWriter(folder / "made.osm.pbf", overwrite=True) as writer:
        for each in osmium.FileProcessor(osmium.io.FileBuffer(xml, "osm")):
            writer.add(each)
    return (folder / "made.osm.pbf").read_bytes()


def test_raw_data_are_filtered_and_reduced_to_junctions(osm_elements, save):
    streets = sr.load_streets(save(_xml(osm_elements)))
    assert sorted(streets.osm_id) == [1, 3, 5, 6, 9]
    assert sorted(streets.osm_id[streets.strongly_connected]) == [3, 6, 9]
    assert "ways closed to cars: 1" in streets.facts["dropped"]
    assert streets.length[np.isfinite(streets.length)].max() == pytest.approx(0.445, abs=0.001)


def test_every_format_gives_the_same_network(osm_elements, save, tmp_path):
    xml = _xml(osm_elements)
    forms = [xml, gzip.compress(xml), bz2.compress(xml), _pbf(xml, tmp_path)]
    forms += [xml.decode().encode("utf-16"), _xml(osm_elements[::-1]), _xml(osm_elements * 2)]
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
def test_one_way_tags(osm_elements, save, tags, leaves_from):
    osm_elements[-3]["tags"] = {"highway": "residential"} | tags
    streets = sr.load_streets(save(_xml(osm_elements)))
    assert set(streets.osm_id[streets.ends[np.isfinite(streets.length)]]) & {1, 5} == leaves_from


@pytest.mark.parametrize(
    "tags", [{"access": "private"}, {"motorcar": "no"}, {"area": "yes"}, {"highway": "service"}]
)
def test_ways_closed_to_cars_are_left_out(osm_elements, save, tags):
    osm_elements[-3]["tags"] |= tags
    assert sorted(sr.load_streets(save(_xml(osm_elements))).osm_id) == [6, 9]


def test_a_way_cut_at_the_edge_is_not_joined_across_the_gap(osm_elements, save):
    streets = sr.load_streets(save(_xml([e for e in osm_elements if e["id"] != 4])))
    assert sorted(streets.osm_id) == [1, 3, 6, 9]
    assert "nodes beyond the file's edge: 1" in streets.facts["dropped"]


def test_damaged_raw_files_name_the_cause(osm_elements, save, tmp_path):
    xml = _xml(osm_elements)
    for content, cause in (
        (xml[:-40], "is truncated"),
        (_pbf(xml, tmp_path)[:-20], "is truncated"),
        (_xml(osm_elements[:-3]), "holds no drivable street"),
        (_xml(osm_elements[-3:]), "holds no drivable street"),
    ):
        with pytest.raises(sr.InputError, match=cause):
            sr.load_streets(save(content))


def test_osmnx_makes_the_same_streets_of_the_drivable_ways(osm_elements, save, tmp_path):
    graph = ox.graph_from_xml(save(_xml(osm_elements[:-1]), "drivable.osm"))
    ox.save_graphml(graph, tmp_path / "theirs.graphml")
    ours = sr.load_streets(save(_xml(osm_elements)))
    assert sr.load_streets(tmp_path / "theirs.graphml").checksum == ours.checksum
