"""Finds the source files that a job runs, since Snakemake does not see into imports."""

import ast
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent.parent
# A new version number or public name changes no result.
_IGNORED = {PACKAGE / "__init__.py", PACKAGE / "version.py"}


def source_files(script: Path, modules: Iterable[str] = ()) -> list[Path]:
    """``script``, then the files of ``modules`` and of all that either imports from the package."""
    found: set[Path] = set()
    waiting = [*_imports(script), *(f"selfreset.{module}" for module in modules)]
    while waiting:
        for path in _files(waiting.pop()):
            if path not in found:
                found.add(path)
                waiting += _imports(path)
    return [script, *sorted(found)]


@cache
def _files(dotted: str) -> list[Path]:
    """The module's file and those of the packages above it."""
    top, *parts = dotted.split(".")
    stems = [PACKAGE.joinpath(*parts[: depth + 1]) for depth in range(len(parts))]
    paths = [path for stem in stems for path in (stem / "__init__.py", stem.with_suffix(".py"))]
    return [p for p in paths if top == "selfreset" and p not in _IGNORED and _exists_exactly(p)]


def _exists_exactly(path: Path) -> bool:
    # On macOS the class `Streets` would otherwise be taken for a file `streets.py`.
    return path.is_file() and any(each.name == path.name for each in path.parent.iterdir())


@cache
def _imports(path: Path) -> list[str]:
    return list(_imported_names(ast.parse(path.read_bytes(), str(path))))


def _imported_names(node: ast.AST) -> Iterator[str]:
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            if not isinstance(child, ast.expr):
                yield from _imported_names(child)
