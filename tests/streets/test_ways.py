import re
import sys

import networkx as nx
import numpy as np
import osmnx as ox
import pytest

import selfreset as sr
from selfreset.cli.main import main
from selfreset.parameters.city import City
from selfreset.streets.prepare import prepare_city
from selfreset.streets.read.ways import is_open


@pytest.mark.parametrize("ways", ["drive", "bike", "walk", "all"])
def test_a_file_is_filtered_as_osmnx_filters_a_download(ways):
    def rules(kind):
        return re.findall(r'\["([^"]+)"!~"([^"]+)"\]', ox._overpass._get_network_filter(kind))

    if tuple(map(int, ox.__version__.split(".")[:2])) < (2, 1):
        pytest.skip("the filters are those of OSMnx 2.1")
    for key, pattern in (rule for kind in ("drive", "bike", "walk") for rule in rules(kind)):
        for value in pattern.split("|"):
            tags = {"highway": "residential", key: value}
            closed = any(re.search(words, tags.get(k, "")) for k, words in rules(ways))
            assert is_open(tags, ways) != closed, tags


def test_a_stair_is_counted_and_left_out_on_request(inputs):
    saved = sr.load_streets(inputs / "steps.graphml")
    assert saved.n_junctions == 3
    assert "ways closed to cars: 1 (such as steps)" in saved.facts["notice"]
    driven = sr.load_streets(inputs / "steps.graphml", ways="drive")
    assert (driven.n_junctions, driven.n_streets) == (2, 1)
    assert driven.facts["dropped"] == "dropped ways closed to cars: 1"
    walked = sr.load_streets(inputs / "steps.graphml", ways="walk")
    assert walked.length.min() == pytest.approx(0.149, abs=0.001)


def test_walkers_ignore_one_way_rules(osm_elements, as_xml, save):
    path = save(as_xml(osm_elements))
    assert np.isinf(sr.load_streets(path, ways="bike").length).any()
    assert np.isfinite(sr.load_streets(path, ways="walk").length).all()


@pytest.mark.parametrize(
    ("old", "new", "ways", "said"),
    [
        (">steps<", ">['steps', 'residential']<", "drive", "are dropped whole: 1"),
        (">steps<", ">steps<", "bike", "has no bicycle tags"),
        (">steps<", ">primary<", "walk", "holds only streets for cars"),
        ('attr.name="highway"', 'attr.name="colour"', "drive", "no highway tags"),
    ],
)
def test_what_a_file_cannot_tell_is_said(inputs, save, old, new, ways, said):
    text = (inputs / "steps.graphml").read_text().replace(old, new)
    assert said in sr.load_streets(save(text), ways=ways).facts["notice"]


def test_ways_that_leave_nothing_or_are_unknown_are_refused(inputs, save):
    stairs = save((inputs / "steps.graphml").read_text().replace("residential", "steps"))
    with pytest.raises(sr.InputError, match="only ways closed to cars; choose other ways"):
        sr.load_streets(stairs, ways="drive")
    with pytest.raises(sr.InputError, match="ways: must be 'drive', 'bike', 'walk' or 'all'"):
        sr.load_streets(stairs, ways="car")


def test_a_city_has_its_ways_and_keeps_the_notices(inputs):
    files = {"network": inputs / "steps.graphml", "districts": inputs / "ward-numbers.geojson"}
    city = {key: str(path) for key, path in files.items()} | {"quarter": 2}
    saved, driven = prepare_city(City(**city)), prepare_city(City(**city, ways="drive"))
    assert "closed to cars: 1" in saved.notice and "WARD_NO=2" in saved.quarter_notice
    assert driven.sizes["junction"] == 2 and "closed to cars: 1" in driven.dropped


@pytest.mark.parametrize(
    ("flags", "said"), [([], "as saved, with its ways"), (["--ways", "drive"], "dropped ways")]
)
def test_the_command_has_ways_and_prints_the_notices(
    inputs, tmp_path, monkeypatch, capsys, flags, said
):
    files = ["--streets", str(inputs / "steps.graphml"), "-o", str(tmp_path / "ride.nc")]
    rides = ["--rides", "20", "--steps", "3"]
    monkeypatch.setattr(sys, "argv", ["selfreset", "ride", *rides, *files, *flags])
    with pytest.raises(SystemExit) as stop:
        main()
    printed = capsys.readouterr().out
    assert not stop.value.code and f"{said} closed to cars: 1" in printed
    assert "This city is too small" in printed


def test_streets_stored_once_are_two_way(inputs):
    streets = sr.load_streets(inputs / "stored-once.graphml")
    assert streets.strongly_connected.tolist() == [True] * 4
    assert "stores once are opened both ways: 4" in streets.facts["notice"]


@pytest.mark.parametrize(
    ("version", "tags", "leaves_from"),
    [
        ("2.1.0", {}, {"2", "4"}),
        ("2.1.0", {"oneway": "reversible"}, {"2", "4"}),
        ("2.1.0", {"oneway": "yes"}, {"2"}),
        ("2.1.0", {"oneway": "['no', 'yes']", "osmid": "[1, 2]"}, {"2"}),
        ("2.1.0", {"junction": "roundabout"}, {"2"}),
        ("2.1.0", {"oneway": "-1"}, {"2"}),
        ("0.15.1", {"oneway": "-1"}, {"4"}),
    ],
)
def test_a_street_stored_once_follows_its_tags(inputs, save, version, tags, leaves_from):
    graph = nx.read_graphml(inputs / "stored-once.graphml")
    graph.graph["created_with"] = f"OSMnx {version}"
    graph.edges["2", "4"].clear()
    graph.edges["2", "4"].update(tags)
    streets = sr.load_streets(save(graph))
    ids = streets.osm_id[streets.ends]
    street = (ids == 4).any(axis=1)
    assert set(map(str, ids[street][np.isfinite(streets.length[street])])) == leaves_from
    assert ("one-way throughout: 1" in streets.facts["notice"]) == ("osmid" in tags)


def test_a_directed_graph_from_elsewhere_keeps_its_directions(inputs, save):
    text = (inputs / "line.graphml").read_text().replace("undirected", "directed")
    assert np.isinf(sr.load_streets(save(text)).length).sum() == 2


def test_osmnx_s_default_network(awkward_dir):
    saved = sr.load_streets(awkward_dir / "all-ways.graphml.gz")
    assert saved.n_junctions == 1567 and "such as footway" in saved.facts["notice"]
    assert (
        100 < sr.load_streets(awkward_dir / "all-ways.graphml.gz", ways="drive").n_junctions <= 447
    )
