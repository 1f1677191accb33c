"""Reads a street network, and a quarter in it, from the user's files."""

import re
from dataclasses import replace
from os import PathLike, fspath
from pathlib import Path

from selfreset.errors import InputError
from selfreset.parameters.city import LARGEST_FILE_MIB, StreetFiles
from selfreset.streets.cleaning import RawNetwork, clean
from selfreset.streets.districts import find_district
from selfreset.streets.files import MIB, as_text, as_xml, blaming, read_unpacked, too_large
from selfreset.streets.graphml import read_graphml
from selfreset.streets.network import Streets
from selfreset.streets.quarter import with_district
from selfreset.streets.record import download_date, file_checksum

CREDIT = "© OpenStreetMap contributors"
_ROOT_TAG = re.compile(r"<(?:\w+:)?(graphml|osm)[\s>]")
_PBF_GROWTH = 10  # a PBF file is packed inside; this is about how much larger its XML would be


def load_streets(
    path: str | PathLike[str],
    *,
    districts: str | PathLike[str] | None = None,
    quarter: str | None = None,
    largest_file_mib: float = LARGEST_FILE_MIB,
) -> Streets:
    """Read GraphML (plain or gzipped), OSM XML (plain, gz or bz2) or PBF.

    Raw OpenStreetMap data are reduced to the drivable streets. Loops, parallel edges and islands
    are dropped, and ``facts["dropped"]`` counts them. Positions and lengths are in km.
    ``quarter`` names the district of the GeoJSON file ``districts`` where preferred rides end.

    >>> import networkx as nx, pathlib, tempfile
    >>> graph = nx.path_graph(3)
    >>> nx.set_node_attributes(graph, {n: {"x": 11.5 + n / 1000, "y": 48.1} for n in graph})
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     nx.write_graphml(graph, file := pathlib.Path(folder, "lane.graphml"))
    ...     load_streets(file)
    <Streets: 3 junctions, 2 streets>
    """
    paths = {"network": path, "districts": districts}
    given = {key: fspath(p) if isinstance(p, PathLike) else p for key, p in paths.items()}
    files = StreetFiles.checked(given | {"quarter": quarter, "largest_file_mib": largest_file_mib})
    if files.districts is None:
        if files.quarter is not None:
            raise InputError(f"quarter: {files.quarter!r} needs a districts file that outlines it")
        return _read_streets(files)
    source = Path(files.districts).expanduser()
    with blaming(source):  # first, because a mistyped name should not wait for a large network
        text = as_text(read_unpacked(source, files.largest_file_mib))
        name, area = find_district(text, files.quarter)
    streets = _read_streets(files)
    with blaming(source):
        streets = with_district(streets, name, area)
    facts = {"districts_file": source.name, "districts_sha256": file_checksum(source)}
    return replace(streets, facts=streets.facts | facts)


def _read_streets(files: StreetFiles) -> Streets:
    source = Path(files.network).expanduser()
    with blaming(source):
        streets = clean(_read_network(source, files.largest_file_mib))
    checksum = file_checksum(source)
    facts = {
        "network_file": source.name,
        "network_sha256": checksum,
        "date": download_date(source, checksum) or streets.facts["date"],
        "credit": CREDIT,
        "stand_in": 0,
    }
    return replace(streets, facts=streets.facts | facts)


def _read_network(source: Path, largest_mib: float) -> RawNetwork:
    content = read_unpacked(source, largest_mib)
    if b"OSMHeader" in content[:32]:
        if len(content) * _PBF_GROWTH > largest_mib * MIB:
            raise too_large(largest_mib)
        return _read_osm(content, "pbf")
    text = as_xml(content)
    root = _ROOT_TAG.search(text)
    if root is None:
        raise InputError("is not GraphML, OSM XML or PBF, or is truncated")
    return read_graphml(text) if root[1] == "graphml" else _read_osm(text.encode(), "osm")


def _read_osm(content: bytes, file_format: str) -> RawNetwork:
    from selfreset.streets.osm import read_osm  # OSMnx is slow to import, and GraphML needs none

    return read_osm(content, file_format)
