"""Follows imports to the source that some code runs. Neither Snakemake nor numba does."""

import ast
import hashlib
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent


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
    return list(_imported_names(ast.parse(_source(path), str(path))))


def _imported_names(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            if not isinstance(child, ast.expr):
                yield from _imported_names(child)
