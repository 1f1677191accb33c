"""Follows imports to the source that some code runs. Neither Snakemake nor numba does."""

import hashlib
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent

# Every simulation job reads its own imports, and parsing the files would add 5 % to its start.
_IMPORT = re.compile(r"^ *(?:from|import) ([\w.]+)(?: import (\([^)]*\)|.*))?", re.MULTILINE)
_NOT_RUN = re.compile(
    r"^(?:if TYPE_CHECKING|with deferred_imports\(\)):\s*\n(?: .*\n|\s*\n)+", re.MULTILINE
)


def source_files(entries: Iterable[Path], package: Path = PACKAGE) -> list[Path]:
    """``entries``, and all the files of ``package`` that they import, directly or not."""
    found: set[Path] = set()
    waiting = list(entries)
    while waiting:
        if (path := waiting.pop()) not in found:
            found.add(path)
            waiting += (file for name in _imports(path) for file in module_files(name, package))
    return sorted(found)


def digest(files: Iterable[Path]) -> str:
    """Of the files' content alone, so that moving or touching them changes nothing."""
    hashes = sorted(hashlib.sha256(_source(file)).digest() for file in files)
    return hashlib.sha256(b"".join(hashes)).hexdigest()


@cache
def module_files(dotted: str, package: Path = PACKAGE) -> list[Path]:
    """The file of a module, and those of the folders between it and ``package``."""
    top, *parts = dotted.split(".")
    if top != package.name or parts[:1] == ["version"]:  # a new version changes no result
        return []
    stems = [package.joinpath(*parts[: depth + 1]) for depth in range(len(parts))]
    paths = [path for stem in stems for path in (stem / "__init__.py", stem.with_suffix(".py"))]
    return [path for path in paths if path.is_file()]


@cache
def _source(path: Path) -> bytes:
    return path.read_bytes()


@cache
def _imports(path: Path) -> list[str]:
    """Dotted names, some of which are modules."""
    statements = _IMPORT.findall(_NOT_RUN.sub("", _source(path).decode()))
    return [
        f"{module}.{name}".rstrip(".")
        for module, names in statements
        for name in re.findall(r"\w+", names) or [""]
    ]
