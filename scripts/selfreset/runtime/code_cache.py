"""Keeps compiled code on disk, in place of numba's own cache.

That one misses edits to a callee in another file, writes into the package, and keeps an index that
concurrent jobs can corrupt. Here each compiled function is one file, written atomically, whose
name is a hash of all that the code depends on. The folder may be deleted at any time.

Jobs that start together on an empty cache take turns, so that each function is compiled once.
"""

import hashlib
import os
import pickle
import sys
import uuid
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import config, serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime import rtsys

from selfreset.runtime.locks import turn
from selfreset.sources import digest, source_files
from selfreset.surroundings import private_folder


class CodeCache(NullCache):
    def __init__(self, function: Callable[..., Any]) -> None:
        self._name = f"{function.__module__}.{function.__qualname__}"
        # Hashed now, at import: by the first call the files may have been edited.
        self._sources = _sources_digest(Path(function.__code__.co_filename), function.__module__)
        self._turn = ExitStack()

    def ending_turn(self, compile_signature: Callable[[Any], Any]) -> Callable[[Any], Any]:
        """Wrap a dispatcher's ``compile``, so that other jobs can go on even if it fails."""

        def compile_in_turn(signature: Any) -> Any:
            with global_compiler_lock, self._turn:
                return compile_signature(signature)

        return compile_in_turn

    def load_overload(self, sig: Any, target_context: Any) -> CompileResult | None:
        if not self._sources:
            return None
        name = self._file_name(sig, target_context.codegen())
        payload = _read(name)
        if payload is None:
            self._turn.enter_context(turn(_folders(), f"{name}.lock"))
            payload = _read(name)  # another job may have compiled it in the meantime
        if payload is None:
            return None
        # numba would import its whole compiler here; only its allocator is needed.
        rtsys.initialize(target_context)
        return CompileResult._rebuild(target_context, *pickle.loads(payload))

    def save_overload(self, sig: Any, cres: Any) -> None:
        if not self._sources or cres.library.has_dynamic_globals:
            return
        name, payload = self._file_name(sig, cres.codegen), serialize.dumps(cres._reduce())
        for folder in _folders():
            draft = folder / f"{uuid.uuid4().hex}.part"
            try:
                folder.mkdir(parents=True, exist_ok=True)
                draft.write_bytes(hashlib.sha256(payload).digest() + payload)
                draft.replace(folder / name)
                return
            except OSError:
                with suppress(OSError):
                    draft.unlink()

    def _file_name(self, signature: Any, codegen: Any) -> str:
        versions = (sys.version, numba.__version__, llvmlite.__version__, np.__version__)
        options = [getattr(config, name) for name in ("BOUNDSCHECK", "OPT", "LOOP_VECTORIZE")]
        key = (self._sources, str(signature), codegen.magic_tuple(), versions, options)
        return f"{self._name}-{hashlib.sha256(repr(key).encode()).hexdigest()[:32]}"


def _read(name: str) -> bytes | None:
    for folder in _folders():
        with suppress(OSError):
            content = (folder / name).read_bytes()
            checksum, payload = content[:32], content[32:]
            if hashlib.sha256(payload).digest() == checksum:
                return payload
    return None


def _folders() -> Iterator[Path]:
    """The user's cache, then a private temporary folder in case that cannot be written."""
    chosen = os.environ.get("NUMBA_CACHE_DIR") or os.environ.get("XDG_CACHE_HOME")
    with suppress(RuntimeError):  # no home
        yield Path(chosen or Path.home() / ".cache") / "selfreset"
    with suppress(OSError, AttributeError):  # no temporary folder, or no user ids
        yield private_folder()


@cache
def _sources_digest(file: Path, module: str) -> str:
    """Of a module and all that it imports from its own package; empty if it has no file."""
    if not file.is_file():
        return ""
    depth = module.count(".") + (file.name == "__init__.py")
    package = file.parents[depth] / module.partition(".")[0]
    return digest(source_files([file], package))
