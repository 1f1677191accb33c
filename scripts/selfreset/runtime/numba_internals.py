"""All that we use of numba and that it does not promise to keep.

`pyproject.toml` bounds its version, and `tests/runtime/test_numba_internals.py` tries each use.
"""

import pickle
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import config, serialize
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.compiler_lock import global_compiler_lock
from numba.core.runtime import rtsys

from selfreset.runtime.code_cache import CodeCache

# Options of `numba.njit`.
NO_REFERENCE_COUNTS = {"_nrt": False}
NO_ENTRY_FOR_C = {"no_cfunc_wrapper": True}
NO_ENTRY_FOR_PYTHON = {"no_cpython_wrapper": True}


def leave_plain_for_python(dispatcher: Any) -> None:
    """Calling a missing entry point would crash, so Python is given the uncompiled function."""
    dispatcher._insert = lambda *_: None
    dispatcher._compile_for_args = lambda *_, **__: dispatcher.py_func


def keep_on_disk(dispatcher: Any) -> None:
    """In a `CodeCache`. A cache locator, the public way, could only move numba's own cache."""
    files, compile_signature = CodeCache(dispatcher.py_func), dispatcher.compile

    def compile_and_unlock(signature: Any) -> Any:
        with global_compiler_lock, files.locks:
            return compile_signature(signature)

    dispatcher._cache, dispatcher.compile = _Cache(files), compile_and_unlock


class _Cache(NullCache):
    def __init__(self, files: CodeCache) -> None:
        self._files = files

    def load_overload(self, sig: Any, target_context: Any) -> CompileResult | None:
        if (code := self._files.load(_variant(sig, target_context.codegen()))) is None:
            return None
        # numba would import its whole compiler here; only its allocator is needed.
        rtsys.initialize(target_context)
        return CompileResult._rebuild(target_context, *pickle.loads(code))

    def save_overload(self, sig: Any, cres: Any) -> None:
        if not cres.library.has_dynamic_globals:
            self._files.save(_variant(sig, cres.codegen), serialize.dumps(cres._reduce()))


def _variant(signature: Any, codegen: Any) -> object:
    versions = [library.__version__ for library in (numba, llvmlite, np)]
    options = [getattr(config, name) for name in ("BOUNDSCHECK", "OPT", "LOOP_VECTORIZE")]
    return str(signature), codegen.magic_tuple(), versions, options
