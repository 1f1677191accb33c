import json
import unicodedata

import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Geod, Transformer

import selfreset as sr
from selfreset.streets.districts.area import find_district
from selfreset.streets.districts.files import open_districts, read_features
from selfreset.streets.districts.matching import choose, spellings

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


@pytest.mark.parametrize(
    ("file", "quarter", "longitudes", "name"),
    [
        ("ward-numbers", 2, [11.5], "WARD_NO 2"),
        ("ward-numbers", "WARD_NO=2", [11.5], "WARD_NO 2"),
        ("ward-numbers", "objectid = 2", [11.502], "OBJECTID 2"),
        ("names-in-id", "West", [11.5], "West"),
        ("collection", "West", [11.5, 11.501], "West"),
        ("collection", "East", [11.502], "East"),
        ("one-feature-a-line", "West", [11.5], "West"),
        ("names-in-tags", "West", [11.5], "West"),
        ("names-in-tags", "name=East", [11.502], "East"),
        ("names-in-tags", 8, [11.502], "East"),
        ("gbk", "西区", [11.5], "西区"),
        ("korean", "서구", [11.5], "서구"),
    ],
)
def test_what_portals_publish_is_matched(inputs, file, quarter, longitudes, name):
    districts = inputs / f"{file}.geojson"
    streets = sr.load_streets(inputs / "line.graphml", districts=districts, quarter=quarter)
    assert streets.longitude[streets.in_quarter].tolist() == longitudes
    assert streets.facts["quarter"] == name


@pytest.mark.parametrize(
    ("file", "quarter", "said"),
    [
        ("ward-numbers", "2", "taken as 'WARD_NO=2', not as 'OBJECTID=2'"),
        ("ward-numbers", "North", "The 2 outlines with ZONE_NAME=North are joined"),
        ("gbk", "西区", "read as gb18030"),
    ],
)
def test_what_is_assumed_of_a_quarter_is_said(inputs, file, quarter, said):
    assert said in find_district(inputs / f"{file}.geojson", quarter, 1).notice


@pytest.mark.parametrize(
    ("file", "quarter", "cause"),
    [
        ("names-in-id", "Nowhere", "no district 'Nowhere'; it has 'West', 'East'"),
        ("ward-numbers", "WARD=2", "no property 'WARD'; it has 'WARD_NO'"),
        ("ward-numbers", "WARD_NO=9", "no district '9' under WARD_NO; it has '2', '1'"),
        ("gbk", "Nowhere", "save it as UTF-8"),
    ],
)
def test_a_quarter_that_the_file_lacks_is_refused(inputs, file, quarter, cause):
    with pytest.raises(sr.InputError, match=cause):
        find_district(inputs / f"{file}.geojson", quarter, 1)


def with_properties(districts, **columns):
    for index, feature in enumerate(districts["features"]):
        feature["properties"] = {key: values[index] for key, values in columns.items()}
    return districts


def test_of_two_equal_properties_the_user_must_choose(quarter_of, districts):
    districts = with_properties(districts, old=[1, 2, 3], new=[2, 1, 3])
    with pytest.raises(sr.InputError, match="name one as 'old=1' or 'new=1'"):
        quarter_of(districts, 1)
    assert quarter_of(districts, "new=1") == HIGH_STREET


def test_a_shared_property_joins_districts_only_by_name(quarter_of, districts):
    districts = with_properties(districts, name="abc", zone=["x", "x", "y"])
    assert quarter_of(districts, "zone=x") == HIGH_STREET | {0}


@pytest.mark.parametrize(
    "names",
    [("11", "1.1"), ("1", "-1"), ("Sud", "Süd"), ("कमल", "कोमल"), ("カワ", "ガワ"), ("a", "a=b")],
)
def test_near_names_stay_apart(quarter_of, districts, names):
    districts = with_properties(districts, name=[*names, "other"])
    assert [quarter_of(districts, name) for name in names] == [{0}, HIGH_STREET]


def test_outlines_with_no_names_are_not_joined_under_any(quarter_of, districts):
    with pytest.raises(sr.InputError, match="its 3 outlines have no names"):
        quarter_of(with_properties(districts), "Nowhere")


def test_every_ward_of_two_indian_cities_can_be_chosen(awkward_dir):
    for name, key, wards in ("Jaipur_Wards", "WARD_NO", 77), ("KCH_wards", "Ward_No", 71):
        features = read_features(open_districts(awkward_dir / f"{name}.geojson", 9), None)
        for ward in map(str, range(1, wards + 1)):
            for quarter in ward, f"{key}={ward}":
                [chosen] = choose(features, quarter).features
                assert int(chosen.properties[key]) == int(ward)
    ward = find_district(awkward_dir / "Jaipur_Wards.geojson", "41", 9).area
    square_metres, _ = Geod(ellps="WGS84").geometry_area_perimeter(ward)
    assert abs(square_metres) / 1e6 == pytest.approx(1.33, abs=0.005)
