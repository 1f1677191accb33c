"""Runs a script as a job: its files as flags, its settings as JSON on standard input."""

import argparse
import gc
import inspect
import json
import os
import sys
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

from selfreset.errors import InputError
from selfreset.pipeline.fingerprint import fingerprint
from selfreset.surroundings import isolate_process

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


def run_job(work: Callable[..., Any], *inputs: str, **options: float) -> NoReturn:
    """Call ``work`` with those of these that it has a keyword for, and exit.

    They are the files after the flags that ``inputs`` names, ``output``, ``threads``, the settings,
    and the ``fingerprint``, which belongs in the first output. What ``work`` prints reaches the
    console; standard error is the log.
    """
    parser = argparse.ArgumentParser(description=sys.modules["__main__"].__doc__)
    for name in (*inputs, "output"):
        parser.add_argument(f"--{name}", nargs="*", default=[], metavar="FILE")
    parser.add_argument("--threads", type=int, default=1)
    for name, default in options.items():  # like the threads, they stay out of the fingerprint
        parser.add_argument(f"--{name.replace('_', '-')}", type=float, default=default)
    flags, status = vars(parser.parse_args()), 0
    try:
        log("started")
        settings = sys.stdin.read().strip()
        files = [path for name in inputs for path in flags[name]]
        given = flags | json.loads(settings)
        given["fingerprint"] = fingerprint(Path(sys.argv[0]), settings, files)
        work(**{name: given[name] for name in inspect.signature(work).parameters})
        log("finished")
    except Exception as error:
        status = 1
        print(f"error: {error if isinstance(error, InputError | OSError) else repr(error)}")
        sys.stdout.flush()
        traceback.print_exc()
    sys.stdout.flush()
    sys.stderr.flush()
    # Outputs are closed and synced; tearing down numba and pandas would add a fifth of a second.
    os._exit(status)


isolate_process()
# Importing numba and xarray makes millions of objects and no garbage; collecting slows it down.
gc.set_threshold(200_000)
