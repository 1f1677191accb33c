"""A city: where its street files are, where to get them, and where its fleet starts."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Annotated, Any, Literal
from urllib.parse import urlsplit

from pydantic import BeforeValidator, Field

from selfreset.parameters.strict import StrictModel
from selfreset.parameters.values import Positive, read_list, read_real

LARGEST_FILE_MIB = 256


def _read_location(value: Any) -> tuple[float, float]:
    """``[48.14, 11.56]``, or ``"48.14, 11.56"`` as a web map copies it."""
    if isinstance(value, Mapping) and set(value) == {"latitude", "longitude"}:
        value = [value["latitude"], value["longitude"]]
    elif isinstance(value, str):
        value = re.split(r"\s*,\s*|\s+", value.strip("()[] \t"))
    if isinstance(value, Mapping) or len(parts := read_list(value)) != 2:
        raise ValueError("must be [latitude, longitude] in degrees, such as [48.14, 11.56]")
    latitude, longitude = map(read_real, parts)
    if abs(latitude) > 90 or abs(longitude) > 180:
        raise ValueError("must be a latitude within ±90 and then a longitude within ±180")
    return latitude, longitude


def _read_name(value: Any) -> Any:
    """Districts are often numbered, and YAML hands a number over as one."""
    return str(value) if isinstance(value, int) and not isinstance(value, bool) else value


def _read_url(value: Any) -> str:
    if isinstance(value, str) and len(value.split()) == 1:
        with suppress(ValueError):  # as from a port that is no number
            parts = urlsplit(value.strip())
            if parts.scheme in ("http", "https") and parts.hostname and parts.port != 0:
                return value.strip()
    raise ValueError("must be a URL that starts with https:// or http://")


def _read_urls(value: Any) -> str | list[str]:
    if isinstance(value, list | tuple):
        return [_read_url(url) for url in read_list(value)]
    return _read_url(value)


Location = Annotated[tuple[float, float], BeforeValidator(_read_location)]
Text = Annotated[str, Field(min_length=1)]
Name = Annotated[Text, BeforeValidator(_read_name)]
Url = Annotated[str, BeforeValidator(_read_url)]
Urls = Annotated[str | list[str], BeforeValidator(_read_urls)]


class StreetFiles(StrictModel):
    """The files that a network is read from."""

    network: Text = Field(
        description="The street file: GraphML, OSM XML, PBF or OSMnx's GeoPackage."
    )
    districts: Text | None = Field(
        default=None,
        description="The file that outlines the quarter: GeoJSON, TopoJSON, KML, a GeoPackage "
        "or a shapefile.",
    )
    quarter: Name | None = Field(
        default=None,
        description="The district where preferred rides end: a name, a number, or a property "
        "with its value, such as WARD_NO=41.",
    )
    ways: Literal["drive", "bike", "walk", "all"] | None = Field(
        default=None,
        description="Whose streets to keep; by default those for cars in raw OpenStreetMap data "
        "and downloads, and otherwise the file as it was saved.",
    )
    largest_file_mib: Positive = Field(
        default=LARGEST_FILE_MIB,
        description="Largest street or district file to read, in MiB once unpacked.",
    )


class City(StreetFiles):
    """One entry of the config's ``cities``.

    >>> City(network="streets.graphml", start="48.14, 11.56").start
    (48.14, 11.56)
    """

    place: Name | None = Field(
        default=None,
        description="The city's name, as a geocoder knows it; without one nothing is downloaded.",
    )
    start: Location | None = Field(
        default=None,
        description="[latitude, longitude] where the fleet starts; the network's centre if absent.",
    )
    download: bool = Field(
        default=True, description="Whether to fetch missing files from OpenStreetMap."
    )
    nominatim_url: Url = Field(
        default="https://nominatim.openstreetmap.org/",
        description="The geocoder that finds the outlines of the place and the quarter.",
    )
    overpass_url: Urls = Field(
        default="https://overpass-api.de/api",
        description="The server that holds the streets, or a list of servers to try in turn.",
    )
    download_seconds: Positive = Field(
        default=600, description="Longest wait for the whole download, in seconds."
    )
