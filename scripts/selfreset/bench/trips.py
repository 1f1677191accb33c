"""What a request costs in fleets of very different sizes, and what it takes to load trips."""

import subprocess
import sys
import warnings
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd

from selfreset.bench.measure import Row, draws, seconds
from selfreset.models.trips.columns import ENDS, ROLES
from selfreset.models.trips.engine import serve_trips
from selfreset.models.trips.generated import generated_trips
from selfreset.models.trips.loading import load_trips

_REQUESTS, _REPLAYED, _ROWS = 10_000_000, 200_000, 5_000_000
# The process that starts this one stays small, since a child inherits its parent's peak.
_PEAK = """
import resource, subprocess, sys
load = "import sys, selfreset; selfreset.load_trips(sys.argv[1])"
subprocess.run([sys.executable, "-c", load, sys.argv[1]], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def trip_rows() -> Iterator[Row]:
    for vehicles in (100, 10_000, 1_000_000):
        run = partial(serve_trips, vehicles=vehicles, requests=_REQUESTS, seed=1, threads=1)
        with warnings.catch_warnings(action="ignore"):  # a large fleet does not settle so soon
            run()
            cost = draws(run) / _REQUESTS
        yield Row(f"One request, {vehicles:,} vehicles, 10 % resets in pairs", cost, "draws", 5)
        for scheme in ("cooperative", "rebalance"):
            replay: Any = {"order": "recorded", "scheme": scheme, "generated_trips": _REPLAYED}
            run = partial(serve_trips, vehicles=vehicles, replicas=10, seed=1, threads=1, **replay)
            run()
            cost = draws(run, 3) / (10 * _REPLAYED)
            yield Row(f"One replayed request, {vehicles:,} vehicles, {scheme}", cost, "draws", 20)
    with TemporaryDirectory() as folder:
        small, large = (_write_trips(Path(folder, str(n)), n) for n in (_ROWS // 10, _ROWS))
        growth = seconds(partial(load_trips, large)) / seconds(partial(load_trips, small))
        yield Row("Ten times the trips: time to load", growth, "×", 15)
        peak = int(subprocess.check_output([sys.executable, "-c", _PEAK, large]))
        gigabytes = peak * (1 if sys.platform == "darwin" else 1024) / 1e9
        yield Row("Memory of a process that loads five million trips", gigabytes, "GB", 1)


def _write_trips(path: Path, rows: int) -> Path:
    """As operators write it, with ids, names and times. Each block of trips has its own year."""
    table = generated_trips(125_000).round(dict.fromkeys(ROLES, 6))
    table["end_time"] = table["start_time"] + pd.to_timedelta(table["duration_minutes"], "min")
    for end in ENDS:
        table[f"{end}_station_id"] = ids = table.groupby(f"{end}_lat").ngroup()
        table[f"{end}_station_name"] = "Market Street " + ids.astype(str)
    header, _, lines = table.to_csv(index_label="ride_id").partition("\n")
    with path.open("w") as file:
        file.write(f"{header}\n")
        file.writelines(
            lines.replace("2024-", f"{1904 + 4 * k}-") for k in range(rows // len(table))
        )
    return path
