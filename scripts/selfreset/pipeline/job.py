"""Runs a script as a job: its files as flags, its settings as JSON on standard input."""

from selfreset.pipeline import workers

workers.hand_over()  # before any import that takes time

# ruff: noqa: E402
import argparse
import gc
import inspect
import io
import json
import os
import sys
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import Any, NoReturn

from selfreset.errors import InputError
from selfreset.named_code import search_working_folder
from selfreset.pipeline.fingerprint import fingerprint, ingredients, places_in
from selfreset.pipeline.runs import end_with_run
from selfreset.registry import load_plugins
from selfreset.sources.users import observer
from selfreset.surroundings import isolate_process, lack_of_memory

PROGRESS_SECONDS = 10
Stamp = Callable[[], str]  # gives the fingerprint of all that the job has run so far


def log(message: str) -> None:
    print(time.strftime("%H:%M:%S"), message, file=sys.stderr, flush=True)


class _AboveBar(io.TextIOWrapper):
    """Wipes the progress bar off the terminal's last line, before it writes there."""

    def write(self, text: str, /) -> int:
        return super().write("\r\x1b[K" + text if text.strip() else text)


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
    what the result is ``made_from``, and ``options``, which are flags that change no result. Once
    the work is done, ``fingerprint()`` gives what belongs in the first output. What ``work`` prints
    reaches the console; standard error is the log.
    """
    parser = argparse.ArgumentParser(description=sys.modules["__main__"].__doc__)
    for name in (*inputs, "output"):
        parser.add_argument(f"--{name}", nargs="*", default=[], metavar="FILE")
    parser.add_argument("--threads", type=int, default=1)
    for name, default in options.items():
        parser.add_argument(f"--{name.replace('_', '-')}", type=float, default=default)
    flags, status = vars(parser.parse_args()), 0
    if os.environ.get("SELFRESET_BAR") and sys.stdout.isatty():
        terminal = io.FileIO(1, "w", closefd=False)
        sys.stdout = _AboveBar(terminal, errors="replace", line_buffering=True)
    try:
        log("started")
        settings = json.load(sys.stdin)
        imports = settings.get("imports", {})
        observer.start(places_in(settings) if imports else None)
        files = [Path(path) for name in inputs for path in flags[name]]
        made_from = ingredients(Path(sys.argv[0]), settings, files)
        if imports.get("plugins"):
            load_plugins(*imports["plugins"])
        given = flags | settings | {"made_from": made_from}
        given["fingerprint"] = lambda: fingerprint(made_from, observer.files())
        work(**{name: given[name] for name in inspect.signature(work).parameters})
        log("finished")
    except Exception as error:
        status = 1
        traceback.print_exc()
        cause = str(error) if isinstance(error, InputError | OSError) else repr(error)
        cause = lack_of_memory(error) or cause
        print(f"error: {cause}", file=sys.stderr)
        if not os.environ.get("SELFRESET_QUOTES_LOGS"):  # else the console shows it from there
            print(f"error: {cause}")
    if workers.is_worker():
        if observer.has_seen_any:  # no later job may find a user's module as this one left it
            workers.retire()
        sys.exit(status)
    sys.stdout.flush()
    sys.stderr.flush()
    # Outputs are closed and synced; tearing down numba and pandas would add a fifth of a second.
    os._exit(status)


isolate_process()
end_with_run()
# Our scripts would hide a user's own modules of the same names, such as analyse.py.
_SCRIPTS = Path(sys.argv[0]).resolve().parent
sys.path[:] = [folder for folder in sys.path if Path(folder).resolve() != _SCRIPTS]
search_working_folder()
# Importing numba and xarray makes millions of objects and no garbage; collecting slows it down.
gc.set_threshold(200_000)
