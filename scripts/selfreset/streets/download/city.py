"""Downloads a city's missing files, and keeps a record beside each."""

import gzip
import json
import os
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any

import shapely
from shapely.geometry import mapping

from selfreset.parameters.city import City
from selfreset.storage.atomic import atomic_write
from selfreset.streets.download.fetching import Clock, announce
from selfreset.streets.download.fetching import DownloadError as DownloadError
from selfreset.streets.download.nominatim import Geocoder
from selfreset.streets.download.overpass import fetch_graphml
from selfreset.streets.download.record import file_checksum, read_record, write_record


def download_city(city: City, clock: Clock = time) -> None:
    """Fetch whichever of the network and the districts is missing.

    Each file is kept as soon as it is whole. A `DownloadError` names those that are still missing.
    """
    network = _if_missing(city.network)
    districts = _if_missing(city.districts) if city.quarter else None
    deadline = clock.monotonic() + city.download_seconds
    geocoder = Geocoder(city.nominatim_url, clock)
    failures: dict[str, list[str]] = {}
    outline = None
    if network:
        with _noting_failure(network, failures):
            _check_can_download(city, network)
            if not network.name.lower().endswith((".graphml", ".graphml.gz")):
                raise DownloadError(
                    "a download is GraphML; end the name in .graphml or .graphml.gz"
                )
            outline = geocoder.place_outline(str(city.place), deadline)
    if districts:
        # The streets matter more, so a busy geocoder must leave them most of the time.
        share = (deadline - clock.monotonic()) / (3 if outline else 1)
        with _noting_failure(districts, failures):
            _check_can_download(city, districts)
            bounds = outline.bounds if outline else _recorded_bounds(city)
            _download_quarter(city, districts, geocoder, bounds, clock.monotonic() + share)
    if network and outline:
        with _noting_failure(network, failures):
            taken = geocoder.taken[str(city.place)]
            _download_streets(city, network, outline, taken, clock, deadline)
    if failures:
        causes = (f"{' and '.join(paths)}: {cause}" for cause, paths in failures.items())
        raise DownloadError(" ".join(f"could not download {'; nor '.join(causes)}".split()))


def _if_missing(name: str | None) -> Path | None:
    path = Path(name).expanduser() if name else None
    return None if path is None or os.path.lexists(path) else path


@contextmanager
def _noting_failure(path: Path, failures: dict[str, list[str]]) -> Iterator[None]:
    try:
        yield
    except (DownloadError, OSError) as error:
        failures.setdefault(str(error), []).append(str(path))


def _check_can_download(city: City, path: Path) -> None:
    if not (city.download and city.place):
        raise DownloadError("downloading is switched off" if city.place else "no place is set")
    # Check this first, or every run would fetch a whole city only to throw it away.
    folder = next(parent for parent in path.absolute().parents if os.path.lexists(parent))
    if not (folder.is_dir() and os.access(folder, os.W_OK | os.X_OK)):
        raise DownloadError(f"{folder} is not a folder that you may write to; name another path")


def _recorded_bounds(city: City) -> Sequence[float] | None:
    network = Path(city.network).expanduser()
    with suppress(OSError):
        return read_record(network, file_checksum(network)).get("bounds")
    return None


def _download_quarter(
    city: City, path: Path, geocoder: Geocoder, bounds: Sequence[float] | None, deadline: float
) -> None:
    if "=" in str(city.quarter):
        raise DownloadError(
            f"{city.quarter!r} names a property of a districts file; supply that file, or give "
            "the quarter's name"
        )
    query = f"{city.quarter}, {city.place}"
    area = geocoder.quarter_outline(query, bounds, deadline)
    feature = {"type": "Feature", "properties": {"name": city.quarter}, "geometry": mapping(area)}
    collection = {"type": "FeatureCollection", "features": [feature]}
    facts = {"place": city.place, "quarter": city.quarter, "outline_of": geocoder.taken[query]}
    _keep(path, json.dumps(collection).encode(), facts)


def _download_streets(
    city: City, path: Path, outline: shapely.Geometry, taken: str, clock: Clock, deadline: float
) -> None:
    ways = city.ways or "drive"
    urls = [city.overpass_url] if isinstance(city.overpass_url, str) else city.overpass_url
    text = fetch_graphml(outline, ways, urls, clock, deadline)
    facts = {"place": city.place, "ways": ways, "bounds": outline.bounds, "outline_of": taken}
    content = gzip.compress(text) if path.suffix.lower() == ".gz" else text
    _keep(path, content, facts | {"osmnx_version": version("osmnx")})


def _keep(path: Path, content: bytes, facts: Mapping[str, Any]) -> None:
    if os.path.lexists(path):
        return  # the user put a file there while we waited
    with atomic_write(path) as scratch:
        scratch.write_bytes(content)
        write_record(path, file_checksum(scratch), facts)
    announce(f"Saved {path}.")
