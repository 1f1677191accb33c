"""Calls a function in a new Python process, which may have another environment."""

import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TypeVar

Result = TypeVar("Result")

_PROGRAM = """
import pathlib, pickle, sys
pathlib.Path(sys.argv[1]).write_bytes(pickle.dumps(pickle.load(sys.stdin.buffer)()))
"""


def in_fresh_process(
    work: Callable[[], Result], variables: Mapping[str, str] | None = None
) -> Result:
    """What ``work`` prints is dropped. If it fails, the error holds the end of its traceback."""
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(sys.path), **(variables or {})}
    with tempfile.TemporaryDirectory() as folder:
        answer = Path(folder, "answer")
        done = subprocess.run(
            [sys.executable, "-c", _PROGRAM, answer],
            input=pickle.dumps(work),
            env=environment,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.PIPE,
        )
        if done.returncode:
            raise ChildProcessError(done.stderr.decode(errors="replace")[-2000:])
        result: Result = pickle.loads(answer.read_bytes())
        return result
