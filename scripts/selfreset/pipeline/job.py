"""Runs a script as a job: its task on standard input, its log on standard error."""

import gc
import json
import os
import sys
import time
import traceback
from collections.abc import Callable
from typing import Any, NoReturn

from selfreset.errors import InputError

PROGRESS_SECONDS = 10


def log(message: str) -> None:
    print(time.strftime("%H:%M:%S"), message, file=sys.stderr, flush=True)


def progress_logger() -> Callable[[float], None]:
    last = time.monotonic()

    def report(share: float) -> None:
        nonlocal last
        if time.monotonic() - last >= PROGRESS_SECONDS:
            last = time.monotonic()
            log(f"{share:.0%} done")

    return report


def run_job(work: Callable[..., Any]) -> NoReturn:
    """Call ``work`` with the task's entries as keywords. What it prints reaches the console."""
    status = 0
    try:
        log("started")
        work(**json.loads(sys.stdin.buffer.read()))
        log(f"finished: {_age():.2f} s wall, {time.process_time():.2f} s CPU")
    except Exception as error:
        status = 1
        print(f"error: {error if isinstance(error, InputError | OSError) else repr(error)}")
        sys.stdout.flush()
        traceback.print_exc()
    sys.stdout.flush()
    sys.stderr.flush()
    # Outputs are closed and synced; tearing down numba and pandas would add a fifth of a second.
    os._exit(status)


def _age() -> float:
    return time.monotonic() - _IMPORTED


_IMPORTED = time.monotonic()
# Importing numba and xarray makes millions of objects and no garbage; collecting slows it down.
gc.set_threshold(200_000)
