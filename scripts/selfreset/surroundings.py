"""What a process finds around it: settings meant for other programs, and limits on resources."""

import io
import math
import os
import re
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

from selfreset.errors import InputError

_LEAST_BYTES = 700 * 2**20  # with less, the compiler aborts and leaves nothing to catch
_MEMORY_FLAGS = {"AS": "-v", "DATA": "-d"}
# How libraries say that they got no memory.
_NO_MEMORY = re.compile(
    r"failed to map segment|cannot map zero-fill|allocate memory|can't start new thread|bad_alloc"
    r"|load shared object|memory allocation|out of memory",
    re.IGNORECASE,
)


def isolate_process() -> None:
    """Call this before matplotlib, numba or netCDF4 is imported. Child processes inherit it."""
    if ulimit("FSIZE") is not None:  # Python would cut its bytecode short, and fail on it for good
        sys.dont_write_bytecode, os.environ["PYTHONDONTWRITEBYTECODE"] = True, "1"
    if any(map(ulimit, _MEMORY_FLAGS)):  # OpenBLAS would reserve memory for every core
        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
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


def ulimit(name: str) -> int | None:
    """This process's limit ``RLIMIT_<name>``, if it has one."""
    with suppress(ImportError):  # on Windows
        import resource

        if (most := resource.getrlimit(getattr(resource, f"RLIMIT_{name}"))[0]) >= 0:
            return None if most == resource.RLIM_INFINITY else most
    return None


def _memory_limits() -> list[str]:
    limits = {flag: ulimit(name) for name, flag in _MEMORY_FLAGS.items()}
    return [f"ulimit {flag} allows {most >> 20:,} MiB" for flag, most in limits.items() if most]


def require_memory() -> None:
    if (ulimit("AS") or _LEAST_BYTES) < _LEAST_BYTES:
        need = f"Python's libraries alone need {_LEAST_BYTES >> 20} MiB of address space"
        raise InputError(f"too little memory: {_memory_limits()[0]}, and {need}")


def lack_of_memory(error: BaseException) -> str:
    """One line on ``error`` if memory ran out, and else nothing."""
    limits = _memory_limits()
    if isinstance(error, MemoryError) or (limits and _NO_MEMORY.search(str(error))):
        advice = "raise that limit, or simulate less at once" if limits else "simulate less at once"
        return f"out of memory: {'; '.join([*limits, advice])}"
    behind = error.__cause__ or error.__context__
    return lack_of_memory(behind) if behind else ""


def within_quota(cores: int, root: Path = Path("/")) -> int:
    """``cores``, or fewer if a container or a service is given less CPU time than that.

    Linux keeps the quota in the process's control group (version 1 or 2), or in one above it.
    """
    with suppress(OSError, ValueError, IndexError):
        groups = {
            controller: group
            for line in (root / "proc/self/cgroup").read_text().splitlines()
            for _, controllers, group in [line.split(":", 2)]
            for controller in controllers.split(",")
        }
        for line in (root / "proc/self/mountinfo").read_text(errors="replace").splitlines():
            (*_, top, mount), details = line.split()[:5], line.partition(" - ")[2].split()
            if details[0] == "cgroup2":
                group, names = groups.get("", top), ["cpu.max"]
            elif details[0] == "cgroup" and "cpu" in details[-1].split(","):
                group, names = groups.get("cpu", top), ["cpu.cfs_quota_us", "cpu.cfs_period_us"]
            else:
                continue
            # A container sees only its own group, mounted as the top one.
            below = Path(group).relative_to(top) if Path(group).is_relative_to(top) else Path()
            for folder in (root / mount.lstrip("/") / each for each in (below, *below.parents)):
                with suppress(OSError, ValueError):  # no file, or the quota "max"
                    quota, period = " ".join((folder / name).read_text() for name in names).split()
                    if int(quota) > 0:
                        cores = min(cores, math.ceil(int(quota) / int(period)))
    return cores
