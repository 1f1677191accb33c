"""Builds ``.venv`` from the lock if it is missing or stale, then runs a command in it."""

import fcntl
import hashlib
import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
LOCK = ROOT / "envs" / "requirements.lock"
VENV = ROOT / ".venv"
PYTHON = VENV / "bin" / "python"
STAMP = VENV / "complete"


def fingerprint() -> str:
    # The path counts, since an environment stops working when it is moved.
    return hashlib.sha256(os.fsencode(ROOT) + LOCK.read_bytes()).hexdigest()


def is_current() -> bool:
    return PYTHON.exists() and STAMP.is_file() and STAMP.read_text() == fingerprint()


def step(command: list[str | Path], advice: str) -> None:
    if subprocess.run(command, stdin=subprocess.DEVNULL, stdout=sys.stderr).returncode:
        sys.exit(f"Setting up {VENV} failed. {advice}, then run the same command again.")


def build() -> None:
    print("Setting up the environment in .venv; this takes a few minutes, once.", file=sys.stderr)
    shutil.rmtree(VENV, ignore_errors=True)
    step([sys.executable, "-m", "venv", VENV], "Install Python's venv module (python3-venv)")
    install: list[str | Path] = [PYTHON, "-m", "pip", "install", "--quiet", "--no-deps"]
    install.append("--disable-pip-version-check")
    advice = "Check the network and the free disk space"
    step([*install, "--requirement", LOCK], advice)
    step([*install, "--no-build-isolation", "--editable", ROOT], advice)
    STAMP.write_text(fingerprint())  # last, so that an interrupted install starts afresh


def main(command: list[str]) -> None:
    if not is_current():
        with (ROOT / ".venv.lock").open("w") as guard:
            fcntl.flock(guard, fcntl.LOCK_EX)  # the system releases it however this process ends
            if not is_current():
                build()
    os.environ["VIRTUAL_ENV"] = str(VENV)
    os.environ["PATH"] = f"{PYTHON.parent}{os.pathsep}{os.environ.get('PATH', os.defpath)}"
    os.environ.pop("PYTHONHOME", None)
    try:
        os.execvp(command[0], command)
    except OSError as error:
        sys.exit(f"./run: {command[0]}: {error.strerror}")


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit("Interrupted. The next ./run starts the install again.")
