"""Finds the four coordinates among the names of a table's columns."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from selfreset.errors import InputError

ROLES = ("start_lat", "start_lon", "end_lat", "end_lon")
_ENDS = (
    "start(?:ing)?|from|orig(?:in)?|pickup|departure|begin|checkout",
    "end(?:ing)?|to|dest(?:ination)?|dropoff|arrival|stop|return",
)
_AXES = ("lat(?:itude)?", "lon(?:g|gitude)?|lng")
_FILLER = "(?:trip|station|location|centroid|point|kiosk|dock)*"
_USUAL_NAMES = [
    re.compile(f"{_FILLER}(?:(?:{end}){_FILLER}(?:{axis})|(?:{axis}){_FILLER}(?:{end})){_FILLER}")
    for end in _ENDS
    for axis in _AXES
]
_WAY_OUT = "name it with columns, as in start_lat=NAME"


def _bare(name: Any) -> str:
    return re.sub(r"[\W_]", "", str(name).casefold())


def read_columns(given: Any) -> list[str]:
    """A name for each of the `ROLES`; it is empty where the usual names will do.

    >>> read_columns({"end_lng": "X2"}), read_columns(["start_lat=Y1"])
    (['', '', '', 'X2'], ['Y1', '', '', ''])
    """
    given = [given] if isinstance(given, str) else given
    if isinstance(given, list | tuple) and all("=" in str(entry) for entry in given):
        given = dict(entry.split("=", 1) for entry in given)
    if isinstance(given, Mapping):
        names = [
            next((name for role, name in given.items() if usual.fullmatch(_bare(role))), "")
            for usual in _USUAL_NAMES
        ]
        given = names if len(ROLES) - names.count("") == len(given) else None
    if not isinstance(given, list | tuple) or len(given) != len(ROLES):
        raise ValueError(f"must name the columns of {', '.join(ROLES)}: all in turn, or by key")
    return [str(name) for name in given]


def candidates(header: Sequence[Any], columns: Sequence[str] | None) -> list[list[int]]:
    """For each of the `ROLES`, the indices of the columns that could play it."""
    found, bare = [], [_bare(name) for name in header]
    for usual, chosen in zip(_USUAL_NAMES, columns or [""] * len(ROLES), strict=True):
        exact = [i for i, name in enumerate(header) if chosen and str(name).strip() == chosen]
        fits = _bare(chosen).__eq__ if chosen else usual.fullmatch
        found.append(exact or [index for index, name in enumerate(bare) if fits(name)])
    return found


def choose(header: Sequence[Any], columns: Sequence[str] | None) -> list[int]:
    found = candidates(header, columns)
    for place, (role, indices) in enumerate(zip(ROLES, found, strict=True)):
        if len(indices) > 1:
            names = " and ".join(repr(str(header[index]).strip()) for index in indices)
            raise InputError(f"has {names}, which could each be {role}; {_WAY_OUT}")
        if not indices:
            wanted = repr(columns[place]) if columns and columns[place] else f"for {role}"
            names = ", ".join(repr(str(name).strip()[:30]) for name in header[:20])
            raise InputError(
                f"has no column {wanted} among {names}; {_WAY_OUT}, or join the stations' "
                "coordinates to the trips first"
            )
    if len(set(chosen := [indices[0] for indices in found])) < len(ROLES):
        raise InputError("would have one column stand for two coordinates; check columns")
    return chosen
