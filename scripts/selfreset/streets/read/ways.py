"""What OpenStreetMap's tags say about who may use a way, and in which direction."""

import re
from collections.abc import Mapping

Tags = Mapping[str, str]

_UNUSED = "abandoned|construction|no|planned|platform|proposed|raceway|razed|rest_area|services"
_SIDEWALKS = ("sidewalk", "sidewalk:both", "sidewalk:left", "sidewalk:right")
_PUBLIC = {"area": "yes", "access": "private", "service": "private"}
# The values that OSMnx's network types exclude, so that a file and a download agree.
_EXCLUDED = {
    "drive": _PUBLIC
    | {
        "highway": f"{_UNUSED}|bridleway|bus_guideway|corridor|cycleway|elevator|escalator|"
        "footway|path|pedestrian|service|steps|track",
        "service": "alley|driveway|emergency_access|parking|private",
        "motor_vehicle": "no",
        "motorcar": "no",
    },
    "bike": _PUBLIC
    | {
        "highway": f"{_UNUSED}|bus_guideway|corridor|elevator|escalator|footway|motor|steps",
        "bicycle": "no",
    },
    "walk": _PUBLIC
    | {"highway": f"{_UNUSED}|bus_guideway|cycleway|motor", "foot": "no"}
    | dict.fromkeys(_SIDEWALKS, "separate"),
    "all": {"area": "yes", "highway": _UNUSED},
}
_PATTERNS = {
    ways: {key: re.compile(values) for key, values in excluded.items()}
    for ways, excluded in _EXCLUDED.items()
}
CLOSED_WAYS = {
    "drive": "ways closed to cars",
    "bike": "ways closed to bikes",
    "walk": "ways closed to walkers",
    "all": "ways that are no streets or paths in use",
}
_FORWARD, _BACKWARD = {"yes", "true", "1", "f"}, {"-1", "reverse", "t"}
TWO_WAY = {"no", "false", "0"}
_MISSING = {"", "nan", "none", "<na>"}  # as pandas writes an empty cell


def is_missing(value: str) -> bool:
    return value.strip().lower() in _MISSING


def values(tags: Tags, key: str) -> set[str]:
    """A tag's values; a street that OSMnx merged from several ways has a list of them.

    >>> sorted(values({"highway": "['steps', 'Footway']"}, "highway"))
    ['footway', 'steps']
    """
    parts = tags.get(key, "").strip("[] ").lower().split(",")
    return {part.strip("'\" ") for part in parts} - _MISSING


def is_open(tags: Tags, ways: str) -> bool:
    """May those whom ``ways`` names use the whole of this way?

    >>> [is_open({"highway": "steps"}, ways) for ways in ("drive", "bike", "walk", "all")]
    [False, False, True, True]
    """
    patterns = _PATTERNS[ways].items()
    return "highway" in tags and not any(
        pattern.search(tags[key]) for key, pattern in patterns if key in tags
    )


def ban_tags(ways: str) -> list[str]:
    """The tags that close a way to one kind of traffic. OSMnx saves them only on request."""
    return [key for key in _EXCLUDED[ways] if key != "highway" and key not in _PUBLIC]


def direction(tags: Tags) -> int:
    """1 if traffic runs only along the way's nodes, −1 if only against them, else 0."""
    oneway = values(tags, "oneway")
    if oneway & _BACKWARD:
        return -1
    return int(bool(oneway & _FORWARD) or "roundabout" in values(tags, "junction"))
