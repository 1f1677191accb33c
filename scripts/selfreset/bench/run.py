"""Runs every measurement, and writes the table and the plot.

``python -m selfreset.bench.run bias peers`` prints those groups of rows alone.
"""

import os
import platform
import re
import sys
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

import numba
import numpy as np
import pandas as pd
from llvmlite.binding import get_host_cpu_name

from selfreset.bench import (
    avx2,
    baseline,
    bias,
    engines,
    far_tail,
    peer,
    restart,
    scaling,
    trips,
    variants,
)
from selfreset.bench.measure import Row, draw_seconds
from selfreset.bench.plot import cost_figure
from selfreset.bench.startup import startup_rows
from selfreset.pipeline.job import log
from selfreset.plotting.pages import save_figure
from selfreset.storage.tables import write_table

_GROUPS = {
    "variants": [variants.variant_rows, variants.general_loop_rows],
    "baseline": [baseline.baseline_rows],
    "bias": [bias.shape_rows, bias.step_rows],
    "peers": [peer.search_rows, peer.pair_rows],
    "far-tail": [far_tail.far_tail_rows],
    "trips": [trips.trip_rows],
    "restart": [restart.restart_rows],
    "scaling": [scaling.memory_rows, scaling.tenfold_rows, scaling.thread_rows, scaling.numpy_rows],
    "startup": [startup_rows],
}


def _rows_of(groups: Iterable[str]) -> Iterator[Row]:
    for group in groups:
        for rows in _GROUPS[group]:
            yield from rows()


def run_benchmark(folder: Path) -> None:
    """Write bench.csv, bench.md, cost.png and cost.pdf. It wants two idle cores."""
    baseline.baseline()  # refuses a wrong folder at once
    step = engines.step_for_one_percent()
    costs = engines.cost_against_size(step)
    rows = [Row("One draw", 1e9 * np.median([draw_seconds() for _ in range(15)]), "ns")]
    with_avx2 = avx2.measure_with_avx2()
    for row in chain(
        engines.line_rows(costs["per_event"]["tuned"]),
        engines.engine_rows(costs, step),
        _rows_of(_GROUPS),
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


if __name__ == "__main__":
    if not sys.argv[1:] or not set(sys.argv[1:]) <= set(_GROUPS):
        sys.exit(f"Name some of these groups: {', '.join(_GROUPS)}")
    for each in _rows_of(sys.argv[1:]):
        print(f"{each.what}: {each.measured:.3g} {each.unit} {each.target} {each.verdict}")
