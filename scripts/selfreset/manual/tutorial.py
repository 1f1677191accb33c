"""Follows docs/tutorial.md as a reader would, which makes its pictures and lets a test check it.

A comment above a block says what the reader does with it: ``<!-- file: PATH -->`` saves it, and
``<!-- run -->`` runs it in a shell.
"""

import contextlib
import os
import re
import runpy
import shlex
import subprocess
import sys
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt

_PYTHON_BLOCK = re.compile(r"^```python\n(.*?)^```", re.DOTALL | re.MULTILINE)
_MARKED_BLOCK = re.compile(r"<!-- (?:run|file: (\S+)) -->\n```\w+\n(.*?)```", re.DOTALL)
_PICTURE = re.compile(r"\]\((images/tutorial/\w+\.png)\)")


def run_python_blocks(text: str, folder: Path) -> dict[str, Any]:
    """Run them in order as one script, in ``folder``, and return the script's variables."""
    script = folder / "tutorial.py"
    script.write_text("\n\n".join(_PYTHON_BLOCK.findall(text)), "utf-8")
    with contextlib.chdir(folder), plt.style.context("default"):
        try:
            return runpy.run_path(str(script))
        finally:
            plt.close("all")


def write_runner(folder: Path) -> None:
    """A ``./run`` that uses this environment, so that the tutorial needs no checkout."""
    (folder / "run").write_text(f'#!/bin/sh\nexec {shlex.quote(sys.executable)} -m "$@"\n')
    (folder / "run").chmod(0o755)


def run_marked_blocks(text: str, checkout: Path) -> None:
    for path, block in _MARKED_BLOCK.findall(text):
        if path:
            (checkout / path).write_text(block, "utf-8")
        else:
            run_in_shell(block, checkout)


def run_in_shell(commands: str, checkout: Path) -> str:
    """Return what the commands print."""
    foreign = ("PYTHONPATH", "SNAKEMAKE_PROFILE")
    done = subprocess.run(
        ["sh", "-ec", commands],
        cwd=checkout,
        env={name: value for name, value in os.environ.items() if name not in foreign},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        errors="replace",
    )
    if done.returncode:
        raise ChildProcessError(f"{commands.strip()} failed:\n{done.stdout}")
    return done.stdout


def pictures(text: str, checkout: Path) -> dict[str, Path]:
    """Each picture that the page links to, and the file that following it has made."""
    files = [*checkout.glob("*.png"), *checkout.glob("results/figures/studies/*.png")]
    made = {file.name: file for file in files}
    return {link: made[Path(link).name] for link in _PICTURE.findall(text)}
