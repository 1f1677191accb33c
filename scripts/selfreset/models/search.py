"""First passage of a marked particle."""

import math
from collections.abc import Iterator

import numpy as np
import xarray as xr
from numpy.random import Generator

from selfreset.models.jit import compiled
from selfreset.models.parallel import run_pieces
from selfreset.models.particles.kernels import kernel_at
from selfreset.models.particles.motion import Motion
from selfreset.models.particles.process import Process, process_of
from selfreset.models.simulation import labelled, simulation
from selfreset.parameters.search import SearchParameters


@simulation(SearchParameters)
def first_passage(parameters: SearchParameters) -> xr.Dataset:
    """The time at which a marked particle is first at or beyond the target."""
    process = process_of(parameters, Motion())
    times = np.empty(parameters.runs)

    def run_piece(piece: int) -> Iterator[float]:
        rng = np.random.default_rng([parameters.seed, piece])
        _search(
            times[64 * piece :][:64],
            parameters.n,
            parameters.target,
            parameters.time_cap,
            process,
            rng,
        )
        yield 1.0

    run_pieces(run_piece, -(-parameters.runs // 64), parameters)
    censored = times >= parameters.time_cap
    variables = {
        "passage_time": ("run", times, labelled("first-passage time, or the cap", "δ₀²/D")),
        "censored": ("run", censored, labelled("whether the run reached the time cap")),
    }
    coords = {"run": ("run", np.arange(parameters.runs), labelled("run"))}
    return xr.Dataset(variables, coords, {"censored_share": float(censored.mean())})


@compiled
def _search(
    times: np.ndarray, n: int, target: float, cap: float, process: Process, rng: Generator
) -> None:
    rate = process.rate / n * (2 if process.cooperative else 1)
    for run in range(len(times)):
        x, stamp, marked, now = np.zeros(n), np.zeros(n), 0.0, 0.0
        while now < cap and marked < target:
            end = min(cap, now + rng.standard_exponential() / rate)
            arrival = now + (target - marked) ** 2 / (2 * rng.standard_normal() ** 2)
            if arrival < end:
                now = arrival
                break
            while True:
                moved = marked + math.sqrt(2 * (end - now)) * rng.standard_normal()
                if (target - marked) * (target - moved) > (end - now) * rng.standard_exponential():
                    break
            marked = moved if process.cooperative else 0.0
            while process.cooperative and now < end:
                now = min(end, now + rng.standard_exponential() / (process.rate * (n - 2) / n))
                i = int(rng.random() * (n - 1))
                j = (i + 1 + int(rng.random() * (n - 2))) % (n - 1) if now < end else n - 1
                x[n - 1], stamp[n - 1] = marked, now
                for k in (i, j):
                    x[k] += math.sqrt(2 * (now - stamp[k])) * rng.standard_normal()
                    stamp[k] = now
                if rng.random() * process.kernel.bound < kernel_at(
                    process.kernel, (x[i] - x[j]) ** 2
                ):
                    x[i] = x[j] = (x[i] + x[j]) / 2
                marked = x[n - 1]
            now = end
        times[run] = now
