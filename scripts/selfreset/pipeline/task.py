"""What one job of the workflow runs, reads and needs."""

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from selfreset.pipeline.layout import HOME, shortened
from selfreset.pipeline.sources import source_files

_INTERPRETER_MB = 700  # Python, the libraries and a cold compiler
_START_SECONDS = 120  # imports from a shared file system, and compiling
_SAFETY = 3  # cluster nodes differ, and the estimates are rough
SHORT_SECONDS = 60


@dataclass(frozen=True)
class Task:
    """``scripts/<script>.py``, called with ``arguments``.

    The job reruns when its arguments or inputs change, so the arguments hold only what decides
    its output. ``modules`` are those that the script imports by name.
    """

    script: str
    arguments: dict[str, Any]
    data: Sequence[str] = ()
    modules: Sequence[str] = ()
    seconds: float = 5
    bytes: float = 0
    threads: int = 1

    def inputs(self) -> dict[str, Any]:
        files = source_files(HOME / "scripts" / f"{self.script}.py", self.modules)
        script, *code = map(shortened, files)
        return {"script": script, "code": code, "data": list(self.data)}

    def message(self) -> str:
        return json.dumps(self.arguments, sort_keys=True)

    def megabytes(self, attempt: int) -> int:
        return math.ceil(_INTERPRETER_MB + 1.5 * self.bytes / 1e6) * 2 ** (attempt - 1)

    def minutes(self, attempt: int, threads: int = 1) -> int:
        seconds = _START_SECONDS + _SAFETY * self.seconds / threads
        return math.ceil(seconds / 60) * 2 ** (attempt - 1)
