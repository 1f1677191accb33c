"""Reads districts from GeoJSON, TopoJSON, KML, a GeoPackage or a shapefile, zipped or not."""

import codecs
import html
import io
import json
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import Any

import shapely
from shapely.errors import ShapelyError
from shapely.geometry import shape

from selfreset.errors import InputError
from selfreset.storage.text import decode
from selfreset.streets.read.files import (
    GEOPACKAGE_MARK,
    JOURNALS,
    MIB,
    ZIP_MARK,
    journals_of,
    read_unpacked,
    too_large,
    without_declaration,
)
from selfreset.streets.read.layers import Layer, read_layers

Files = dict[str, bytes]  # a file's content, and those of its companions, by their suffixes

_SHAPEFILE_MARK = b"\x00\x00\x27\x0a"
_SHAPEFILE_PARTS = (".shx", ".dbf", ".prj", ".cpg")
_COMPANIONS = _SHAPEFILE_PARTS + JOURNALS
_ARCHIVED = (".shp", ".gpkg", ".kml", ".geojson", ".geojsonl", ".topojson", ".json")
_FORMATS = "GeoJSON, TopoJSON, KML, a GeoPackage or a shapefile"
_VAGUE_CODE_PAGES = (b"", b"\x00", b"\x03", b"\x57")  # what programs put in any .dbf's header
_KML_ROOT = re.compile(r"<(?:\w+:)?kml[\s>]")
_DECLARED_ENCODING = re.compile(r"<\?xml[^>]*encoding=.([\w-]+)")
_KML_DISPLAY = ("tessellate", "extrude", "visibility", "drawOrder", "altitudeMode", "icon")
_TABLE_ROW = re.compile(r"<t[dh][^>]*>([^<]+)</t[dh]>\s*<td[^>]*>([^<]*)</td>", re.IGNORECASE)
_BETWEEN_RECORDS = re.compile(r"[\s,\x1e]*")


@dataclass(frozen=True)
class Feature:
    """A shape with its properties as text. If the shape cannot be read, ``damage`` says why."""

    properties: dict[str, str]
    geometry: shapely.Geometry | None
    crs: str | None = None
    layer: str = ""
    damage: str = ""


def open_districts(path: Path, largest_mib: float) -> dict[str, Files]:
    """The data sets of a file by their names; only an archive has several."""
    if path.suffix.lower() in _SHAPEFILE_PARTS:
        raise InputError("is only a part of a shapefile; name the file that ends in .shp")
    content = read_unpacked(path, largest_mib)
    if content.startswith(ZIP_MARK):
        return _unzip(content, largest_mib)
    files = {"": content}
    if content.startswith(GEOPACKAGE_MARK):
        files |= journals_of(path, largest_mib)
    if content.startswith(_SHAPEFILE_MARK):
        for suffix in _SHAPEFILE_PARTS:
            for other in (path.with_suffix(suffix), path.with_suffix(suffix.upper())):
                if other.is_file() and other.stat().st_size > len("\r\n"):
                    files[suffix] = read_unpacked(other, largest_mib)
    return {"": files}


def _unzip(content: bytes, largest_mib: float) -> dict[str, Files]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            members = {
                name: member
                for member in archive.infolist()
                if (name := PurePosixPath(member.filename)).suffix.lower()
                in _ARCHIVED + _COMPANIONS
                and not name.name.startswith(".")  # macOS adds such a file for each real one
            }
            if sum(member.file_size for member in members.values()) > largest_mib * MIB:
                raise too_large(largest_mib)
            contents = {name: archive.read(member) for name, member in members.items()}
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError) as error:
        raise InputError(f"is a ZIP archive that is truncated or locked ({error})") from None
    data_sets = {}
    for name in (name for name in contents if name.suffix.lower() in _ARCHIVED):
        data_sets[str(name)] = {"": contents[name]} | {
            other.suffix.lower(): contents[other]
            for other in contents
            if other.with_suffix("") == name.with_suffix("") and other.suffix.lower() in _COMPANIONS
        }
    if not data_sets:
        raise InputError(f"is a ZIP archive that holds none of {_FORMATS}")
    return data_sets


def read_features(data_sets: Mapping[str, Files], code_page: str | None) -> list[Feature]:
    """Text that is not Unicode is read in ``code_page``; with none, that is a UnicodeError."""
    features = []
    for name, files in data_sets.items():
        for feature in _read(files, code_page):
            layer = "/".join(filter(None, [name if len(data_sets) > 1 else "", feature.layer]))
            features.append(replace(feature, layer=layer))
    return features


def _read(files: Files, code_page: str | None) -> list[Feature]:
    content = files[""]
    if content.startswith(GEOPACKAGE_MARK):
        parts = {suffix or ".gpkg": part for suffix, part in files.items()}
        return _of_layers(read_layers(parts, code_page))
    if content.startswith(_SHAPEFILE_MARK):
        return _read_shapefile(files, code_page)
    start = content[:4096].replace(b"\0", b"").decode("ascii", errors="ignore")
    if _KML_ROOT.search(start):
        declared = _DECLARED_ENCODING.match(start.lstrip())
        with suppress(UnicodeError, LookupError):  # an editor may have saved it in another
            content = _text(content, declared[1] if declared else None).encode()
        return _read_kml(without_declaration(_text(content, code_page)).strip())
    if start.lstrip().startswith(("{", "[")):
        return _read_json(_text(content, code_page))
    raise InputError(f"is not {_FORMATS} (.shp); it starts with {start.strip()[:20]!r}")


def _text(content: bytes, code_page: str | None) -> str:
    if b"\0" in content[:4] or content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return decode(content)
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        if code_page is None:
            raise
        return content.decode(code_page)


def _read_shapefile(files: Files, code_page: str | None) -> list[Feature]:
    if absent := [suffix for suffix in (".shx", ".dbf") if suffix not in files]:
        raise InputError(
            f"is a shapefile without its {' and '.join(absent)}; keep its files together, "
            "under one name"
        )
    parts = {suffix or ".shp": content for suffix, content in files.items()}
    if code_page is None and (".cpg" in files or files[".dbf"][29:30] not in _VAGUE_CODE_PAGES):
        return _of_layers(read_layers(parts))

    def recoded(text: str) -> str:
        # A decoder that waits for more forgives a last letter cut by the column's width.
        return codecs.getincrementaldecoder(code_page or "utf-8")().decode(text.encode("latin-1"))

    return [
        replace(feature, properties={recoded(k): recoded(v) for k, v in feature.properties.items()})
        for feature in _of_layers(read_layers(parts, "ISO-8859-1"))
    ]


def _read_kml(text: str) -> list[Feature]:
    layers = read_layers({".kml": text.encode()})
    for row in (row for layer in layers for row in layer.rows):
        for key in _KML_DISPLAY:
            row.pop(key, None)
        # ArcGIS puts the properties in a table inside the description.
        if table := _TABLE_ROW.findall(row.get("description", "")):
            del row["description"]
            for key, value in table:
                row.setdefault(html.unescape(key), html.unescape(value))
    return _of_layers(layers)


def _read_json(text: str) -> list[Feature]:
    """GDAL would drop a GeoJSON feature's numeric id, and skip a damaged outline in silence."""
    documents = list(_json_documents(text))
    if _more_pages_follow(documents[-1]):
        raise InputError(
            "is only one page of a server's answer, so a district or a part of one may be "
            "missing; export the whole layer, or ask the server for the quarter alone"
        )
    first = documents[0] if isinstance(documents[0], dict) else {}
    if first.get("type") == "Topology" or "geometryType" in first:  # the second is ArcGIS's JSON
        return _of_layers(read_layers({".json": json.dumps(first).encode()}))
    return list(_geojson_features(documents, None))


def _more_pages_follow(page: Any) -> bool:
    """ArcGIS says so, and a WFS or an OGC API counts more features than it has sent."""
    match page:
        case {"exceededTransferLimit": True} | {"properties": {"exceededTransferLimit": True}}:
            return True
        case {"features": list(sent), "numberMatched": int(matched)}:
            return len(sent) < matched
        case {"features": list(sent), "totalFeatures": int(matched)}:
            return len(sent) < matched
    return False


def _json_documents(text: str) -> Iterator[Any]:
    """One document, or one to a line."""
    decoder, end = json.JSONDecoder(strict=False), 0
    while (gap := _BETWEEN_RECORDS.match(text, end)) and gap.end() < len(text):
        try:
            document, end = decoder.raw_decode(text, gap.end())
        except (ValueError, RecursionError) as error:
            raise InputError(f"is truncated or is not GeoJSON ({error})") from None
        yield document


def _geojson_features(item: Any, crs: str | None) -> Iterator[Feature]:
    if isinstance(item, list):
        for member in item:
            yield from _geojson_features(member, crs)
    elif isinstance(item, dict):
        crs = _geojson_crs(item) or crs
        if "features" in item:
            yield from _geojson_features(item["features"], crs)
        elif "geometry" in item or "coordinates" in item or "geometries" in item:
            yield _geojson_feature(item, crs)


def _geojson_crs(item: dict[str, Any]) -> str | None:
    crs = item.get("crs")
    if isinstance(crs, dict) and isinstance(named := crs.get("properties"), dict):
        crs = f"EPSG:{named['code']}" if "code" in named else named.get("name")
    return crs if isinstance(crs, str) else None


def _geojson_feature(item: dict[str, Any], crs: str | None) -> Feature:
    given = item.get("properties")
    properties = _as_texts(given if isinstance(given, dict) else {})
    properties |= _as_texts({"feature.id" if "id" in properties else "id": item.get("id")})
    geometry = item.get("geometry", item)
    try:
        return Feature(properties, shape(geometry) if geometry else None, crs)
    except (ShapelyError, ValueError, TypeError, LookupError, AttributeError) as error:
        return Feature(properties, None, crs, damage=str(error))


def _of_layers(layers: list[Layer]) -> list[Feature]:
    return [
        Feature(_as_texts(row), geometry, layer.crs, layer.name if len(layers) > 1 else "")
        for layer in layers
        for row, geometry in zip(layer.rows, layer.geometries, strict=True)
    ]


def _as_texts(properties: Mapping[str, Any]) -> dict[str, str]:
    """The values that could name a district; nested ones go under keys such as ``tags.name``."""
    texts: dict[str, str] = {}
    for key, value in ((key.strip(" "), value) for key, value in properties.items()):
        if isinstance(value, str) and value.startswith("{"):
            with suppress(ValueError):  # a table holds nested properties as text
                value = json.loads(value)
        if isinstance(value, dict):
            texts |= {f"{key}.{inner}": text for inner, text in _as_texts(value).items()}
        elif isinstance(value, str | int | float) and not isinstance(value, bool):
            whole = isinstance(value, float) and value.is_integer()
            texts[key] = str(int(value) if whole else value).strip(" \t\r\n\0")
    return {key: text for key, text in texts.items() if text}
