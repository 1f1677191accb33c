"""Installs the lock into a new virtual environment, and names the cause if that fails."""

import ast
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

# These say how to get at packages, which a cluster with a mirror or a proxy needs. Pip's other
# settings can change what is installed, or where.
PIP_SOURCE_SETTINGS = (
    "cache-dir", "cert", "client-cert", "config-file", "default-timeout", "extra-index-url",
    "find-links", "index-url", "keyring-provider", "no-cache-dir", "no-index", "proxy", "retries",
    "timeout", "trusted-host",
)  # fmt: skip

# All else must come as a wheel: compiling it would take long, and fail for want of a library.
# connection-pool is plain Python and has no wheel anywhere; immutables is a little C.
_BUILT_HERE = ["connection-pool", *(["immutables"] if sys.version_info >= (3, 14) else [])]

_DISK_FULL = re.compile(r"No space left on device|(Disk|Disc) quota exceeded", re.IGNORECASE)
_NETWORK = re.compile(
    r"Could not fetch URL (?!.*404 Client Error)|connection broken by|Max retries exceeded"
    r"|Read timed out|Connection broken|IncompleteRead|incomplete-download|HTTP error \d+"
)
_UNBUILT = re.compile(r"(?:Failed building wheel|Could not build wheels) for ([\w.-]+)")
_AGAIN = "then run the same command again."
_NO_SPACE = (
    "The disk is full, or your quota is used up. Free 2 GB in this folder and in the one for "
    f"temporary files (TMPDIR), {_AGAIN}"
)


class InstallError(Exception):
    """The message names the cause and the way out."""


def pip_variable(setting: str) -> str:
    return f"PIP_{setting.upper().replace('-', '_')}"


def install(venv: Path, lock: Path, project: Path) -> None:
    made = _run([sys.executable, "-m", "venv", venv])
    if made.returncode:
        print(made.stdout, file=sys.stderr)
        if shutil.disk_usage(venv.parent).free < 2**26:  # venv hides why it could not add pip
            raise InstallError(_NO_SPACE)
        if "ensurepip is not" in made.stdout or "No module named" in made.stdout:
            raise InstallError(f"Install Python's venv module (python3-venv), {_AGAIN}")
        raise InstallError(f"Check that its folder may be written, and your quota, {_AGAIN}")
    python = venv / "bin" / "python"
    environment = _pip_environment(python)
    pip_install(python, ["--requirement", lock], environment)
    pip_install(python, ["--no-build-isolation", "--editable", project], environment)


def pip_install(python: Path, arguments: list[str | Path], environment: dict[str, str]) -> None:
    command: list[str | Path] = [python, "-m", "pip", "install", "--no-deps"]
    command += ["--only-binary", ":all:", "--no-binary", ",".join(_BUILT_HERE)]
    done = _run([*command, "--quiet", *arguments], environment)
    if not done.returncode:
        return
    print(output := done.stdout, file=sys.stderr)
    if pin := _unmatched_pin(output):
        # Only its verbose output tells an index that is down from a missing wheel.
        output += _run([*command, "-vv", "--dry-run", "--retries", "0", pin], environment).stdout
    raise InstallError(failure_cause(output))


def failure_cause(output: str) -> str:
    """Why pip failed, from what it printed."""
    if _DISK_FULL.search(output):
        return _NO_SPACE
    pin = _unmatched_pin(output)
    if pin and _lists_release(output, pin):
        return (
            f"{pin} has no wheel for {_this_platform()}. The README lists the platforms that have "
            "all wheels; to choose another Python, set PYTHON=/path/to/python3.12."
        )
    if unbuilt := _UNBUILT.search(output):
        return (
            f"{unbuilt[1]} has no wheel for {_this_platform()}, and building it failed. Install a "
            f"C compiler and Python's headers, or set PYTHON=/path/to/python3.13, {_AGAIN}"
        )
    if _NETWORK.search(output):
        return (
            "The package index cannot be reached. Check the network, and pip's proxy, certificate "
            f"and index settings, {_AGAIN}"
        )
    if pin:
        return f"The package index does not offer {pin}. Check pip's index settings, {_AGAIN}"
    if re.search("Permission denied|Read-only file system", output):
        return f"A file may not be written. Change the permissions that pip names above, {_AGAIN}"
    return f"Pip gives the reason above. Put that right, {_AGAIN}"


def _run(
    command: list[str | Path], environment: dict[str, str] | None = None
) -> subprocess.CompletedProcess[str]:
    return subprocess.run(
        command,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )


def _pip_environment(python: Path) -> dict[str, str]:
    """Of pip's config files, only the source settings pass, and they pass as variables."""
    listing = _run([python, "-m", "pip", "config", "list"], os.environ | {"PIP_QUIET": "0"}).stdout
    from_files = {
        pip_variable(setting): ast.literal_eval(value)
        for section in ("global", "install")  # the second overrules the first
        for setting, value in re.findall(rf"^{section}\.([\w-]+)=(.*)$", listing, re.MULTILINE)
        if setting in PIP_SOURCE_SETTINGS
    }
    environment = from_files | dict(os.environ)
    environment |= {"PIP_CONFIG_FILE": os.devnull, "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
    cache = _run([python, "-m", "pip", "cache", "dir"], environment)
    if cache.returncode or not _is_writable(Path(cache.stdout.splitlines()[-1])):
        environment["PIP_NO_CACHE_DIR"] = "1"
    return environment


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True


def _unmatched_pin(output: str) -> str | None:
    unmatched = re.search(r"No matching distribution found for ([\w.-]+==[\w.!+]+)", output)
    return unmatched[1] if unmatched else None


def _lists_release(output: str, pin: str) -> bool:
    """Did pip come across a file of this release, though it could use none?"""
    name, version = pin.split("==")
    spelling = re.sub(r"[-_.]", "[-_.]", name)
    file_name = rf"/{spelling}-{re.escape(version)}(-\S+\.whl|\.tar\.gz|\.zip)"
    return bool(re.search(file_name, output, re.IGNORECASE))


def _this_platform() -> str:
    if sys.platform == "darwin":
        system = f"macOS {platform.mac_ver()[0]}"
    else:
        system = " ".join([platform.system(), *filter(None, platform.libc_ver())])
    return f"Python {platform.python_version()} on {system} ({platform.machine()})"
