"""Imports that name code without loading it, so that planning needs no numba or matplotlib."""

import builtins
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pkgutil import resolve_name
from typing import Any


@dataclass(frozen=True)
class Deferred:
    """Stands for a module or something in it. Calling it imports that, and calls it."""

    __dotted__: str

    def __getattr__(self, name: str) -> "Deferred":
        if name.startswith("_"):
            raise AttributeError(name)
        return Deferred(f"{self.__dotted__}.{name}")

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return load(self)(*arguments, **keywords)


def dotted(code: Any) -> str:
    """``module:name`` of a deferred function or class, which is how a job is told about it."""
    if not isinstance(code, Deferred):
        raise TypeError(f"import {code.__module__} under 'with deferred_imports():'")
    return ":".join(code.__dotted__.rsplit(".", 1))


def load(code: Any) -> Any:
    return resolve_name(dotted(code))


@contextmanager
def deferred_imports() -> Iterator[None]:
    """In this block, ``from selfreset.… import module`` loads nothing. Editors still follow it.

    >>> with deferred_imports():
    ...     from selfreset.storage import tables
    >>> dotted(tables.readable), tables.readable(0.123456)
    ('selfreset.storage.tables:readable', '0.1235')
    """
    ordinary, caller = builtins.__import__, threading.get_ident()

    def defer(name: str, *rest: Any, **keywords: Any) -> Any:
        ours = name.startswith("selfreset.") and threading.get_ident() == caller
        return Deferred(name) if ours else ordinary(name, *rest, **keywords)

    builtins.__import__ = defer
    try:
        yield
    finally:
        builtins.__import__ = ordinary
