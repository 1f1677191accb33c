"""How time and memory grow with the size of a run, and shrink with threads."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from typing import Any

import numpy as np

from selfreset.bench.engines import STANDARD, power
from selfreset.bench.measure import Row, draw_seconds, peak_bytes, time_ratio
from selfreset.bench.numpy_fungi import numpy_fungi
from selfreset.bench.numpy_vehicles import ride_numpy
from selfreset.models.fungi.engine import evolve_fungi
from selfreset.models.particles.engine import simulate
from selfreset.models.search.engine import first_passage
from selfreset.models.vehicles.engine import ride
from selfreset.streets.stand_in import stand_in_city

_FUNGI: dict[str, Any] = {"spore_size": 20, "anastomosis": 0.25, "generations": 25, "seed": 1}
_FLEETS: dict[str, Any] = {"vehicles": 100, "scheme": "cooperative", "seed": 1, "threads": 1}
_ROUNDS = 11  # on a shared host, the same second of work varies by a third
_city = cache(stand_in_city)


def memory_rows() -> Iterator[Row]:
    coloured: dict[str, Any] = {"noise": "coloured", "correlation_time": 1}
    for n, duration, options in [(2_000_000, 5, {}), (2_000_000, 0.1, coloured)]:
        run = partial(simulate, n=n, times=[duration / 2, duration], **STANDARD, **options)
        what = f"Memory, N = {power(n)}, t = {duration:g}{', coloured noise' if options else ''}"
        yield Row(what, peak_bytes(run) / n, "bytes a particle", 40)

    n, heard = 20_000_000, [time.perf_counter()]
    run = partial(simulate, n=n, times=[0.25, 0.5], **STANDARD)
    peak = peak_bytes(partial(run, progress=lambda _: heard.append(time.perf_counter())))
    yield Row(f"Memory, N = {power(n)}, t = 0.5", peak / n, "bytes a particle", 40)
    yield Row(f"Longest wait for Ctrl-C, N = {power(n)}", float(np.diff(heard).max()), "s", 2)


def tenfold_rows() -> Iterator[Row]:
    runs: dict[str, Callable[[int], Any]] = {
        "simulated time": lambda k: simulate(n=200_000, times=[2 * k], **STANDARD),
        "colonies": lambda k: evolve_fungi(colonies=25_000 * k, threads=1, **_FUNGI),
        "rides": lambda k: ride(streets=_city(14_000), rides=400 * k, replicas=20, **_FLEETS),
        "junctions": lambda k: ride(streets=_city(14_000 * k), rides=400, replicas=20, **_FLEETS),
    }
    for name, run in runs.items():
        large, small = partial(run, 10), partial(run, 1)
        yield Row(f"Ten times the {name}: time", time_ratio(large, small, 3), "×", 15)
        yield Row(f"Ten times the {name}: memory", peak_bytes(large) / peak_bytes(small), "×", 11)


def _draw_on(threads: int) -> None:
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(lambda _: draw_seconds(), range(24)))


def thread_rows() -> Iterator[Row]:
    runs = {
        "replicas": partial(simulate, n=20_000, times=[20], replicas=16, **STANDARD),
        "searches": partial(first_passage, n=200, target=0.4, runs=100_000, **STANDARD),
    }
    control = time_ratio(partial(_draw_on, 1), partial(_draw_on, 2), _ROUNDS, time.perf_counter)
    yield Row("Speed of NumPy's own draws on two threads: what the machine gives", control, "×")
    for name, run in runs.items():
        gain = time_ratio(run, partial(run, threads=2), _ROUNDS, time.perf_counter)
        yield Row(f"Speed of {name} on two threads", gain, "×", at_least=1.7)
        one, two = run(), run(threads=2)
        differing = sum(int((one[key] != two[key]).sum()) for key in one)
        yield Row(f"Values of {name} that differ on two threads", differing, "", 0)


def numpy_rows() -> Iterator[Row]:
    fungi = {**_FUNGI, "colonies": 25_000}
    gain = time_ratio(partial(numpy_fungi, **fungi), partial(evolve_fungi, threads=1, **fungi))
    yield Row("Speed of fungi against NumPy, 25,000 colonies", gain, "×", at_least=1)
    fleets: dict[str, Any] = _FLEETS | {"streets": _city(14_000), "rides": 400, "replicas": 100}
    for scheme in ("cooperative", "free"):
        fleets["scheme"] = scheme
        gain = time_ratio(partial(ride_numpy, **fleets), partial(ride, **fleets), _ROUNDS)
        yield Row(f"Speed of vehicles against NumPy, 100 {scheme} fleets", gain, "×", at_least=10)
