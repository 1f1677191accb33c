import gzip
import json
import sqlite3
import zipfile
from contextlib import closing

import geopandas as gpd
import numpy as np
import pyogrio
import pytest
import shapely

import selfreset as sr
from selfreset.streets.districts.area import find_district

DRIVERS = {"gpkg": "GPKG", "shp": "ESRI Shapefile", "kml": "LIBKML", "geojsons": "GeoJSONSeq"}


@pytest.fixture
def frame(districts):
    return gpd.GeoDataFrame.from_features(districts, crs=4326)


@pytest.fixture
def assert_found(frame):
    def check(path, quarter="Höhe Straße", name="Höhe Straße"):
        district = find_district(path, quarter, 1)
        assert district.name == name
        assert shapely.hausdorff_distance(district.area, frame.geometry[1]) < 1e-7
        return district.notice

    return check


def zipped(folder, pattern):
    with zipfile.ZipFile(path := folder / "download", "w", zipfile.ZIP_DEFLATED) as archive:
        for file in sorted(folder.glob(pattern)):
            archive.write(file, f"data/{file.name}")
            archive.writestr(f"__MACOSX/data/._{file.name}", b"\0\5\26\7")
    return path


@pytest.mark.parametrize(
    ("suffix", "crs"), [("gpkg", 25832), ("shp", 25832), ("kml", 4326), ("geojsons", 4326)]
)
def test_every_format_gives_the_same_area(frame, assert_found, tmp_path, save, suffix, crs):
    frame.to_crs(crs).to_file(path := tmp_path / f"wards.{suffix}", driver=DRIVERS[suffix])
    assert assert_found(path) == ""
    assert_found(path, "2")
    if suffix != "shp":
        assert_found(save(gzip.compress(path.read_bytes()), "no telling! name"))
    if suffix != "geojsons":
        assert_found(zipped(tmp_path, "wards.*"))


def test_an_edit_that_a_gis_still_holds_beside_a_geopackage_counts(frame, assert_found, tmp_path):
    frame.to_file(path := tmp_path / "wards.gpkg", SPATIAL_INDEX="NO")
    with closing(sqlite3.connect(path, isolation_level=None)) as gis:
        gis.execute("PRAGMA journal_mode = WAL")
        gis.execute("UPDATE wards SET name = 'Mill End' WHERE number = 2")
        assert b"Mill End" not in path.read_bytes()
        assert_found(path, "Mill End", "Mill End")
        assert_found(zipped(tmp_path, "wards.*"), "Mill End", "Mill End")


def test_an_impossible_date_in_another_column_does_no_harm(frame, assert_found, tmp_path):
    columns = [frame["name"].to_numpy(object), np.full(3, np.datetime64("2020-11-22"))]
    for part, name in (("wards.dbf", "wards.shp"), ("wards.gpkg", "wards.gpkg")):
        pyogrio.raw.write(
            tmp_path / name, shapely.to_wkb(frame.geometry), columns, ["name", "founded"],
            geometry_type="Polygon", crs="EPSG:4326",
        )  # fmt: skip
        whole = (tmp_path / part).read_bytes()
        broken = whole.replace(b"20201122", b"20201322").replace(b"2020-11-22", b"2020-02-31")
        assert broken != whole
        (tmp_path / part).write_bytes(broken)
        assert_found(tmp_path / name)


@pytest.mark.parametrize(
    ("cut", "whole"),
    [
        ({"exceededTransferLimit": True}, {"exceededTransferLimit": False}),
        ({"properties": {"exceededTransferLimit": True}}, {"properties": {}}),
        ({"numberMatched": 4}, {"numberMatched": 3}),
        ({"totalFeatures": 4}, {"totalFeatures": "unknown"}),
    ],
)
def test_one_page_of_a_servers_answer_is_refused(districts, assert_found, save, cut, whole):
    assert_found(save(districts | whole))
    with pytest.raises(sr.InputError, match="only one page"):
        assert_found(save(districts | cut))


def test_topojson(districts, assert_found, save):
    arcs = [feature["geometry"]["coordinates"][0] for feature in districts["features"]]
    geometries = [
        {"type": "Polygon", "arcs": [[index]], "properties": feature["properties"]}
        for index, feature in enumerate(districts["features"])
    ]
    wards = {"type": "GeometryCollection", "geometries": geometries}
    assert_found(save({"arcs": arcs, "objects": {"wards": wards}, "type": "Topology"}))


def test_the_json_of_arcgis(districts, assert_found, save):
    features = [
        {"attributes": each["properties"], "geometry": {"rings": each["geometry"]["coordinates"]}}
        for each in districts["features"]
    ]
    head = {"geometryType": "esriGeometryPolygon", "spatialReference": {"wkid": 4326}}
    fields = [{"name": "name", "type": "esriFieldTypeString"}]
    assert_found(save(head | {"fields": fields, "features": features}))


def test_kml_with_a_table_for_its_description(frame, assert_found, save):
    ring = " ".join(f"{x},{y},0" for x, y in frame.geometry[1].exterior.coords)
    outline = f"<outerBoundaryIs><LinearRing><coordinates>{ring}</coordinates></LinearRing>"
    kml = f"""<?xml version="1.0" encoding="ISO-8859-1"?>
        <kml xmlns="http://www.opengis.net/kml/2.2"><Document><Placemark><name>Höhe Straße</name>
        <description><![CDATA[<table><tr><td>WARD</td> <td>7</td></tr></table>]]></description>
        <MultiGeometry><Point><coordinates>8,50</coordinates></Point>
        <Polygon>{outline}</outerBoundaryIs></Polygon></MultiGeometry></Placemark></Document></kml>"""
    path = save(kml.encode("latin-1"))
    assert assert_found(path, "WARD=7") == ""
    with pytest.raises(sr.InputError, match="no district '0'"):  # KML's own switches name nothing
        find_district(path, "0", 1)


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("西区", "gbk"), ("表町", "cp932"), ("Центр", "cp1251"), ("Łódź", "cp1250"), ("Süd", "utf-8")],
)
def test_a_name_shows_the_code_page(frame, assert_found, tmp_path, save, name, encoding):
    frame["name"] = ["a", name, "b"]
    assert_found(save(frame.to_json(ensure_ascii=False).encode(encoding)), name, name)
    frame.to_file(path := tmp_path / "wards.shp", encoding=encoding.upper())
    assert assert_found(path, name, name) == ""
    path.with_suffix(".cpg").unlink()
    assert ("not in UTF-8" in assert_found(path, name, name)) == (encoding != "utf-8")


def test_a_name_in_two_layers_needs_its_layer(frame, assert_found, tmp_path):
    frame.to_file(path := tmp_path / "city.gpkg", layer="wards")
    frame.set_geometry(frame.translate(1)).to_file(path, layer="parishes")
    with pytest.raises(sr.InputError, match=r"'wards\.name=Wald' or 'parishes\.name=Wald'"):
        find_district(path, "Wald", 1)
    assert_found(path, "wards.name=Höhe Straße")


def test_a_district_with_no_outline_is_named(frame, assert_found, tmp_path):
    frame.loc[[0, 2], "geometry"] = None
    frame.loc[0, "name"] = "Höhe Straße"
    frame.to_file(path := tmp_path / "city.gpkg")
    assert "no outline are left out: 1" in assert_found(path)
    with pytest.raises(sr.InputError, match="the outline of 'Wald' is missing"):
        find_district(path, "Wald", 1)


def test_closed_lines_are_outlines(frame, assert_found, save):
    lines = frame.set_geometry(frame.boundary).to_json()
    assert "closed lines" in assert_found(save(lines))


def test_a_numeric_id_and_an_old_crs_member(frame, assert_found, save):
    document = json.loads(frame.drop(columns="number").to_crs(3857).to_json())
    document["crs"] = {"type": "EPSG", "properties": {"code": 3857}}
    for number, feature in enumerate(document["features"], start=40):
        feature["id"] = number
    assert "'id=41'" in assert_found(save(document), "41")


def test_damaged_files_name_the_cause(frame, tmp_path, save):
    frame.to_file(shapefile := tmp_path / "wards.shp")
    archive = zipped(tmp_path, "wards.*").read_bytes()
    shapefile.with_suffix(".dbf").unlink()
    save(b" " * 2**21, "large.geojson")
    for path, cause in (
        (shapefile, "shapefile without its .dbf"),
        (shapefile.with_suffix(".shx"), "name the file that ends in .shp"),
        (save(archive[:-50], "cut.zip"), "ZIP archive that is truncated"),
        (save(zipped(tmp_path, "*.prj").read_bytes(), "other.zip"), "holds none of GeoJSON"),
        (zipped(tmp_path, "large.*"), "too large"),
        (save("<kml><Document><Placemark>", "cut.kml"), "is truncated"),
        (save("<html>Not found</html>"), "is not GeoJSON, TopoJSON, KML"),
    ):
        with pytest.raises(sr.InputError, match=cause):
            find_district(path, "Wald", 1)
