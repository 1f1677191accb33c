"""What made a result: one hash of a job's code, settings and inputs, stored inside its output.

No folder, date or machine enters the hash, so a result stays current when it is moved or copied.
"""

import hashlib
import json
import re
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from selfreset.named_code import search_working_folder
from selfreset.sources import Code, named_in
from selfreset.sources.modules import OURS

# A hash of each thing that decides a result. The names of all but a model's keywords have a colon.
Ingredients = dict[str, str]
EARLIER_RELEASE = "an earlier release made them"

_LABEL, _LIST_LABEL = "selfreset-fingerprint:", "selfreset-made-from:"
# NetCDF, PNG and text all keep them as plain bytes, so no library is needed to find them.
_STORED = re.compile(rf"{_LABEL}[0-9a-f]{{32}}".encode())
_STORED_LIST = re.compile(rf"{_LIST_LABEL}[ -:<-~]*;".encode())
_CHUNK = 2**16
_SHORT = 6  # digits of a hash that only explains a change
_MOST_NAMED = 4


def ingredients(script: Path, settings: Mapping[str, Any], inputs: Iterable[Path]) -> Ingredients:
    """``settings`` are plain JSON values. Code that they name, as ``module:name``, counts too.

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
    code = _code(script, *_named_code(settings))
    return {key: _hash(value) for key, value in found.items()} | code


def fingerprint(made_from: Ingredients) -> str:
    return _LABEL + _hash(made_from)[:32]


def listed(made_from: Ingredients) -> str:
    """The text that a simulation stores, so that a later run can tell what has changed."""
    pairs = (f"{quote(key, safe=':')}={made_from[key][:_SHORT]}" for key in sorted(made_from))
    return f"{_LIST_LABEL}{' '.join(pairs)};"


def what_changed(output: Path, now: Ingredients) -> str:
    """Why a simulation is out of date, in a few words."""
    if (text := _search(output, _STORED_LIST)) is None:
        return EARLIER_RELEASE
    pairs = (pair.split("=") for pair in text.removeprefix(_LIST_LABEL)[:-1].split())
    then = {unquote(key): value for key, value in pairs}
    keys = [key for key in sorted({*then, *now}) if then.get(key, "") != now.get(key, "")[:_SHORT]]
    # Other settings bring in other code, and give another seed.
    if own := [key for key in keys if ":" not in key and key != "seed"]:
        keys = own + [key for key in keys if ":" in key and key in then and key in now]
    if "setting:function" in keys:
        return "the model changed"
    names = [_spoken(key) for key in keys] or ["something"]
    if len(names) > _MOST_NAMED:
        names[_MOST_NAMED - 1 :] = [f"{len(names) - _MOST_NAMED + 1} more things"]
    return f"{' and '.join(filter(None, [', '.join(names[:-1]), names[-1]]))} changed"


def _spoken(key: str) -> str:
    kind, _, name = key.rpartition(":")
    return {"code": f"the code of {name}", "input": f"the input {name}"}.get(kind, name)


def homes_of_code(settings: Mapping[str, Any], plugins: Iterable[str]) -> dict[str, str]:
    """Where this Python finds the user's modules that a job needs. The job's Python may not."""
    names = [name for name in _named_code(settings) if not name.startswith(f"{OURS}.")]
    return _homes(*names, *plugins)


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


def _named_code(settings: Mapping[str, Any]) -> list[str]:
    return sorted(set(named_in([settings[key] for key in settings if key != "imports"])))


@cache
def _code(script: Path, *names: str) -> Ingredients:
    search_working_folder()
    return {f"code:{module}": found for module, found in Code(names, script).hashes().items()}


@cache
def _homes(*names: str) -> dict[str, str]:
    search_working_folder()
    return Code(names).homes()


def _hash(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()
