"""Finds the features that a quarter's name or number means, by one of their properties."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable
from difflib import get_close_matches
from typing import NamedTuple

from selfreset.errors import InputError
from selfreset.streets.districts.files import Feature

_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})
# Letters whose stroke is no combining accent in Unicode.
_STROKED = str.maketrans({"ø": "o", "ł": "l", "đ": "d", "ı": "i", "æ": "ae", "œ": "oe"})
_ACCENT = re.compile("[\u0300-\u036f]")  # other scripts' marks are vowels, and tell names apart
_NUMBER = re.compile(r"(-?)0*(\d+)(?:\.0)?")
_BETWEEN_DIGITS = re.compile(r"(?<=\d)[\W_]+(?=\d)")
# Row numbers and measurements that a GIS adds.
_BOOKKEEPING = re.compile(
    r"(object_?id|ogc_fid|[fgo]?id|cartodb_id|_id|index)(_?\d+|_)?"
    r"|(shape|st)_+(area|len).*|area|perimeter"
)
_NAME, _NAME_LIKE, _OTHER, _ROW_NUMBER = range(4)
_LISTED = 5


class Choice(NamedTuple):
    name: str
    features: list[Feature]
    notes: list[str]


class _Match(NamedTuple):
    """The features, by their indices, that have the quarter as their value of ``key``."""

    layer: str
    key: str
    value: str
    members: tuple[int, ...]

    def __str__(self) -> str:
        return f"{self.layer}{'.' if self.layer else ''}{self.key}={self.value}"


def spellings(name: str) -> set[str]:
    """A name without its case, accents, spaces and punctuation; ``ö`` may also be ``oe``.

    >>> sorted(spellings(" Töölö - Etu"))
    ['toeoeloeetu', 'tooloetu']
    >>> spellings("011"), spellings("1-1")
    ({'11'}, {'1.1'})
    """
    folded = unicodedata.normalize("NFKC", name).casefold().translate(_STROKED)
    if number := _NUMBER.fullmatch(folded.strip()):
        return {number[1] + number[2]}
    forms = (unicodedata.normalize("NFKD", f) for f in (folded, folded.translate(_SPELLED_OUT)))
    return {_letters(_ACCENT.sub("", form)) or folded for form in forms}


def _letters(text: str) -> str:
    return ".".join(
        "".join(sign for sign in part if unicodedata.category(sign)[0] in "LMN")
        for part in _BETWEEN_DIGITS.split(text)
    )


def choose(features: list[Feature], quarter: str | None) -> Choice:
    titles = _titles(features)
    if quarter is None or (len(features) == 1 and not _has_name(features[0])):
        return _whole_file(features, titles, quarter)
    matches, is_explicit = _matches(features, quarter)
    if not matches:
        raise _not_found(quarter, titles)
    matches.sort(key=lambda match: _rank(match, features))
    best = matches[0]
    rivals = [match for match in matches if _shapes(match, features) != _shapes(best, features)]
    if tied := [match for match in rivals if _rank(match, features) == _rank(best, features)]:
        raise InputError(
            f"{quarter!r} fits several districts; name one as {_listed([best, *tied], ' or ')}"
        )
    names = list(dict.fromkeys(titles[member] for member in best.members))
    is_name = _kind(best.key) <= _NAME_LIKE
    if not (is_name or is_explicit) and len({min(spellings(name)) for name in names}) > 1:
        raise InputError(
            f"{quarter!r} fits several districts: {_listed(names)}; name one, "
            f"or join them as {str(best)!r}"
        )
    notes = []
    if rivals or (_kind(best.key) == _ROW_NUMBER and _is_number(best.value) and not is_explicit):
        others = f", not as {_listed(rivals, ' or ')}" if rivals else ""
        notes.append(f"The quarter {quarter!r} is taken as {str(best)!r}{others}.")
    if len(best.members) > 1:
        notes.append(f"The {len(best.members)} outlines with {best} are joined.")
    name = f"{best.key} {best.value}" if _is_number(best.value) else best.value
    is_own_title = len(names) == 1 and titles.count(names[0]) == len(best.members)
    if is_own_title and not _is_number(names[0]) and (not is_name or _is_number(best.value)):
        name = names[0]
    return Choice(name, [features[member] for member in best.members], notes)


def _whole_file(features: list[Feature], titles: list[str], quarter: str | None) -> Choice:
    if len(set(titles)) > 1:
        raise InputError(f"holds several districts; name the quarter, such as {_listed(titles)}")
    notes = []
    if quarter is not None:
        notes.append(f"The districts file's one outline has no name, and is taken as {quarter!r}.")
    elif len(features) > 1:
        notes.append(f"The districts file's {len(features)} outlines are joined.")
    title = titles[0] if _has_name(features[0]) else "the quarter"
    return Choice(quarter or title, features, notes)


def _matches(features: list[Feature], quarter: str) -> tuple[list[_Match], bool]:
    """A match for each property that fits, and whether ``quarter`` names the property."""
    columns = list(dict.fromkeys((f.layer, key) for f in features for key in f.properties))
    key, equals, value = (part.strip() for part in quarter.partition("="))
    named = _named_columns(columns, key) if equals else []
    matches = [
        match
        for layer, column in named or columns
        for match in _column_matches(features, layer, column, value if named else quarter)
    ]
    if named and not matches:
        given = (f.properties.get(column, "") for f in features for _, column in named)
        raise _not_found(value, list(given), f" under {key}")
    if equals and not matches:
        keys = [column for _, column in columns]
        near = get_close_matches(key.upper(), keys) + get_close_matches(key.lower(), keys)
        raise InputError(f"has no property {key!r}; it has {_listed(near + keys) or 'none'}")
    return matches, bool(named)


def _named_columns(columns: list[tuple[str, str]], key: str) -> list[tuple[str, str]]:
    """``name`` may also stand for ``tags.name``, and be written in full as ``layer.name``."""
    exact = [column for column in columns if key in (column[1], ".".join(column))]
    ending = f".{key}".casefold()
    return exact or [c for c in columns if f".{'.'.join(c)}".casefold().endswith(ending)]


def _column_matches(features: list[Feature], layer: str, key: str, wanted: str) -> list[_Match]:
    """Values that differ only in case or spacing are one name; an accent may tell two apart."""
    forms = spellings(wanted)
    groups: dict[str, list[int]] = {}
    for index, feature in enumerate(features):
        value = feature.properties.get(key) if feature.layer == layer else None
        if value is not None and forms & spellings(value):
            groups.setdefault(_with_accents(value), []).append(index)
    exact = groups.get(_with_accents(wanted))
    return [
        _Match(layer, key, features[members[0]].properties[key].strip(), tuple(members))
        for members in ([exact] if exact else groups.values())
    ]


def _with_accents(name: str) -> str:
    folded = unicodedata.normalize("NFKC", name).casefold()
    return min(spellings(name)) if _is_number(name) else _letters(folded)


def _kind(key: str) -> int:
    last = key.lower().rpartition(".")[2]
    if "name" in last:
        return _NAME if last == "name" else _NAME_LIKE
    return _ROW_NUMBER if _BOOKKEEPING.fullmatch(last) else _OTHER


def _rank(match: _Match, features: list[Feature]) -> tuple[int, bool]:
    """Names come first. A property that sorts districts into a few groups comes after its peers."""
    peers = (f.properties for f in features if f.layer == match.layer)
    given = [properties[match.key] for properties in peers if match.key in properties]
    return _kind(match.key), len(set(given)) <= len(given) / 2


def _shapes(match: _Match, features: list[Feature]) -> set[object]:
    """An archive may hold the same districts in two formats."""
    shapes = (features[member].geometry for member in match.members)
    return {shape and shape.normalize().wkb for shape in shapes}


def _titles(features: list[Feature]) -> list[str]:
    """What to call each feature: its name, or else the property that best tells it from others."""
    variety = Counter(key for key, _ in {item for f in features for item in f.properties.items()})

    def title(properties: dict[str, str]) -> str:
        def order(key: str) -> tuple[bool, bool, int, bool, int]:
            is_number, kind = _is_number(properties[key]), _kind(key)
            is_shared = variety[key] <= len(features) / 2
            return kind != _NAME, is_shared and kind != _NAME, kind, is_number, -variety[key]

        return properties[min(properties, key=order)].strip() if properties else ""

    return [title(feature.properties) for feature in features]


def _has_name(feature: Feature) -> bool:
    properties = feature.properties.items()
    return any(_kind(key) != _ROW_NUMBER or not _is_number(value) for key, value in properties)


def _is_number(text: str) -> bool:
    return re.fullmatch(r"\s*-?[\d.]+(e-?\d+)?\s*", text) is not None


def _not_found(quarter: str, names: list[str], where: str = "") -> InputError:
    by_spelling = {max(spellings(name)): name for name in names if name}
    if not by_spelling:
        return InputError(
            f"has no district {quarter!r}, since its {len(names)} outlines have no names; "
            "give them a property 'name'"
        )
    wanted = max(spellings(quarter))
    near = [spelling for spelling in by_spelling if wanted in spelling]
    near += get_close_matches(wanted, by_spelling, n=_LISTED)
    hint = [by_spelling[spelling] for spelling in near]
    return InputError(
        f"has no district {quarter!r}{where}; {'near ones are' if hint else 'it has'} "
        f"{_listed(hint or names)}"
    )


def _listed(items: Iterable[object], between: str = ", ") -> str:
    names = list(dict.fromkeys(filter(None, map(str, items))))
    more = len(names) - _LISTED
    return between.join(map(repr, names[:_LISTED])) + (f" and {more} more" if more > 0 else "")
