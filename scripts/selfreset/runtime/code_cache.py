"""Keeps our compiled code on disk, in place of numba's own cache. A user's is never kept.

numba's misses edits to a callee in another file, and keeps an index that concurrent jobs can
corrupt. Here each compiled function is one file, written atomically, whose name is a hash of the
files that its module needs and of its signature. The folder may be deleted at any time.

Jobs that start together on an empty cache wait for each other, so each function is compiled once.
"""

import hashlib
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import cache
from typing import Any

from selfreset.caches import cache_folders, write_to_cache
from selfreset.runtime.locks import lock
from selfreset.sources.ours import our_digest


class CodeCache:
    """Of one function. Its ``variant`` is a signature, with the CPU and the compiler's settings."""

    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = f"{function.__module__}.{function.__qualname__.replace('<locals>.', '')}"
        self.locks = ExitStack()
        # Hashed now, at import: by the first call the files may have been edited.
        self._sources = our_digest(function.__module__)

    def load(self, variant: object) -> bytes | None:
        """If there is no code yet, other jobs wait for ours until `locks` is closed."""
        name = self._file_name(variant)
        if (code := _read(name)) is None:
            _explain_the_wait()
            self.locks.enter_context(lock(cache_folders(), f"{name}.lock"))
        return code or _read(name)  # another job may have compiled it in the meantime

    def save(self, variant: object, code: bytes) -> None:
        write_to_cache(self._file_name(variant), hashlib.sha256(code).digest() + code)

    def _file_name(self, variant: object) -> str:
        key = (self._sources, variant, sys.version)
        return f"{self._name}-{hashlib.sha256(repr(key).encode()).hexdigest()[:32]}"


def _read(name: str) -> bytes | None:
    for folder in cache_folders():
        with suppress(OSError):
            content = (folder / name).read_bytes()
            checksum, code = content[:32], content[32:]
            if hashlib.sha256(code).digest() == checksum:
                return code
    return None


@cache
def _explain_the_wait() -> None:
    """Once in a process, and only to someone who is watching."""
    in_notebook = type(sys.stderr).__module__.startswith("ipykernel")
    if in_notebook or (sys.stderr and sys.stderr.isatty()):
        from tqdm import tqdm  # which writes above a bar, if there is one

        line = "Compiling the simulation, which takes some seconds; later runs start at once."
        tqdm.write(line, file=sys.stdout if in_notebook else sys.stderr)
