"""Names code without loading it, so that planning a run needs no numba or matplotlib."""

import sys
from contextlib import nullcontext
from dataclasses import dataclass
from typing import Any

from selfreset.errors import InputError
from selfreset.named_code import code_named

# The recipes of version 1.2 import under ``with deferred_imports():``. Plain imports serve as well.
deferred_imports = nullcontext


@dataclass(frozen=True)
class Deferred:
    """Stands for a package, or something in it. Calling it imports that, and calls it.

    >>> tables = deferred("selfreset.storage").tables
    >>> dotted(tables.readable), tables.readable(0.123456)
    ('selfreset.storage.tables:readable', '0.1235')
    """

    __dotted__: str

    def __getattr__(self, name: str) -> "Deferred":
        if name.startswith("_"):
            raise AttributeError(name)
        return Deferred(f"{self.__dotted__}.{name}")

    def __call__(self, *arguments: Any, **keywords: Any) -> Any:
        return load(self)(*arguments, **keywords)


def deferred(package: str | None) -> Any:
    """``deferred(__package__).engine.run`` names ``run`` in the ``engine.py`` beside the caller."""
    return Deferred(str(package))


def dotted(code: Any) -> str:
    """``module:name`` of a function or class, deferred or not. Jobs are told of it in this way."""
    if isinstance(code, Deferred):
        return ":".join(code.__dotted__.rsplit(".", 1))
    module, name = getattr(code, "__module__", ""), getattr(code, "__qualname__", repr(code))
    if getattr(sys.modules.get(module), name, None) is not code:
        raise InputError(f"a job cannot import {name}; use def or class, at the top of a module")
    return f"{module}:{name}"


def load(code: Any) -> Any:
    return code_named(dotted(code)) if isinstance(code, Deferred) else code
