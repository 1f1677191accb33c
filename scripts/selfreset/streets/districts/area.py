"""Finds a quarter's area in a file of districts."""

import unicodedata
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import shapely

from selfreset.errors import InputError
from selfreset.streets.districts.files import Feature, Files, open_districts, read_features
from selfreset.streets.districts.matching import Choice, choose
from selfreset.streets.read.crs import to_degrees

# What portals use besides Unicode. A file does not say which, but the quarter's name shows it.
_CODE_PAGES = (
    *("cp1252", "gb18030", "cp950", "cp932", "euc_jp", "cp949", "cp874"),
    *("cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp1258"),
    *("iso8859_2", "koi8_r", "cp850", "cp852", "cp866", "mac_roman"),
)


class District(NamedTuple):
    name: str  # as the file spells it
    area: shapely.Geometry  # in longitude and latitude
    notice: str


def find_district(path: Path, quarter: str | None, largest_mib: float) -> District:
    data_sets = open_districts(path, largest_mib)
    try:
        name, features, notes = _choose_area(read_features(data_sets, None), quarter)
    except UnicodeError:
        name, features, notes = _in_a_code_page(data_sets, quarter)
    if damage := next((feature.damage for feature in features if feature.damage), None):
        raise InputError(f"the outline of {name!r} is damaged ({damage})")
    parts = [
        shapely.transform(feature.geometry, partial(to_degrees, crs=feature.crs))
        for feature in features
        if feature.geometry
    ]
    if not parts:
        raise InputError(f"the outline of {name!r} is missing or damaged")
    if absent := len(features) - len(parts):
        notes.append(f"Parts of the quarter that have no outline are left out: {absent}.")
    area = shapely.union_all(shapely.make_valid(parts, method="structure", keep_collapsed=False))
    return District(unicodedata.normalize("NFC", name), area, " ".join(notes))


def _in_a_code_page(data_sets: dict[str, Files], quarter: str | None) -> Choice:
    unreadable, unmatched = [], []
    for code_page in _CODE_PAGES:
        try:
            features = read_features(data_sets, code_page)
        except UnicodeError:
            continue
        except InputError as refusal:  # half of a Japanese letter can look like a backslash
            unreadable.append(refusal)
            continue
        try:
            name, features, notes = _choose_area(features, quarter)
        except InputError as refusal:
            unmatched.append(refusal)
            continue
        if quarter and quarter.isascii() and 2 * sum(map(str.isascii, name)) < len(name):
            # This name reads the same in any code page, so it cannot show whether the file's names
            # are garbled.
            name = quarter
        note = f"The districts file is not in UTF-8, and is read as {code_page}."
        return Choice(name, features, [note, *notes])
    cause = [*unmatched, *unreadable, "is truncated or damaged"][0]
    raise InputError(f"{cause}; if its names look garbled, save it as UTF-8")


def _choose_area(features: list[Feature], quarter: str | None) -> Choice:
    areas = _with_area(features, closing_lines=False)
    closed_lines = [] if areas else _with_area(features, closing_lines=True)
    if not (areas or closed_lines):
        raise InputError("holds no GeoJSON Polygon or other area, or is truncated")
    # GDAL gives a damaged outline as none, and its name should not seem to be unknown.
    blank = [f for f in features if not f.geometry and not f.damage and f.properties and quarter]
    choice = choose((areas or closed_lines) + blank, quarter)
    if closed_lines:
        choice.notes.append("The districts file has no areas, so closed lines are taken as such.")
    return choice


def _with_area(features: list[Feature], closing_lines: bool) -> list[Feature]:
    """The features cut down to their polygons. A damaged one stays, to be refused if chosen."""
    areas = []
    for feature in features:
        geometry = shapely.build_area(feature.geometry) if closing_lines else feature.geometry
        if polygons := _polygons(geometry):
            areas.append(replace(feature, geometry=shapely.MultiPolygon(polygons)))
        elif feature.damage:
            areas.append(feature)
    return areas


def _polygons(geometry: shapely.Geometry | None) -> list[shapely.Polygon]:
    if isinstance(geometry, shapely.Polygon):
        return [] if geometry.is_empty else [shapely.force_2d(geometry)]
    return [polygon for part in getattr(geometry, "geoms", ()) for polygon in _polygons(part)]
