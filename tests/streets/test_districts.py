import json
import unicodedata

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Transformer

import selfreset as sr
from selfreset.streets.districts import spellings

HIGH_STREET = {11, 12, 13, 21, 22, 23, 31, 32, 33}


@pytest.fixture
def quarter_of(town, save):
    def junctions(districts, quarter):
        files = {"path": save(town), "districts": save(districts, "districts.geojson")}
        streets = sr.load_streets(**files, quarter=quarter)
        return set(streets.osm_id[streets.in_quarter])

    return junctions


@pytest.mark.parametrize(
    "name",
    [
        "Höhe Straße",
        "HOHE-STRASSE",
        " hoehe  strasse",
        unicodedata.normalize("NFD", "höhestraße"),
        2,
        "02",
    ],
)
def test_a_name_matches_whatever_its_case_accents_or_spaces(quarter_of, districts, name):
    assert quarter_of(districts, name) == HIGH_STREET


@given(st.text("abcöÄéñß -", min_size=1).filter(lambda name: name.strip(" -")))
def test_case_spacing_and_normal_form_never_matter(name):
    other = unicodedata.normalize("NFD", f" {name.upper().replace('-', ' ')} ")
    assert spellings(other) == spellings(name)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_any_encoding(quarter_of, districts, encoding):
    text = json.dumps(districts, ensure_ascii=False)
    assert quarter_of(text.encode(encoding), "Süd-West") == {0}


def test_the_name_may_be_in_any_property(quarter_of, districts):
    for feature in districts["features"]:
        feature["properties"] = {"CITY": "Town", "BEZIRK": feature["properties"]["name"]}
    assert quarter_of(districts, "süd west") == {0}


def test_a_property_that_districts_share_names_none(quarter_of, districts):
    for feature in districts["features"]:
        feature["properties"]["city"] = "Town"
    with pytest.raises(sr.InputError, match="fits several districts"):
        quarter_of(districts, "Town")


def test_parts_of_one_name_are_joined(quarter_of, districts):
    districts["features"][0]["properties"]["name"] = "Höhe Straße"
    assert quarter_of(districts, "Höhe Straße") == HIGH_STREET | {0}


def test_a_lone_outline_needs_no_name(quarter_of, districts, area):
    assert quarter_of(districts["features"][1], None) == HIGH_STREET
    assert quarter_of(area(1, 3), "any name") == HIGH_STREET


def test_projected_districts(quarter_of, districts):
    project = Transformer.from_crs(4326, 25832, always_xy=True).transform
    for feature in districts["features"]:
        area = shapely.geometry.shape(feature["geometry"])
        feature["geometry"] = shapely.transform(area, project, interleaved=False).__geo_interface__
    with pytest.raises(sr.InputError, match="are not degrees"):
        quarter_of(districts, "Höhe Straße")
    districts["crs"] = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::25832"}}
    assert quarter_of(districts, "Höhe Straße") == HIGH_STREET


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("Hohe Strase", "no district 'Hohe Strase'; near ones are 'Höhe Straße'$"),
        ("West", "near ones are 'Süd-West'"),
        ("Xyz", "it has 'Süd-West', 'Höhe Straße', 'Wald'"),
        ("Wald", "the quarter 'Wald' holds no junction"),
        (None, "holds several districts"),
    ],
)
def test_a_bad_quarter_names_the_cause(quarter_of, districts, name, cause):
    with pytest.raises(sr.InputError, match=cause):
        quarter_of(districts, name)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"type": "FeatureCollection", "feat', "is truncated"),
        ("[1, 2]", "holds no GeoJSON Polygon"),
        ('{"type": "Point", "coordinates": [8, 50]}', "holds no GeoJSON Polygon"),
        ('{"type": "Polygon", "coordinates": [[1, 2]]}', "is damaged"),
        ('{"type": "Polygon", "coordinates": [[[49,7],[51,7],[51,9],[49,9]]]}', "longitude first"),
    ],
)
def test_a_bad_districts_file_names_the_cause(quarter_of, content, cause):
    with pytest.raises(sr.InputError, match=f"districts.geojson: .*{cause}"):
        quarter_of(content, "Wald")


def test_a_quarter_needs_districts(town, save):
    with pytest.raises(sr.InputError, match="needs a districts file"):
        sr.load_streets(save(town), quarter="Wald")
