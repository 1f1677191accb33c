"""Reads a street network, and a quarter in it, from the user's files."""

import re
from dataclasses import replace
from os import PathLike, fspath
from pathlib import Path

from selfreset.errors import InputError
from selfreset.parameters.city import LARGEST_FILE_MIB, StreetFiles
from selfreset.streets.districts.area import find_district
from selfreset.streets.districts.quarter import with_district
from selfreset.streets.download.record import file_checksum, read_record
from selfreset.streets.network import Streets
from selfreset.streets.read.cleaning import RawNetwork, clean
from selfreset.streets.read.files import (
    GEOPACKAGE_MARK,
    MIB,
    ZIP_MARK,
    as_xml,
    blaming,
    journals_of,
    read_unpacked,
    too_large,
)
from selfreset.streets.read.geopackage import read_geopackage
from selfreset.streets.read.graphml import read_graphml
from selfreset.streets.read.osm import osm_network, read_pbf, read_xml
from selfreset.streets.read.saved_graph import street_network

_ROOT_TAG = re.compile(r"<(?:\w+:)?(graphml|osm)[\s>]")
_OTHER_FORMATS = {  # by what is found near a file's start
    r"<(!DOCTYPE )?network[\s>]": "a MATSim network",
    r"<net[\s>]|sumo\.dlr\.de": "a SUMO network",
    r"<NUMBER OF \w+>|^Node\s+X\s+Y": "a TNTP network",
    r"<OpenDRIVE": "an OpenDRIVE network",
    r"<gexf": "a GEXF graph",
    r"^\s*\{": "JSON",
}
_PBF_GROWTH = 10  # a PBF file is packed inside; this is about how much larger its XML would be


def load_streets(
    path: str | PathLike[str],
    *,
    districts: str | PathLike[str] | None = None,
    quarter: str | None = None,
    ways: str | None = None,
    largest_file_mib: float = LARGEST_FILE_MIB,
) -> Streets:
    """Read GraphML, OSM XML (either may be packed with gzip or bzip2), PBF or OSMnx's GeoPackage.

    ``ways`` keeps the streets for ``"drive"``, ``"bike"``, ``"walk"`` or ``"all"``. By default raw
    OpenStreetMap data are reduced to the drivable streets, and a graph is used as it was saved.
    Loops, parallel edges and islands are dropped. The result's ``notices`` say what was dropped or
    assumed. Positions and lengths are in km.
    ``quarter`` is the district of the file ``districts`` where preferred rides end: a name, a
    number, or a property with its value, such as ``"WARD_NO=41"``.

    >>> import networkx as nx, pathlib, tempfile
    >>> graph = nx.path_graph(3)
    >>> nx.set_node_attributes(graph, {n: {"x": 11.5 + n / 1000, "y": 48.1} for n in graph})
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     nx.write_graphml(graph, file := pathlib.Path(folder, "lane.graphml"))
    ...     streets = load_streets(file)
    >>> streets.n_junctions, streets.n_streets
    (3, 2)
    """
    paths = {"network": path, "districts": districts}
    given = {key: fspath(p) if isinstance(p, PathLike) else p for key, p in paths.items()}
    options = {"quarter": quarter, "ways": ways, "largest_file_mib": largest_file_mib}
    files = StreetFiles.checked(given | options)
    if files.districts is None:
        if files.quarter is not None:
            raise InputError(f"quarter: {files.quarter!r} needs a districts file that outlines it")
        return _read_streets(files)
    source = Path(files.districts).expanduser()
    with blaming(source):  # first, because a mistyped name should not wait for a large network
        name, area, notice = find_district(source, files.quarter, files.largest_file_mib)
    streets = _read_streets(files)
    with blaming(source):
        streets = with_district(streets, name, area)
    facts = {
        "districts_file": source.name,
        "districts_sha256": file_checksum(source),
        "quarter_notice": notice,
    }
    return replace(streets, facts=streets.facts | facts)


def _read_streets(files: StreetFiles) -> Streets:
    source = Path(files.network).expanduser()
    with blaming(source):
        streets = clean(_read_network(source, files.ways, files.largest_file_mib))
    checksum = file_checksum(source)
    record, notice = read_record(source, checksum), streets.facts["notice"]
    if files.ways and record.get("ways", "all") not in ("all", files.ways):
        notice += f" {source.name} was downloaded for ways: {record['ways']}, so it lacks streets."
        notice += f" Delete it to download those for ways: {files.ways}."
    facts = {
        "notice": notice.strip(),
        "network_file": source.name,
        "network_sha256": checksum,
        "date": record.get("date") or streets.facts["date"],
        "stand_in": 0,
    }
    return replace(streets, facts=streets.facts | facts)


def _read_network(source: Path, ways: str | None, largest_mib: float) -> RawNetwork:
    content = read_unpacked(source, largest_mib)
    if content.startswith(ZIP_MARK):
        raise InputError("is a ZIP archive; unpack it first")
    if content.startswith(GEOPACKAGE_MARK):
        files = {".gpkg": content} | journals_of(source, largest_mib)
        return street_network(read_geopackage(files), ways)
    if b"OSMHeader" in content[:32]:
        if len(content) * _PBF_GROWTH > largest_mib * MIB:
            raise too_large(largest_mib)
        return osm_network(read_pbf(content), ways or "drive")
    text = as_xml(content)
    root = _ROOT_TAG.search(text)
    if root is None:
        readable = "GraphML, OSM XML or PBF, nor OSMnx's GeoPackage"
        for mark, kind in _OTHER_FORMATS.items():
            if re.search(mark, text[:10_000], re.IGNORECASE):
                raise InputError(
                    f"is {kind}, and not {readable}; convert it to GraphML, with x and y for "
                    "each node and a length for each edge"
                )
        raise InputError(f"is not {readable}, or is truncated")
    if root[1] == "graphml":
        return street_network(read_graphml(text), ways)
    return osm_network(read_xml(text), ways or "drive")
