"""Builds ``.venv`` from the lock if it is missing or stale, then runs a command in it."""

import hashlib
import os
import shutil
import sys
from contextlib import suppress
from pathlib import Path

from install import PIP_SOURCE_SETTINGS, InstallError, install, pip_variable
from install_lock import one_at_a_time

ROOT = Path(__file__).resolve().parent.parent
LOCK = ROOT / "envs" / "requirements.lock"
VENV = ROOT / ".venv"
PYTHON = VENV / "bin" / "python"
STAMP = VENV / "complete"
# A cluster's modules and a user's profile set these, and each can bring in other packages.
_FOREIGN_PATHS = ("PYTHONPATH", "PYTHONHOME", "PYTHONPLATLIBDIR", "PYTHONEXECUTABLE")


def fingerprint() -> str:
    # The path counts, since an environment stops working when it is moved.
    return hashlib.sha256(os.fsencode(ROOT) + LOCK.read_bytes()).hexdigest()


def is_current() -> bool:
    return PYTHON.exists() and STAMP.is_file() and STAMP.read_text() == fingerprint()


def shut_out_other_packages() -> None:
    wanted = set(map(pip_variable, PIP_SOURCE_SETTINGS))
    for name in list(os.environ):
        if name in _FOREIGN_PATHS or (name.startswith("PIP_") and name not in wanted):
            del os.environ[name]
    os.environ["PYTHONNOUSERSITE"] = "1"  # a conda environment would read ~/.local


def find_a_cache() -> None:
    """Snakemake cannot start without a cache folder that it may write to."""
    cache = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    with suppress(OSError):
        Path(cache).mkdir(exist_ok=True)
    if not os.access(cache, os.W_OK):
        os.environ["XDG_CACHE_HOME"] = str(VENV / "cache")


def build() -> None:
    print("Setting up the environment in .venv; this takes a few minutes, once.", file=sys.stderr)
    shutil.rmtree(VENV, ignore_errors=True)
    install(VENV, LOCK, ROOT)
    STAMP.write_text(fingerprint())  # last, so that an interrupted install starts afresh


def main(command: list[str]) -> None:
    shut_out_other_packages()
    try:
        if not is_current():
            with one_at_a_time(ROOT / ".venv.lock"):
                if not is_current():
                    build()
    except InstallError as error:
        sys.exit(f"Setting up {VENV} failed. {error}")
    except OSError as error:
        sys.exit(
            f"Setting up {VENV} failed: {error.strerror}. "
            "It needs a folder that you may write to, with 2 GB of free space."
        )
    find_a_cache()
    os.environ["VIRTUAL_ENV"] = str(VENV)
    os.environ["PATH"] = f"{PYTHON.parent}{os.pathsep}{os.environ.get('PATH', os.defpath)}"
    try:
        os.execvp(command[0], command)
    except OSError as error:
        sys.exit(f"./run: {command[0]}: {error.strerror}")


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit("Interrupted. The next ./run starts the install again.")
