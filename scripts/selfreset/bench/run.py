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

from selfreset.bench import avx2, engines, far_tail, peer, scaling, trips, variants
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
    with_avx2 = avx2.measure_with_avx2()
    for row in chain(
        engines.line_rows(costs["per_event"]["tuned"]),
        variants.variant_rows(),
        engines.engine_rows(costs, step),
        peer.peer_rows(),
        far_tail.far_tail_rows(),
        trips.trip_rows(),
        scaling.memory_rows(),
        scaling.tenfold_rows(),
        scaling.thread_rows(),
        scaling.numpy_rows(),
        startup_rows(),
    ):
        log(f"{row.what}: {row.measured:.3g} {row.unit}")
        rows.append(row._replace(with_avx2=with_avx2.get(row.what)))
    table = pd.DataFrame(
        [
            (
                row.what,
                _rounded(row.measured),
                _rounded(row.with_avx2),
                row.unit,
                row.target,
                row.verdict,
            )
            for row in rows
        ],
        columns=["what", "measured", "AVX2", "unit", "target", "verdict"],
    )
    table.attrs["note"] = " ".join([_machine(), avx2.avx2_note(), peer.peer_note()])
    write_table(table, folder / "bench.csv", folder / "bench.md")
    save_figure(cost_figure(costs), [folder / "cost.png", folder / "cost.pdf"])


def _rounded(value: float | None) -> float:
    return np.nan if value is None else float(f"{value:.3g}")


def _machine() -> str:
    listing = Path("/proc/cpuinfo")
    named = re.search(r"model name\s*: (.+)", listing.read_text() if listing.exists() else "")
    return (
        f"Measured on {named[1] if named else platform.machine()} ({get_host_cpu_name()}), "
        f"{os.cpu_count()} cores, {platform.system()}, with Python {platform.python_version()}, "
        f"NumPy {np.__version__} and numba {numba.__version__}."
    )
