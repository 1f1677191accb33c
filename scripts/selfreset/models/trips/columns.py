"""Finds what is known of a trip, or of a station, among the names of a table's columns."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from selfreset.errors import InputError

ENDS = {
    "start": "start(?:ing|ed)?|from|orig(?:in)?|pickup|depart(?:ure|ed)?|begin|checkout|unlock",
    "end": "end(?:ing|ed)?|to|dest(?:ination)?|dropoff|arriv(?:al|ed)|stop(?:ped)?|return|lock",
}
_LAT, _LON, _NUMBER = "lat(?:itude)?", "lon(?:g|gitude)?|lng", "id|number|no|nr|code"
_FILLER = "(?:trip|ride|rental|station|location|centroid|point|kiosk|dock|local|utc|[tl]pep)*"
_OF_AN_END = {
    "lat": _LAT,
    "lon": _LON,
    "time": "(?:date)?time(?:stamp)?(?:ms)?|at|ts",
    "date": "date|day",
    "station": f"(?:station|kiosk|terminal)(?:{_NUMBER})|id",
    "name": "(?:station|kiosk)?name",
    "point": f"(?:geo)?location|point|position|coord(?:inate)?s?|geom(?:etry)?"
    f"|(?:{_LAT})(?:{_LON})|(?:{_LON})(?:{_LAT})",
}


def _at(end: str, what: str) -> str:
    side = ENDS[end]
    return f"{_FILLER}(?:(?:{side}){_FILLER}(?:{what})|(?:{what}){_FILLER}(?:{side})){_FILLER}"


ROLES = ("start_lat", "start_lon", "end_lat", "end_lon")
# For each role, the usual names of its column: the best first, in lower case and without spaces.
_USUAL: dict[str, list[str]] = {role: [] for role in ROLES}
_USUAL |= {f"{end}_{what}": [_at(end, names)] for what, names in _OF_AN_END.items() for end in ENDS}
for _end, _side in ENDS.items():
    _USUAL[f"{_end}_time"] += [_at(_end, "date"), _side]
    _USUAL[f"{_end}_date"] += ["date"]
    _USUAL[f"{_end}_station"] += [_at(_end, "station|kiosk")]
    _USUAL[f"{_end}_name"] += [_at(_end, "station|kiosk")]
_UNITS = "(?:milli)?sec(?:ond)?s?|m?s|min(?:ute)?s?|h(?:ours?)?"
_USUAL["duration"] = [f"(?:trip|ride|total)?duration(?:in)?(?:{_UNITS})?", f"trip(?:{_UNITS})"]
# This column only tells a repeated row from two people who ride together.
_USUAL["trip_id"] = [
    f"(?:trip|ride|rental)?(?:{_NUMBER})",
    f"(?:bike|vehicle|scooter)(?:{_NUMBER})?|idbike",
]
_OF_A_STATION = {
    "station": [f"(?:station|kiosk|terminal)?(?:{_NUMBER})", "station|kiosk|pk"],
    "lat": [f"(?:station)?(?:{_LAT})", "y"],
    "lon": [f"(?:station)?(?:{_LON})", "x"],
    "name": ["(?:station|kiosk)?name"],
}
_WAY_OUT = "name it with columns, as in start_lat=NAME"


def bare(name: Any) -> str:
    return re.sub(r"[\W_]", "", str(name).casefold())


def read_columns(given: Any) -> list[str]:
    """A name for each role in turn; it is empty where the usual names will do.

    >>> read_columns({"end_lng": "X2"}), read_columns(["start_lat=Y1", "start_time=T"])
    (['', '', '', 'X2'], ['Y1', '', '', '', 'T'])
    """
    given = [given] if isinstance(given, str) else given
    if isinstance(given, list | tuple) and all("=" in str(entry) for entry in given):
        given = dict(entry.split("=", 1) for entry in given)
    if isinstance(given, Mapping):
        roles = {
            key if key in _USUAL else next(iter(_fitting([key], _USUAL)), None): name
            for key, name in given.items()
        }
        names = [roles.get(role, "") for role in _USUAL]
        while len(names) > len(ROLES) and not names[-1]:
            names.pop()
        given = names if None not in roles and len(roles) == len(given) else None
    if not isinstance(given, list | tuple) or not len(ROLES) <= len(given) <= len(_USUAL):
        raise ValueError(f"must name the columns of {', '.join(ROLES)}: all in turn, or by key")
    return [str(name) for name in given]


def _fitting(header: Sequence[Any], usual: Mapping[str, list[str]]) -> dict[str, list[int]]:
    """For each role that some column could play, the indices of those columns."""
    found, names = {}, [bare(name) for name in header]
    for role, patterns in usual.items():
        for pattern in reversed(patterns):
            if indices := [at for at, name in enumerate(names) if re.fullmatch(pattern, name)]:
                found[role] = indices
    return found


def _candidates(header: Sequence[Any], columns: Sequence[str] | None) -> dict[str, list[int]]:
    found = _fitting(header, _USUAL)
    for role, chosen in zip(_USUAL, columns or (), strict=False):
        if chosen:
            exact = [at for at, name in enumerate(header) if str(name).strip() == chosen]
            found[role] = exact or [at for at, n in enumerate(header) if bare(n) == bare(chosen)]
    return found


def of_trips(header: Sequence[Any], columns: Sequence[str] | None) -> dict[str, int]:
    """The column of each role that is there. It is empty if this is no header of trips."""
    found = _candidates(header, columns)
    ways = [{"lat", "lon"}, {"point"}, {"station"}]
    placed = (
        any({f"{end}_{what}" for what in way} <= found.keys() for way in ways) for end in ENDS
    )
    if not (all(placed) and all(found.values())):
        return {}
    for role in (role for role in ROLES if len(found.get(role, ())) > 1):
        names = " and ".join(repr(str(header[index]).strip()) for index in found[role])
        raise InputError(f"has {names}, which could each be {role}; {_WAY_OUT}")
    chosen = {role: indices[0] for role, indices in found.items()}
    for end in ENDS:
        if chosen.get(f"{end}_lat", -1) == chosen.get(f"{end}_lon"):
            chosen[f"{end}_point"] = chosen.pop(f"{end}_lat")
            del chosen[f"{end}_lon"]
    coordinates = [chosen[role] for role in ROLES if role in chosen]
    if len(set(coordinates)) < len(coordinates):
        raise InputError("would have one column stand for two coordinates; check columns")
    return chosen


def of_stations(header: Sequence[Any]) -> dict[str, int]:
    found = {role: indices[0] for role, indices in _fitting(header, _OF_A_STATION).items()}
    return found if found.keys() >= {"station", "lat", "lon"} else {}


def refusal(header: Sequence[Any], columns: Sequence[str] | None) -> InputError:
    """Says what a header lacks."""
    found, given = _candidates(header, columns), dict(zip(_USUAL, columns or (), strict=False))
    lacking = [repr(given[role]) for role in found if not found[role]]
    lacking += [f"for {role}" for role in ROLES if role not in found]
    names = ", ".join(repr(str(name).strip()[:30]) for name in header[:20])
    return InputError(
        f"has no column {lacking[0]} among {names}; {_WAY_OUT}, or give a table of the stations' "
        "ids and coordinates as stations"
    )
