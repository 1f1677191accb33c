"""The same calls here and in another checkout, if the variable SELFRESET_BASELINE names one.

A call reaches that checkout by its name, so it may use only what both have.
"""

import operator
import os
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from selfreset.bench.engines import STANDARD
from selfreset.bench.fresh_process import in_fresh_process
from selfreset.bench.measure import Row, Work, draws, peak_bytes, seconds
from selfreset.errors import InputError
from selfreset.models.particles.engine import simulate
from selfreset.models.search.engine import first_passage
from selfreset.pipeline.layout import HOME

VARIABLE = "SELFRESET_BASELINE"
_NO_WORSE = 1.1  # equal code differs by about a tenth from one process to the next
_FIRST_CALL = "import selfreset; selfreset.simulate(n=200, rho=21, alpha=1.5, times=[1])"
_CLOUD = partial(simulate, **STANDARD, n=20_000, times=[20])
_SEARCH = partial(first_passage, seed=1, threads=1)
_TIMED = {
    "the paper's case": (partial(_CLOUD, times=[80]), _NO_WORSE),
    "the paper's search": (partial(_SEARCH, n=200, rho=64, target=0.4, runs=10_000), _NO_WORSE),
    "a single searcher on a line": (
        partial(_SEARCH, scheme="extrinsic", n=1, rho=5, target=1, runs=1_000_000),
        _NO_WORSE,
    ),
    "the general loop, N = 2×10⁵": (partial(_CLOUD, n=200_000, times=[2], engine="plain"), None),
    "groups of four": (partial(_CLOUD, group=4), 3),
    "one group of all": (partial(_CLOUD, group="all"), 3),
    "a shared clock": (partial(_CLOUD, clock="shared"), 3),
    "a shared periodic clock": (partial(_CLOUD, clock="shared", waiting="periodic"), 3),
    "returns on a shared clock": (partial(_CLOUD, scheme="extrinsic", alpha=0, clock="shared"), 3),
}


def baseline() -> Path | None:
    folder = os.environ.get(VARIABLE)
    if folder and not Path(folder, "scripts/selfreset/bench").is_dir():
        raise InputError(f"{VARIABLE}: {folder} is not a checkout of selfreset")
    return Path(folder) if folder else None


def baseline_rows() -> Iterator[Row]:
    if not (other := baseline()):
        return
    here, there = ({"PYTHONPATH": str(home / "scripts")} for home in (HOME, other))
    measurements: list[Work] = [partial(draws, call, 3) for call, _ in _TIMED.values()]
    measurements.append(partial(peak_bytes, partial(_CLOUD, n=2_000_000, times=[0.5, 1])))
    all_of_them: Work = partial(list, map(operator.call, measurements))
    turns = np.array([in_fresh_process(all_of_them, each) for each in (here, there) * 2])
    *times, memory = turns[0::2].min(axis=0) / turns[1::2].min(axis=0)

    first = _first_call(here) / _first_call(there)
    yield Row(
        "Against the baseline: the first call, import and compiling included", first, "×", 0.5
    )
    for (name, (_, at_most)), ratio in zip(_TIMED.items(), times, strict=True):
        yield Row(f"Against the baseline: {name}", ratio, "×", at_most)
    yield Row("Against the baseline: memory, N = 2×10⁶", memory, "×", 1.01)


def _first_call(variables: dict[str, str]) -> float:
    with tempfile.TemporaryDirectory() as empty:
        cold = variables | {"NUMBA_CACHE_DIR": empty}
        call = partial(in_fresh_process, partial(exec, _FIRST_CALL), cold)
        return seconds(call, lambda: os.times().children_user + os.times().children_system)
