"""Finds a district in a GeoJSON file by its name."""

import json
import unicodedata
from difflib import get_close_matches
from typing import Any

import shapely
from shapely.errors import ShapelyError
from shapely.geometry import shape

from selfreset.errors import InputError
from selfreset.streets.crs import to_degrees

_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
# Letters whose stroke is no combining accent in Unicode.
_STROKED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})
_LISTED_NAMES = 5

Feature = dict[str, Any]


def spellings(name: str) -> set[str]:
    """A name without its case, accents, spaces and punctuation; ``ö`` may also be ``oe``.

    >>> sorted(spellings(" Töölö - Etu"))
    ['toeoeloeetu', 'tooloetu']
    """
    folded = unicodedata.normalize("NFKC", name).casefold().translate(_STROKED)
    if folded.strip().isdecimal():
        return {folded.strip().lstrip("0") or "0"}
    forms = (unicodedata.normalize("NFKD", f) for f in (folded, folded.translate(_SPELLED_OUT)))
    return {"".join(filter(str.isalnum, form)) or folded for form in forms}


def find_district(text: str, quarter: str | None) -> tuple[str, shapely.Geometry]:
    """The district's name as the file spells it, and its area in longitude and latitude."""
    document = _parse(text)
    features = _areas(document)
    names = list(dict.fromkeys(_name(feature) for feature in features))
    if quarter is None and len(names) > 1:
        raise InputError(f"holds several districts; name the quarter, such as {_listed(names)}")
    matched = features if quarter is None else _matching(features, quarter, names)
    try:
        parts = [shapely.force_2d(shape(feature["geometry"])) for feature in matched]
        crs = ((document.get("crs") or {}).get("properties") or {}).get("name")
    except (ShapelyError, ValueError, TypeError, LookupError, AttributeError) as error:
        raise InputError(f"the outline of {_name(matched[0])!r} is damaged ({error})") from None
    parts = shapely.transform(parts, lambda points: to_degrees(points, crs and str(crs)))
    area = shapely.union_all(shapely.make_valid(parts, method="structure", keep_collapsed=False))
    return _name(matched[0]) or quarter or "the quarter", area


def _parse(text: str) -> dict[str, Any]:
    try:
        document = json.loads(text)
    except json.JSONDecodeError as error:
        raise InputError(f"is truncated or is not GeoJSON ({error})") from None
    return document if isinstance(document, dict) else {"features": document}


def _areas(document: dict[str, Any]) -> list[Feature]:
    lone = document if "geometry" in document else {"geometry": document}
    features = document.get("features", [lone])
    areas = [
        feature
        for feature in (features if isinstance(features, list) else [])
        if isinstance(feature, dict)
        and isinstance(feature.get("geometry"), dict)
        and feature["geometry"].get("type") in ("Polygon", "MultiPolygon")
    ]
    if not areas:
        raise InputError("holds no GeoJSON Polygon or MultiPolygon")
    return areas


def _labels(feature: Feature) -> dict[str, str]:
    """The properties that could name the district, by their keys in lower case."""
    properties = feature.get("properties")
    return {
        key.strip().lower(): str(int(value) if isinstance(value, float) else value).strip()
        for key, value in (properties.items() if isinstance(properties, dict) else ())
        if isinstance(value, str | int) or (isinstance(value, float) and value.is_integer())
    }


def _name(feature: Feature) -> str:
    """The property ``name``, else one with that in its key, else the first that is no number."""
    labels = _labels(feature)
    keys = sorted(labels, key=lambda k: (k != "name", "name" not in k, labels[k].isdecimal()))
    return labels[keys[0]] if keys else ""


def _matching(features: list[Feature], quarter: str, names: list[str]) -> list[Feature]:
    wanted = spellings(quarter)
    if names == [""]:
        return features  # a lone outline with no name can only be the quarter
    for matches in (
        lambda feature: _name(feature) == quarter,
        lambda feature: wanted & spellings(_name(feature)),
        lambda feature: any(wanted & spellings(label) for label in _labels(feature).values()),
    ):
        matched = [feature for feature in features if matches(feature)]
        found = list(dict.fromkeys(_name(feature) for feature in matched))
        if len({min(spellings(name)) for name in found}) > 1:
            raise InputError(f"{quarter!r} fits several districts: {_listed(found)}")
        if matched:
            return matched
    by_spelling = {max(spellings(name)): name for name in names}
    near = [spelling for spelling in by_spelling if max(wanted) in spelling]
    near += get_close_matches(max(wanted), by_spelling, n=_LISTED_NAMES)
    hint = [by_spelling[spelling] for spelling in dict.fromkeys(near)]
    raise InputError(
        f"has no district {quarter!r}; {'near ones are' if hint else 'it has'} "
        f"{_listed(hint or names)}"
    )


def _listed(names: list[str]) -> str:
    more = len(names) - _LISTED_NAMES
    return ", ".join(map(repr, names[:_LISTED_NAMES])) + (f" and {more} more" if more > 0 else "")
