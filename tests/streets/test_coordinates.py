import networkx as nx
import osmnx as ox
import pytest

import selfreset as sr


def total_km(streets):
    return streets.length.min(axis=1).sum()


@pytest.fixture
def measured(town):
    """The town with true lengths and no CRS."""
    town = ox.distance.add_edge_lengths(town)
    town.graph["crs"] = ""
    return town


def test_local_kilometres_are_not_degrees(inputs):
    streets = sr.load_streets(inputs / "kilometres.graphml")
    assert total_km(streets) == pytest.approx(0.2, abs=1e-4)
    assert "kilometres on a plane" in streets.facts["notice"]
    with pytest.raises(sr.InputError, match="only local coordinates"):
        sr.load_streets(inputs / "kilometres.graphml", districts=inputs / "korean.geojson")


@pytest.mark.parametrize(
    ("step", "origin", "crs", "unit"),
    [
        (30, 0, "", "metres"),
        (30, 680_000, "", "metres"),
        (30, 0, "epsg:4326", "metres"),
        (30 / 0.3048, 0, "", "feet"),
    ],
)
def test_the_lengths_give_the_unit_of_a_plane(save, step, origin, crs, unit):
    graph = nx.path_graph(4, nx.Graph(crs=crs))
    graph.graph["crs"] = crs
    nx.set_node_attributes(graph, {n: {"x": origin + n * step / 2, "y": 0.0} for n in graph})
    nx.set_edge_attributes(graph, 15.0, "length")
    streets = sr.load_streets(save(graph))
    assert abs(streets.position[-1] - streets.position[0]).max() == pytest.approx(0.045, abs=1e-4)
    assert f"are {unit} on a plane" in streets.facts["notice"]


@pytest.mark.parametrize("names", [("Longitude", "Latitude"), ("LON", "LAT"), ("lng", "lat")])
def test_longitude_and_latitude_overrule_a_drawing(inputs, save, names):
    text = (inputs / "layout.graphml").read_text()
    text = text.replace("Longitude", names[0]).replace("Latitude", names[1])
    assert total_km(sr.load_streets(save(text))) == pytest.approx(0.149, abs=0.001)


def test_exchanged_coordinates_are_found_out(measured, save):
    expected = sr.load_streets(save(measured))
    assert expected.facts["notice"] == ""
    for node in measured.nodes.values():
        node.update(x=node["y"], y=node["x"])
    streets = sr.load_streets(save(measured))
    assert streets.checksum == expected.checksum and "exchanged" in streets.facts["notice"]


def test_lengths_in_kilometres_are_found_out(measured, save):
    expected = total_km(sr.load_streets(save(measured)))
    for edge in measured.edges.values():
        edge["length"] *= 1.1 / 1000
    streets = sr.load_streets(save(measured))
    assert total_km(streets) == pytest.approx(1.1 * expected, rel=0.005)
    assert "read as kilometres" in streets.facts["notice"]


@pytest.mark.parametrize(
    ("length", "said"),
    [
        (0.002, "lengths are in degrees"),
        (100.0, "lengthened to it: 52"),
        (600.0, "times the distance between their ends"),
        ("", "no length are taken as straight"),
    ],
)
def test_doubtful_lengths_are_said(town, save, length, said):
    nx.set_edge_attributes(town, length, "length")
    assert said in sr.load_streets(save(town)).facts["notice"]


def test_coordinates_that_fit_nothing_are_refused(inputs, save):
    text = (inputs / "kilometres.graphml").read_text().replace(">100<", ">50<")
    with pytest.raises(sr.InputError, match=r"do not fit its lengths: .* 50, .* 11,132 m apart"):
        sr.load_streets(save(text))
    drawing = (inputs / "layout.graphml").read_text().replace("itude", "")
    with pytest.raises(sr.InputError, match="x and y are hardly degrees"):
        sr.load_streets(save(drawing.replace('"Lat"', '"b"')))


def test_degrees_that_cannot_be_checked_are_said(inputs):
    assert "taken as degrees" in sr.load_streets(inputs / "line.graphml").facts["notice"]
