"""Downloads a city's missing files once, and keeps a record beside each."""

import gzip
import json
import os
import tempfile
from contextlib import ExitStack
from datetime import UTC, datetime
from pathlib import Path

import osmnx as ox
from shapely.geometry import mapping

from selfreset.parameters.city import City
from selfreset.storage.atomic import atomic_write
from selfreset.streets.fetching import DownloadError as DownloadError
from selfreset.streets.fetching import fetch_within_deadline, find_outline
from selfreset.streets.record import file_checksum, record_path

_LICENCE = "© OpenStreetMap contributors, Open Database License 1.0"


def download_city(city: City) -> None:
    """Fetch whichever of the network and the districts is missing: all of them, or none."""
    network = _if_missing(city.network)
    districts = _if_missing(city.districts) if city.quarter else None
    if not (network or districts):
        return
    try:
        if not (city.download and city.place):
            raise DownloadError("downloading is switched off" if city.place else "no place is set")
        if network and not network.name.lower().endswith((".graphml", ".graphml.gz")):
            raise DownloadError("a download is GraphML; end the name in .graphml or .graphml.gz")
        contents = fetch_within_deadline(city, lambda: _fetch(city, network, districts))
        _keep(city, contents)
    except (DownloadError, OSError) as error:
        names = " and ".join(str(path) for path in (network, districts) if path)
        raise DownloadError(" ".join(f"could not download {names}: {error}".split())) from None


def _if_missing(name: str | None) -> Path | None:
    path = Path(name).expanduser() if name else None
    return None if path is None or os.path.lexists(path) else path


def _fetch(city: City, network: Path | None, districts: Path | None) -> dict[Path, bytes]:
    contents = {}
    if districts:  # first, since it is quick and the likelier to be misspelt
        area = mapping(find_outline(f"{city.quarter}, {city.place}"))
        feature = {"type": "Feature", "properties": {"name": city.quarter}, "geometry": area}
        collection = {"type": "FeatureCollection", "features": [feature]}
        contents[districts] = json.dumps(collection).encode()
    if network:
        graph = ox.graph_from_polygon(find_outline(str(city.place)), network_type="drive")
        with tempfile.TemporaryDirectory() as folder:
            ox.save_graphml(graph, saved := Path(folder, "streets.graphml"))
            text = saved.read_bytes()
        contents[network] = gzip.compress(text) if network.suffix.lower() == ".gz" else text
    return contents


def _keep(city: City, contents: dict[Path, bytes]) -> None:
    with ExitStack() as unfinished:
        for path, content in contents.items():
            if os.path.lexists(path):
                continue  # the user put a file there while we waited
            scratch = unfinished.enter_context(atomic_write(path))
            scratch.write_bytes(content)
            record = {
                "place": city.place,
                "date": datetime.now(UTC).date().isoformat(),
                "sha256": file_checksum(scratch),
                "osmnx_version": ox.__version__,
                "licence": _LICENCE,
            }
            text = json.dumps(record, indent=2, ensure_ascii=False) + "\n"
            unfinished.enter_context(atomic_write(record_path(path))).write_bytes(text.encode())
