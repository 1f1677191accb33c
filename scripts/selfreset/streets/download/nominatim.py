"""Finds the outlines of a city and of its quarters with the geocoder Nominatim."""

from collections.abc import Sequence
from dataclasses import dataclass

import shapely
from shapely.errors import ShapelyError
from shapely.geometry import shape

from selfreset.streets.download.fetching import Clock, DownloadError, Service, announce

# OpenStreetMap's tags for where people live. Other boundaries and places are nature reserves,
# squares, single houses and the like.
_DISTRICT_TAGS = {
    "boundary": {
        "administrative", "borough", "cadastral", "census", "local_authority", "neighbourhood",
        "place", "political", "postal_code", "statistical",
    },
    "place": {
        "borough", "city", "county", "district", "hamlet", "island", "municipality",
        "neighbourhood", "postcode", "province", "quarter", "region", "state", "subdistrict",
        "suburb", "town", "village",
    },
}  # fmt: skip


@dataclass(frozen=True)
class _Match:
    name: str
    kind: str
    is_district: bool
    area: shapely.Geometry | None


class Geocoder:
    def __init__(self, url: str, clock: Clock) -> None:
        self._service = Service([f"{url.rstrip('/')}/search"], "GET", clock, silence_seconds=60)
        self.taken: dict[str, str] = {}  # for each query, the full name of the outline's owner

    def place_outline(self, place: str, deadline: float) -> shapely.Geometry:
        """A campus or a park will do, but only if no town has that name."""
        matches = self._search(place, deadline)
        towns = [match for match in matches if match.is_district]
        for match in towns or matches:
            if match.area:
                return self._take(place, match)
        raise DownloadError(
            f"{place!r} matches only a point or a line, not an area; name the district around it"
        )

    def quarter_outline(
        self, query: str, city_bounds: Sequence[float] | None, deadline: float
    ) -> shapely.Geometry:
        matches = self._search(query, deadline)
        districts = [match for match in matches if match.is_district]
        outlined = [match for match in districts if match.area]
        for match in outlined:
            if city_bounds is None or shapely.box(*city_bounds).intersects(match.area):
                return self._take(query, match)
        if outlined:
            found = "a district outside the city"
        elif districts:
            found = "a point, not the outline of a district"
        else:
            found = f"{', '.join(sorted({match.kind for match in matches}))}, not a district"
        raise DownloadError(
            f"{query!r} matches only {found}; name another quarter, or supply the districts file"
        )

    def _take(self, query: str, match: _Match) -> shapely.Geometry:
        """The best match may be only a point, and the next a whole region of the same name."""
        self.taken[query] = match.name
        announce(f"For {query!r}, taking the outline of {match.name}.")
        return match.area

    def _search(self, query: str, deadline: float) -> list[_Match]:
        """The matches, the most important first."""
        fields = {
            "q": query,
            "format": "json",
            "polygon_geojson": "1",
            "limit": "40",
            "dedupe": "0",
        }
        answer = self._service.ask(f"the outline of {query!r}", fields, deadline)
        try:
            ranked = sorted(answer, key=lambda entry: -float(entry.get("importance") or 0))
            matches = [_read_match(entry) for entry in ranked]
        except (AttributeError, LookupError, TypeError, ValueError, ShapelyError):
            raise DownloadError("the reply is no list of places; check nominatim_url") from None
        if not matches:
            raise DownloadError(f"the geocoder has no match for {query!r}; check the spelling")
        return matches


def _read_match(entry: dict) -> _Match:
    key, value = entry.get("class", entry.get("category")), entry.get("type")
    # A geocoder that does not say what it found is taken at its word.
    is_district = key is None or value in _DISTRICT_TAGS.get(key, ())
    outline, area = entry.get("geojson") or {}, None
    if outline.get("type") in ("Polygon", "MultiPolygon"):
        area = shape(outline)
        if not area.is_valid:
            area = shapely.make_valid(area, method="structure", keep_collapsed=False)
    name = f"{entry.get('display_name', 'a match')} ({entry.get('addresstype', value or 'area')})"
    return _Match(name, f"{key}={value}", is_district, area)
