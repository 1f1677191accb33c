"""What one job of the workflow runs, reads and needs."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from selfreset.pipeline.layout import HOME
from selfreset.sources import digest, module_files, source_files

_INTERPRETER_MB = 700  # Python, the libraries and a cold compiler
_START_SECONDS = 120  # imports from a shared file system, and compiling
_SAFETY = 3  # cluster nodes differ, and the estimates are rough
SHORT_SECONDS = 60


@dataclass(frozen=True)
class Task:
    """``scripts/<script>.py``, called with ``arguments``.

    The job reruns when its arguments, data or code change, so the arguments hold only what decides
    its output. ``modules`` are those that the script imports by name.
    """

    script: str
    arguments: dict[str, Any]
    data: Sequence[str] = ()
    modules: Sequence[str] = ()
    seconds: float = 5
    bytes: float = 0
    threads: int = 1

    def code_files(self) -> list[Path]:
        return _code(self.script, *self.modules)[0]

    def code(self) -> dict[str, str]:
        return {"script": f"{self.script}.py", "digest": _code(self.script, *self.modules)[1]}

    def message(self) -> str:
        return json.dumps(self.arguments, sort_keys=True)

    def megabytes(self, attempt: int) -> int:
        return math.ceil(_INTERPRETER_MB + 1.5 * self.bytes / 1e6) * 2 ** (attempt - 1)

    def minutes(self, attempt: int, threads: int = 1) -> int:
        seconds = _START_SECONDS + _SAFETY * self.seconds / threads
        return math.ceil(seconds / 60) * 2 ** (attempt - 1)


@cache
def _code(script: str, *modules: str) -> tuple[list[Path], str]:
    named = [file for name in modules for file in module_files(f"selfreset.{name}")]
    files = source_files([HOME / "scripts" / f"{script}.py", *named])
    return files, digest(files)[:16]
