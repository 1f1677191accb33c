"""Which of our own files a module needs, and their hashes. Nothing is imported to find out.

A file needs each file that it imports or names in a string, wherever in it that stands. A module
that finds others by itself lists them as globs, such as ``LOADS = ("motions/*/move.py",)``.
"""

import ast
import json
import re
import sys
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from selfreset.caches import cache_folders, write_to_cache
from selfreset.released import MOVED
from selfreset.sources import hashing

PACKAGE = Path(__file__).parents[1]
OURS = PACKAGE.name
# What starts, finds, saves and reports on the work. Tests show that none of it changes a number.
PLUMBING = tuple(
    f"{OURS}.{name}."
    for name in (
        *("pipeline", "registry", "deferred", "named_code", "released", "sources"),
        *("caches", "errors", "surroundings", "version", "storage.atomic", "storage.netcdf"),
        *("runtime.checkpoint", "runtime.run_state", "runtime.parallel", "runtime.locks"),
        "runtime.code_cache",
    )
)


class Outline(NamedTuple):
    hash: str
    names: list[str]  # dotted, of what it imports; a relative one starts with dots
    globs: list[str]


def is_ours(name: str) -> bool:
    """Of a dotted name, or of ``module:name``."""
    return re.split("[.:]", name, maxsplit=1)[0] == OURS


def our_hashes(names: Iterable[str], script: Path | None = None) -> dict[str, str]:
    """The hash of each of our modules that these names and the script need, but for plumbing."""
    hashes: dict[str, str] = {}
    waiting = list(names)
    if script:
        hashes[script.name], needed, _ = _kept_outline(script.read_bytes())
        waiting += needed
    while waiting:
        for module, file in _modules_along(waiting.pop()):
            if module not in hashes and not _is_plumbing(module):
                hashes[module], needed = _needs(file)
                waiting += needed
    return dict(sorted(hashes.items()))


def our_digest(*names: str) -> str:
    return hashing.short_hash(json.dumps(our_hashes(names)))


def module_hash(name: str) -> str:
    """Of that one file; empty if there is none."""
    file = dict(_modules_along(name)).get(name)
    return _needs(file)[0] if file else ""


def loaded_modules() -> list[str]:
    """Ours in this process, but for plumbing and for what the registry loads to list it."""
    names = {getattr(sys.modules[key], "__name__", key) for key in [*sys.modules] if is_ours(key)}
    listed = re.compile(rf"{OURS}(\.(models|figures|extensions)(\.\w+(\.model|\.figure)?)?)?")
    return [name for name in names if not (listed.fullmatch(name) or _is_plumbing(name))]


def _is_plumbing(module: str) -> bool:
    return f"{module}.".startswith(PLUMBING)


@cache
def _modules_along(name: str) -> list[tuple[str, Path]]:
    """The files that Python runs on its way to a name such as ``selfreset.a.b:c``."""
    name = name.replace(":", ".")
    for old, new in MOVED.items():
        if f"{name}.".startswith(f"{old}."):
            name = new + name.removeprefix(old)
    parts, found = name.split("."), []
    for end in range(2, len(parts) + 1) if is_ours(name) else ():
        stem = PACKAGE.joinpath(*parts[1:end])
        files = [file for file in (stem / "__init__.py", Path(f"{stem}.py")) if file.is_file()]
        found += [(".".join(parts[:end]), file) for file in files[:1]]
    return found


@cache
def _needs(file: Path) -> tuple[str, list[str]]:
    """A file is read once in a process, as Python reads it once."""
    outline = _kept_outline(file.read_bytes())
    folder = [OURS, *file.parent.relative_to(PACKAGE).parts]
    names = []
    for name in outline.names:
        dots = len(name) - len(name.lstrip("."))
        names.append(".".join([*folder[: len(folder) + 1 - dots], name[dots:]]) if dots else name)
    for found in (each for glob in outline.globs for each in file.parent.glob(glob)):
        below = found.resolve().relative_to(PACKAGE.resolve())
        names.append(".".join([OURS, *below.with_suffix("").parts]).removesuffix(".__init__"))
    return outline.hash, names


def _kept_outline(source: bytes) -> Outline:
    """Kept on disk by content, since parsing would double the time that planning takes."""
    name = f"outlines/{hashing.short_hash(_own_source() + source)}.json"
    for folder in cache_folders():
        with suppress(OSError, ValueError, TypeError):
            return Outline(*json.loads((folder / name).read_bytes()))
    try:
        tree = hashing.parsed(source)
    except SyntaxError:  # whatever imports the file will say so
        return Outline(hashing.short_hash(source), [], [])
    made = Outline(hashing.tree_hash(tree), sorted(set(_names(tree))), list(_globs(tree)))
    write_to_cache(name, json.dumps(made).encode())
    return made


@cache
def _own_source() -> bytes:
    return Path(__file__).read_bytes() + Path(hashing.__file__).read_bytes()


def _names(node: ast.AST) -> Iterator[str]:
    match node:
        case ast.If(ast.Name("TYPE_CHECKING")):
            return
        case ast.Import(aliases):
            yield from (alias.name for alias in aliases if is_ours(alias.name))
        case ast.ImportFrom(module, aliases, level) if level or is_ours(module or ""):
            start = "." * level + (f"{module}." if module else "")
            yield from (start + alias.name for alias in aliases)
        case ast.Constant(str(text)) if re.fullmatch(rf"{OURS}[.:][\w.:]+", text):
            yield text
    for child in ast.iter_child_nodes(node):
        yield from _names(child)


def _globs(tree: ast.Module) -> Iterator[str]:
    for node in tree.body:
        match node:
            case ast.Assign([ast.Name("LOADS")], value) | ast.AnnAssign(
                ast.Name("LOADS"), _, value
            ):
                yield from ast.literal_eval(value or "()")
