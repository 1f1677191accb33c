"""What a job of the workflow costs before and after it simulates."""

import json
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from functools import partial

from selfreset.bench.measure import Row, time_ratio
from selfreset.pipeline.layout import HOME


def startup_rows() -> Iterator[Row]:
    with tempfile.TemporaryDirectory() as folder:
        task = {
            "model": "particles",
            "keywords": {"n": 200, "rho": 21, "alpha": 1.5, "times": [1], "seed": 1},
            "streets": None,
            "output": f"{folder}/job.nc",
        }
        job = partial(_python, str(HOME / "scripts/simulate.py"), given=json.dumps(task))
        imports = partial(_python, "-c", "import numba, xarray")
        ratio = time_ratio(job, imports, rounds=7, clock=time.perf_counter)
    yield Row("A tiny warm job, start to end, against importing numba and xarray", ratio, "×", 1.5)


def _python(*arguments: str, given: str = "") -> None:
    command = [sys.executable, *arguments]
    subprocess.run(command, input=given, text=True, check=True, capture_output=True)
