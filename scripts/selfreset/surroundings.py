"""Shields our own processes from settings that were meant for the user's other programs."""

import io
import os
import sys
import tempfile
from pathlib import Path


def isolate_process() -> None:
    """Call this before matplotlib, numba or netCDF4 is imported. Child processes inherit it."""
    os.environ.pop("NUMBA_DISABLE_JIT", None)
    os.environ["MPLBACKEND"] = "agg"  # a notebook names a backend that only its own Python has
    # HDF5's locks fail on some shared file systems, and no two jobs write one file.
    os.environ.setdefault("HDF5_USE_FILE_LOCKING", "FALSE")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper) and stream.errors != "backslashreplace":
            stream.reconfigure(errors="replace")  # the console may lack Greek letters
    for variable, default in (("XDG_CACHE_HOME", "~/.cache"), ("XDG_CONFIG_HOME", "~/.config")):
        if not _is_writable(Path(os.path.expanduser(os.environ.get(variable) or default))):  # noqa: PTH111
            # Only matplotlib wants to write settings; Snakemake must still find its profiles.
            name = variable if variable == "XDG_CACHE_HOME" else "MPLCONFIGDIR"
            os.environ[name] = str(private_folder())


def _is_writable(folder: Path) -> bool:
    existing = next(filter(os.path.exists, (folder, *folder.parents)))
    return folder.is_absolute() and existing.is_dir() and os.access(existing, os.W_OK)


def private_folder() -> Path:
    """A temporary folder that only this user can write to, since cached code is run from it."""
    folder = Path(tempfile.gettempdir()) / f"selfreset-cache-{os.getuid()}"
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    if found.st_uid == os.getuid() and not found.st_mode & 0o077:
        return folder
    return Path(tempfile.mkdtemp(prefix="selfreset-"))
