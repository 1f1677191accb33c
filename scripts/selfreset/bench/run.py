"""Runs every measurement, and writes the table and the plot."""

import os
import platform
import re
from itertools import chain
from pathlib import Path

import numba
import numpy as np
import pandas as pd
from llvmlite.binding import get_host_cpu_name

from selfreset.bench import engines, scaling
from selfreset.bench.measure import Row, draw_seconds
from selfreset.bench.plot import cost_figure
from selfreset.bench.startup import startup_rows
from selfreset.pipeline.job import log
from selfreset.plotting.pages import save_figure
from selfreset.storage.tables import write_table


def run_benchmark(folder: Path) -> None:
    """Write bench.csv, bench.md, cost.png and cost.pdf. It wants two idle cores."""
    step = engines.step_for_one_percent()
    costs = engines.cost_against_size(step)
    rows = [Row("One draw", 1e9 * np.median([draw_seconds() for _ in range(15)]), "ns")]
    for row in chain(
        engines.engine_rows(costs, step),
        engines.variant_rows(),
        scaling.memory_rows(),
        scaling.tenfold_rows(),
        scaling.thread_rows(),
        scaling.numpy_rows(),
        startup_rows(),
    ):
        log(f"{row.what}: {row.measured:.3g} {row.unit}")
        rows.append(row)
    table = pd.DataFrame(
        [
            (row.what, float(f"{row.measured:.3g}"), row.unit, row.target, row.verdict)
            for row in rows
        ],
        columns=["what", "measured", "unit", "target", "verdict"],
    )
    table.attrs["note"] = _machine()
    write_table(table, folder / "bench.csv", folder / "bench.md")
    save_figure(cost_figure(costs), [folder / "cost.png", folder / "cost.pdf"])


def _machine() -> str:
    listing = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.+)", listing.read_text() if listing.exists() else "")
    return (
        f"Measured on {named[1] if named else platform.machine()} ({get_host_cpu_name()}), "
        f"{os.cpu_count()} cores, {platform.system()}, with Python {platform.python_version()}, "
        f"NumPy {np.__version__} and numba {numba.__version__}."
    )
