"""Finds a module's file without importing it, and tells the user's modules from libraries."""

import re
import sys
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec, PathFinder
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

PACKAGE = Path(__file__).parents[1]
OURS = PACKAGE.name
# Even if a study names one of their functions, and however they were installed.
_LIBRARIES = {
    *sys.stdlib_module_names,
    *("numpy", "scipy", "numba", "llvmlite", "pandas", "xarray", "netCDF4", "pydantic", "yaml"),
    *("matplotlib", "seaborn", "PIL", "fontTools", "pypdf", "jinja2", "markupsafe", "docutils"),
    *("networkx", "osmnx", "osmium", "geopandas", "pyogrio", "pyproj", "shapely"),
    *("requests", "urllib3", "tqdm", "psutil", "pydantic_core", "snakemake"),
}


class Module(NamedTuple):
    name: str
    file: Path | None  # none for a folder without __init__.py
    folders: tuple[Path, ...]  # that hold its submodules

    @property
    def home(self) -> Path:
        """The folder in which Python found it."""
        return (self.folders[0] if self.folders else self.file or Path()).parent


def is_well_known(module: str) -> bool:
    return module.partition(".")[0] in _LIBRARIES


def top_module(name: str, named: bool = False) -> Module | None:
    """None for a library. An installed package is the user's if their config has ``named`` it."""
    if name == OURS:
        return Module(name, PACKAGE / "__init__.py", (PACKAGE,))
    if is_well_known(name) or not name.isidentifier():
        return None
    try:
        spec = find_spec(name)
    except (ImportError, ValueError):
        return None
    if spec is None:
        return None
    file = Path(spec.origin) if spec.has_location and spec.origin else None
    module = Module(name, file, tuple(map(Path, spec.submodule_search_locations or ())))
    if not (file.is_file() if file else module.folders):
        return None
    return module if named or not _is_library(name, module.home) else None


def submodule(parent: Module, name: str) -> Module | None:
    dotted, stems = f"{parent.name}.{name}", [folder / name for folder in parent.folders]
    for stem in stems:
        if (stem / "__init__.py").is_file():
            return Module(dotted, stem / "__init__.py", (stem,))
        for suffix in (*EXTENSION_SUFFIXES, ".py"):
            if (file := Path(f"{stem}{suffix}")).is_file():
                return Module(dotted, file, ())
    folders = tuple(filter(Path.is_dir, stems))
    return Module(dotted, None, folders) if folders else None


@cache
def _is_library(name: str, home: Path) -> bool:
    """Was it installed from an index, and is it of use without selfreset?"""
    record = _installation(name, home)
    if record is None:
        return False
    from_files = (record / "direct_url.json").exists() and "conda" not in _text(record, "INSTALLER")
    needs_ours = re.search(rf"^Requires-Dist: {OURS}(?![\w-])", _text(record, "METADATA"), re.M)
    return not (from_files or needs_ours)


def _installation(name: str, home: Path) -> Path | None:
    """The folder in which an installer described it. Most are named after their module."""
    for record in home.glob(f"{name}-*.*-info"):
        return record
    listed = re.compile(rf"^{name}([/.]|$)", re.M)
    for record in home.glob("*-*.*-info"):
        if listed.search(_text(record, "top_level.txt") or _text(record, "RECORD")):
            return record
    return None


def _text(folder: Path, name: str) -> str:
    with suppress(OSError):
        return (folder / name).read_text("utf-8", errors="replace")
    return ""


class _Homes(dict[str, str]):
    """A finder for ``sys.meta_path``, of single modules and not of all that lies beside them."""

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        if name not in self:
            return None
        spec = PathFinder.find_spec(name, [self[name]])
        if spec and not spec.origin:  # a folder without __init__.py would be sought anew
            spec.submodule_search_locations = list(spec.submodule_search_locations or ())
        return spec


_HOMES = _Homes()


def import_from(homes: Mapping[str, str]) -> None:
    """Find these top-level modules in these folders, whatever environment this Python has."""
    _HOMES.update(homes)
    if not any(finder is _HOMES for finder in sys.meta_path):
        sys.meta_path.insert(0, _HOMES)
