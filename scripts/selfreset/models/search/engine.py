"""First passage of a marked particle, with exact crossings between its resets.

The marked particle is proposed for a reset at a constant rate, and diffuses freely in between.
So it is followed from one of its proposals to the next, while the tuned event loop takes the other
N − 1 particles through the same stretch of time.
"""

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
from selfreset.models.particles.proposals import new_block
from selfreset.models.particles.schedule import BURST_EVENTS
from selfreset.models.particles.tuned import reset_pairs
from selfreset.models.random.lanes import Record
from selfreset.models.search.parameters import SearchParameters
from selfreset.models.simulation import labelled, simulation

_SEGMENT_EVENTS = 8  # one stretch of the marked particle takes about as long as so many events


@simulation(SearchParameters)
def first_passage(parameters: SearchParameters) -> xr.Dataset:
    """The time T at which one marked particle of N is first at or beyond the target l.

    All start at 0 and move as in `simulate`. Lengths are in δ₀ and times in δ₀²/D. A run that
    lasts until the cap is ``censored``, and its ``passage_time`` is the cap; the attribute
    ``censored_share`` says how many do. Under extrinsic resetting at rate r = ϱ/2, the mean of T
    is (exp(l√r) − 1)/r:

    >>> result = first_passage(n=200, rho=32, target=0.4, runs=50_000, scheme="extrinsic", seed=1)
    >>> round(result["passage_time"].mean().item(), 2)
    0.25
    """
    n, everyone = parameters.n, process_of(parameters, Motion())
    own_rate = everyone.rate / n * (2 if everyone.cooperative else 1)
    crowd = everyone._replace(rate=everyone.rate - own_rate if everyone.cooperative else 0.0)
    rules = (parameters.target, parameters.time_cap, own_rate)
    times = np.empty(parameters.runs)
    group = max(1, int(BURST_EVENTS / 4 / (parameters.events_per_run + _SEGMENT_EVENTS)))

    def run_piece(piece: int) -> Iterator[float]:
        for_crowd, for_marked = np.random.SeedSequence(parameters.seed, spawn_key=[piece]).spawn(2)
        block, rng = new_block(for_crowd, crowd.kernel), np.random.default_rng(for_marked)
        others = np.zeros(((n - 1) * crowd.cooperative, 2))
        rows, state = times[piece * group :][:group], (0, 0.0, 0.0)
        while state[0] < len(rows):
            state = _search(rows, state, rules, others, crowd, block, rng)
            yield state[0] / len(rows)

    run_pieces(run_piece, -(-parameters.runs // group), parameters)
    censored = times >= parameters.time_cap
    variables = {
        "passage_time": ("run", times, labelled("first-passage time, or the cap", "δ₀²/D")),
        "censored": ("run", censored, labelled("whether the run reached the time cap")),
    }
    coords = {"run": ("run", np.arange(parameters.runs), labelled("run"))}
    return xr.Dataset(variables, coords, {"censored_share": float(censored.mean())})


@compiled
def _search(
    times: np.ndarray,
    state: tuple[int, float, float],
    rules: tuple[float, float, float],
    others: np.ndarray,
    crowd: Process,
    block: Record,
    rng: Generator,
) -> tuple[int, float, float]:
    """Fill ``times`` for one burst, and return the state (run, time, position) to resume from."""
    (run, now, marked), (target, cap, own_rate) = state, rules
    work = 0.0
    while run < len(times) and work < BURST_EVENTS:
        proposal = now + rng.standard_exponential() / own_rate
        end = min(proposal, cap, now + BURST_EVENTS / crowd.rate)
        # The first-passage time of free diffusion follows Lévy's law.
        arrival = now + (target - marked) ** 2 / (2 * rng.standard_normal() ** 2)
        work += _SEGMENT_EVENTS + crowd.rate * (end - now)
        if arrival > end and end < cap:
            if crowd.cooperative:
                marked = _step_without_crossing(marked, target, end - now, rng)
            if crowd.rate > 0:
                reset_pairs(others, now, end, crowd, block, None, None)
            if end == proposal:
                marked = _meet_partner(marked, others, end, crowd, rng) if len(others) else 0.0
            now = end
            if marked < target:
                continue
            arrival = now  # by a jump
        times[run] = min(arrival, cap)
        run, now, marked = run + 1, 0.0, 0.0
        for i in range(len(others)):
            others[i, 0] = others[i, 1] = 0.0
        work += len(others) / 8
    return run, now, marked


@compiled
def _step_without_crossing(start: float, target: float, duration: float, rng: Generator) -> float:
    """A path from a to b in a time Δ has touched l with probability exp(−(l − a)(l − b)/Δ)."""
    while True:
        end = start + math.sqrt(2 * duration) * rng.standard_normal()
        if (target - start) * (target - end) >= duration * rng.standard_exponential():
            return end


@compiled
def _meet_partner(
    marked: float, others: np.ndarray, now: float, crowd: Process, rng: Generator
) -> float:
    """Propose a reset with a random partner, and return where the marked particle then is."""
    i = int(rng.random() * len(others))
    others[i, 0] += math.sqrt(2 * (now - others[i, 1])) * rng.standard_normal()
    others[i, 1] = now
    if rng.random() * crowd.kernel.bound < kernel_at(crowd.kernel, (marked - others[i, 0]) ** 2):
        marked = others[i, 0] = (marked + others[i, 0]) / 2
    return marked
