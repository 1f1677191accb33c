"""Notes which of a user's files a process runs, and tells later whether they have changed.

A file goes by its path below the folder that Python found it in, such as ``mylab/rules.py``, so
that a result stays current when its project is moved. Any other path starts with ``./``.
"""

import os
import re
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import cache
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import find_spec
from pathlib import Path
from types import CodeType
from typing import Any, NamedTuple

from selfreset.errors import InputError
from selfreset.named_code import NAMED, named_in, search_working_folder
from selfreset.sources.hashing import source_hash
from selfreset.sources.ours import OURS, PACKAGE, is_ours, loaded_modules, module_hash

Files = dict[str, str]  # the hash of each file, and of each module of ours that these have loaded
MISSING = "missing"

# These are no user's, even if a study names one of their functions.
LIBRARIES = {OURS, "numpy", "scipy", "numba", "pandas", "xarray", *sys.stdlib_module_names}
_INSTALLED = re.compile(r".*/(?:site|dist)-packages/([^/.]+)")
_NOT_THE_USERS = (f"{PACKAGE}/", f"{Path(os.__file__).parent}/")
_FOLDERS = [Path(folder).absolute() for folder in sys.path]  # before a user's code can add to them


def is_users(file: str) -> bool:
    """An installed package is the user's only if they have named it, as in ``mylab:lean``."""
    if installed := _INSTALLED.match(file):
        return installed[1] in NAMED and installed[1] not in LIBRARIES
    return not file.startswith(_NOT_THE_USERS) and not file.startswith(_installed_elsewhere())


@cache
def _installed_elsewhere() -> tuple[str, ...]:
    """The libraries that ``pip install --target`` has put into a folder of another name."""
    folders = (folder for folder in _FOLDERS if not _INSTALLED.match(f"{folder}/any"))
    records = (record for folder in folders for record in folder.glob("*.dist-info/RECORD"))
    return tuple(
        f"{record.parents[1]}/{top}"
        for record in records
        for top in set(re.findall(r"^\w+(?:/|\.py)", record.read_text("utf-8"), re.MULTILINE))
        if top.rstrip("/").removesuffix(".py") not in NAMED
    )


class Places(NamedTuple):
    """Where a user's code is: the folder of each package that they name, and the other folders."""

    homes: Mapping[str, str] = {}
    folders: Iterable[str] = ()

    @classmethod
    def of(cls, names: Iterable[str]) -> "Places":
        """As this Python finds these modules. That of a job, in a conda environment, may not."""
        search_working_folder()
        tops = sorted({re.split("[.:]", name)[0] for name in names} - LIBRARIES)
        homes = {top: home for top in tops if (home := _home(top))}
        folders = dict.fromkeys(map(str, [*_FOLDERS, Path.cwd(), *homes.values()]))
        folders.pop(str(PACKAGE.parent), None)  # our scripts would hide modules of the same names
        return cls(
            homes, [each for each in folders if is_users(f"{each}/_") and Path(each).is_dir()]
        )

    def find_spec(self, name: str, *_: Any) -> ModuleSpec | None:
        """As a finder in ``sys.meta_path``: it finds a package, and not what lies beside it."""
        spec = PathFinder.find_spec(name, [self.homes[name]]) if name in self.homes else None
        if spec and not spec.origin:  # a folder without __init__.py would be sought anew
            spec.submodule_search_locations = list(spec.submodule_search_locations or ())
        return spec

    def file(self, label: str) -> Path | None:
        if label.startswith("./"):
            return Path(label)
        top = re.split("[./]", label)[0]
        folders = [self.homes[top]] if top in self.homes else self.folders
        names = f"{label.removesuffix('.py')}/__init__.py", label  # a package hides a module
        files = (Path(folder, name) for folder in folders for name in names)
        return next(filter(os.path.isfile, files), None)

    def label(self, file: Path) -> str:
        above = filter(file.is_relative_to, [*self.homes.values(), *self.folders])
        labels = sorted((str(file.relative_to(folder)) for folder in above), key=len)
        found = (label for label in labels if self.file(label) == file)
        return next(found, f"./{os.path.relpath(file)}")

    def hashes(self, labels: Iterable[str]) -> Files:
        """Of these files as they are now."""
        return {
            label: (module_hash(label) or MISSING) if is_ours(label) else _hash(self.file(label))
            for label in labels
        }


@cache
def _home(name: str) -> str:
    with suppress(ImportError, ValueError, IndexError):
        if spec := find_spec(name):
            found = [*(spec.submodule_search_locations or ()), *filter(None, [spec.origin])][0]
            return str(Path(found).absolute().parent)
    return ""


def _hash(file: Path | None) -> str:
    # A name in bytes passes `_Observer.audit`, so that reading a file does not count as running it.
    with suppress(OSError), open(os.fsencode(file or ""), "rb") as opened:  # noqa: PTH123
        return _known_hash(opened.read())
    return MISSING


_known_hash = cache(source_hash)


class _Observer:
    """There is one in a process. It notes nothing until it is started."""

    def __init__(self) -> None:
        self._places = Places()
        self._hashes: dict[str, str] = {}  # by absolute path
        self._sought: set[str] = set()  # the modules that those files have tried to import
        self._taken_over: Files = {}
        self._sees_imports = self._sees_all = False

    def start(self, places: Places | None = None) -> None:
        """From now on, a user's modules are noted, and run from source and never from ``.pyc``.

        With ``places``, so is code that is run in another way, such as by `runpy` or `exec`.
        That slows Python down a little, and cannot be undone.
        """
        if not self._sees_imports:
            self._sees_imports, usual = True, SourceFileLoader.get_code

            def get_code(loader: SourceFileLoader, name: str) -> CodeType | None:
                if not self._note(loader.path, runs=True):
                    return usual(loader, name)
                return loader.source_to_code(loader.get_data(loader.path), loader.path)

            SourceFileLoader.get_code = get_code  # type: ignore[method-assign, assignment]
        if places is not None:
            self._sees_all, self._places = True, places
            NAMED.update(places.homes)
            sys.meta_path.insert(0, places)
            sys.path += [folder for folder in places.folders if folder not in sys.path]
            sys.addaudithook(self.audit)

    def audit(self, event: str, details: tuple[Any, ...]) -> None:
        if event == "open":
            path, _, flags = details
            is_source = isinstance(path, str | Path) and str(path).endswith(".py")
            if is_source and flags & os.O_ACCMODE == os.O_RDONLY:
                self._note(str(path))
        elif event == "compile" and isinstance(details[1], str):
            self._note(details[1], runs=True)
        elif event == "import" and details[1]:  # a compiled extension
            self._note(details[1])
        elif event == "import":
            caller = sys._getframe().f_back
            if caller and caller.f_code.co_filename in self._hashes:
                self._sought.add(details[0])

    def _note(self, path: str, runs: bool = False) -> bool:
        """Returns whether it is a file of the user's."""
        file = os.path.abspath(path)  # noqa: PTH100
        if (
            not (is_users(file) and Path(file).is_file())
            or Path(file) == Path(sys.argv[0]).absolute()
        ):
            return False
        found = _hash(Path(file))
        if self._hashes.setdefault(file, found) != found and runs and self._sees_all:
            raise InputError(f"{path} has changed since it was first read; run this again")
        return True

    @property
    def has_seen_any(self) -> bool:
        return bool(self._hashes)

    def files(self) -> Files:
        """All that has run so far. A module that was missed counts too, since it may yet appear."""
        ran = {self._places.label(Path(file)): found for file, found in list(self._hashes.items())}
        missed = [f"{name.replace('.', '/')}.py" for name in self._sought - sys.modules.keys()]
        others = self._places.hashes([*missed, *loaded_modules()] if self._sees_all else [])
        return dict(sorted((others | self._taken_over | ran).items()))

    def accepts(self, files: Files) -> bool:
        """May this process go on from work that these files made?"""
        present = self._places.hashes(files) | self.files()
        return files.items() <= present.items()

    def take_over(self, files: Files) -> None:
        """What made earlier work counts as having run here."""
        if not self.accepts(files):
            raise InputError("your code has changed while this ran; run it again")
        self._taken_over |= files


observer = _Observer()


def observe_command(words: Iterable[str]) -> None:
    """Start the observer, if a command line names code as ``module:name``."""
    if names := list(named_in([word.rpartition("=")[2] for word in words])):
        observer.start(Places.of(names))
