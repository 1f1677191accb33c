"""Keeps compiled code on disk, in place of numba's own cache.

That one misses edits to a callee in another file, and keeps an index that concurrent jobs can
corrupt. Here each compiled function is one file, written atomically, whose name is a hash of all
that the code depends on. The folder may be deleted at any time.

Jobs that start together on an empty cache wait for each other, so each function is compiled once.
"""

import hashlib
import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import numpy as np

from selfreset.caches import cache_folders, write_to_cache
from selfreset.runtime.locks import lock
from selfreset.sources import digest
from selfreset.sources.modules import is_well_known, top_module


class CodeCache:
    """Of one function. Its ``variant`` is a signature, with the CPU and the compiler's settings."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function, self.locks = function, ExitStack()
        module, name = function.__module__, function.__qualname__
        self._name = f"{module}.{name}"
        file = Path(function.__code__.co_filename)
        # Hashed now, at import: by the first call the files may have been edited.
        found = top_module(module.partition(".")[0], named=True) and module != "__main__"
        self._sources = file.is_file() and (
            digest(f"{module}:{name}") if found else digest(script=file)
        )

    def load(self, variant: object) -> bytes | None:
        """If there is no code yet, other jobs wait for ours until `locks` is closed."""
        if not self._sources:
            return None
        name = self._file_name(variant)
        if (code := _read(name)) is None:
            self.locks.enter_context(lock(cache_folders(), f"{name}.lock"))
        return code or _read(name)  # another job may have compiled it in the meantime

    def save(self, variant: object, code: bytes) -> None:
        if self._sources:
            write_to_cache(self._file_name(variant), hashlib.sha256(code).digest() + code)

    def _file_name(self, variant: object) -> str:
        key = (self._sources, list(_frozen(self._function, set())), variant, sys.version)
        return f"{self._name}-{hashlib.sha256(repr(key).encode()).hexdigest()[:32]}"


def _read(name: str) -> bytes | None:
    for folder in cache_folders():
        with suppress(OSError):
            content = (folder / name).read_bytes()
            checksum, code = content[:32], content[32:]
            if hashlib.sha256(code).digest() == checksum:
                return code
    return None


def _frozen(value: Any, seen: set[Any], names: tuple[str, ...] = ()) -> Iterator[Any]:
    """The constants that numba compiles in. They may come from a data file, not from the source."""
    if isinstance(value, np.ndarray):
        yield value.shape, str(value.dtype), hashlib.sha256(value.tobytes()).hexdigest()
    elif isinstance(value, int | float | complex | str | bytes | np.generic):
        yield value
    elif isinstance(value, tuple):
        for each in value:
            yield from _frozen(each, seen, names)
    elif isinstance(value, ModuleType):
        if not is_well_known(value.__name__) and (value, names) not in seen:
            seen.add((value, names))
            yield from _frozen(tuple(map(vars(value).get, names)), seen, names)
    elif inspect.isfunction(function := getattr(value, "py_func", value)) and function not in seen:
        seen.add(function)
        yield function.__qualname__
        if not is_well_known(function.__module__ or ""):
            names = tuple(_names(function.__code__))
            closed = [cell.cell_contents for cell in function.__closure__ or ()]
            read = (*map(function.__globals__.get, names), *closed, function.__defaults__)
            yield from _frozen(read, seen, names)


def _names(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names(inner)
