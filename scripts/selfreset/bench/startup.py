"""What a job of the workflow costs before and after it simulates."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from selfreset.bench.measure import Row, time_ratio
from selfreset.pipeline.layout import HOME
from selfreset.pipeline.workers import ADDRESS

_SETTINGS = {
    "function": "selfreset.models.particles.engine:simulate",
    "schema": "selfreset.models.particles.parameters:ParticleParameters",
    "network": None,
    "keywords": {"n": 200, "rho": 21, "alpha": 1.5, "times": [1], "seed": 1},
}


def startup_rows() -> Iterator[Row]:
    imports = partial(_python, "-c", "import numba, xarray")
    ratio = time_ratio(_job_in_an_empty_folder, imports, rounds=7, clock=time.perf_counter)
    yield Row("A tiny warm job, start to end, against importing numba and xarray", ratio, "×", 1.5)


def tiny_job(output: Path) -> None:
    script = str(HOME / "scripts/simulate.py")
    flags = ["--streets", "--threads", "1", "--checkpoint-minutes", "10"]
    _python(script, *flags, "--output", str(output), given=json.dumps(_SETTINGS))


def _job_in_an_empty_folder() -> None:
    with tempfile.TemporaryDirectory() as folder:  # else the job would keep its earlier replica
        tiny_job(Path(folder, "job.nc"))


def _python(*arguments: str, given: str = "") -> None:
    """In a process of its own, as on a cluster, and not in one of the workflow's workers."""
    command, environment = [sys.executable, *arguments], os.environ | {ADDRESS: "off"}
    subprocess.run(
        command, input=given, env=environment, text=True, check=True, capture_output=True
    )
