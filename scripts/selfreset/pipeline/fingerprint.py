"""What made a result: one hash of a job's code, settings and inputs, stored inside its output.

No folder, date or machine enters the hash, so a result stays current when it is moved or copied.
Which of a user's files a job runs is known only afterwards, so they are listed behind the hash.
"""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from selfreset.errors import InputError
from selfreset.named_code import named_in
from selfreset.sources.ours import is_ours, our_hashes
from selfreset.sources.users import Files, Places
from selfreset.version import __version__

# A hash of each thing that decides a result. The names of all but a model's keywords have a colon.
Ingredients = dict[str, str]
EARLIER_RELEASE = "an earlier release made them"

_LABEL, _LIST_LABEL = "selfreset-fingerprint:", "selfreset-made-from:"
# NetCDF, PNG and text all keep them as plain bytes, so no library is needed to find them.
_STORED = re.compile(rf"{_LABEL}[0-9a-f]{{32}}(\+[ -:<-~]*;|(?=[^+]))".encode())
_STORED_LIST = re.compile(rf"{_LIST_LABEL}[ -:<-~]*;".encode())
_RELEASE = "release:"
_CHUNK = 2**16
_SHORT = 6  # digits of a hash that only explains a change
_MOST_NAMED = 4


def ingredients(script: Path, settings: Mapping[str, Any], inputs: Iterable[Path]) -> Ingredients:
    """``settings`` are plain JSON values. Our code that they name, as ``module:name``, counts too.

    The paths that they list under ``files`` count by name and content, wherever they occur. What
    they hold under ``imports`` only says where the code is.
    """
    files = settings.get("files", ())
    found = {f"setting:{key}": settings[key] for key in settings.keys() - {"files", "imports"}}
    found |= found.pop("setting:keywords", {})
    for key, value in found.items():
        found[key] = _with_contents(value, files) if files else value
    for path in inputs:
        known = found.get(f"input:{path.name}", [])
        found[f"input:{path.name}"] = sorted([*known, stored_in(path) or checksum(path)])
    code = _code(script, *filter(is_ours, named_code(settings)))
    return {key: _hash(value) for key, value in found.items()} | code


def fingerprint(made_from: Ingredients, files: Files | None = None) -> str:
    files = {key: value for key, value in (files or {}).items() if f"code:{key}" not in made_from}
    return _LABEL + _hash([made_from, files])[:32] + (f"+{_joined(files)};" if files else "")


def series_of(made_from: Ingredients, counts: Iterable[str]) -> str:
    """A hash without the keywords that say which replicas a job holds."""
    return _hash({key: made_from[key] for key in made_from.keys() - counts})[:32]


def files_in(stored: str) -> Files:
    """The user's files that a fingerprint lists."""
    return _split(stored.partition("+")[2])


def places_in(settings: Mapping[str, Any]) -> Places:
    return Places(*settings.get("imports", {}).get("places", ()))


def listed(made_from: Ingredients) -> str:
    """The text that a simulation stores, so that a later run can tell what has changed."""
    short = {key: made_from[key][:_SHORT] for key in made_from}
    return f"{_LIST_LABEL}{_joined(short | {_RELEASE: __version__})};"


def _joined(hashes: Mapping[str, str]) -> str:
    return " ".join(f"{quote(key, safe=':/')}={hashes[key]}" for key in sorted(hashes))


def _split(text: str) -> dict[str, str]:
    pairs = (pair.split("=") for pair in text.removeprefix(_LIST_LABEL).removesuffix(";").split())
    return {unquote(key): value for key, value in pairs}


def refuse_two_versions(results: Iterable[Mapping[Any, Any]]) -> None:
    """Given the attributes of a study's jobs."""
    first: dict[str, str] = {}
    for attributes in results:
        made_from = _split(attributes.get("made_from", ""))
        code = {key: value for key, value in made_from.items() if key.startswith("code:")}
        for key, value in (code | files_in(attributes.get("fingerprint", ""))).items():
            if first.setdefault(key, value) != value:
                raise InputError(
                    f"{_spoken(key)} changed while this study ran, so its jobs differ; "
                    "run it again, which makes the outdated ones anew"
                )


def what_changed(output: Path, now: Ingredients, places: Places) -> str:
    """Why a simulation is out of date, in a few words."""
    then = _split(_search(output, _STORED_LIST) or "")
    if then.pop(_RELEASE, "") != __version__:
        return EARLIER_RELEASE
    keys = [key for key in sorted({*then, *now}) if then.get(key, "") != now.get(key, "")[:_SHORT]]
    # Other settings bring in other code, and give another seed.
    if own := [key for key in keys if ":" not in key and key != "seed"]:
        keys = own + [key for key in keys if ":" in key and key in then and key in now]
    if "setting:function" in keys:
        return "the model changed"
    files = files_in(stored_in(output) or "")
    keys += [name for name, present in places.hashes(files).items() if present != files[name]]
    names = [_spoken(key) for key in keys] or ["something"]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} more things"]
    return f"{' and '.join(filter(None, [', '.join(names[:-1]), names[-1]]))} changed"


def _spoken(key: str) -> str:
    kind, _, name = key.rpartition(":")
    return {"code": f"the code of {name}", "input": f"the input {name}"}.get(
        kind, name.removeprefix("./")
    )


def stored_in(path: Path) -> str | None:
    return _search(path, _STORED)


def checksum(path: Path) -> str:
    found = path.stat()
    return _checksum(path.absolute(), found.st_mtime_ns, found.st_ctime_ns, found.st_size)


@cache
def _checksum(path: Path, *_version: int) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _search(path: Path, pattern: re.Pattern[bytes]) -> str | None:
    with path.open("rb") as file:
        before = b""
        while chunk := file.read(_CHUNK):
            if found := pattern.search(before + chunk):
                return found[0].decode()
            before = chunk
    return None


def _with_contents(value: Any, files: list[str]) -> Any:
    if isinstance(value, dict):
        return {key: _with_contents(each, files) for key, each in value.items()}
    if isinstance(value, list):
        return [_with_contents(each, files) for each in value]
    if value not in files:
        return value
    file = Path(value).expanduser()
    return [file.name, *(checksum(part) for part in _parts_of(file) if part.is_file())]


def _parts_of(file: Path) -> list[Path]:
    """A shapefile keeps its names and projection beside it, and a GeoPackage its last edits."""
    if file.is_dir():
        return sorted(file.rglob("*"))
    if file.suffix.lower() == ".shp":
        return sorted(path for path in file.parent.glob("*") if path.stem == file.stem)
    edits = Path(f"{file.resolve()}-wal")
    return [file, edits] if edits.is_file() and edits.stat().st_size else [file]


def named_code(settings: Mapping[str, Any]) -> list[str]:
    return sorted(set(named_in([settings[key] for key in settings if key != "imports"])))


@cache
def _code(script: Path, *names: str) -> Ingredients:
    return {f"code:{module}": found for module, found in our_hashes(names, script).items()}


def _hash(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
