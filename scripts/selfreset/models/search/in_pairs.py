"""First passage of marked particles, the searchers, with exact crossings between their resets.

A searcher is proposed for a reset at a constant rate, and diffuses freely in between. So the
searchers are followed from one of their proposals to the next, while the tuned event loop takes
the other particles through the same stretch of time.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.engines.process import Process
from selfreset.models.particles.engines.schedule import BURST_EVENTS
from selfreset.models.particles.engines.tuned.events import reset_pairs
from selfreset.models.particles.sampling.kernels import kernel_at
from selfreset.models.particles.sampling.rules import reset_pair
from selfreset.models.search.crossing import free_passage_time, step_without_crossing
from selfreset.models.search.parameters import SearchParameters
from selfreset.runtime.jit import compiled, inlined
from selfreset.runtime.random.lanes import Record

SEGMENT_EVENTS = 8  # one stretch of the searchers takes about as long as so many events

# A searcher's columns. It would reach the target at ARRIVAL if no reset came first.
POSITION, STAMP, ARRIVAL = range(3)
_NOT_DRAWN = 0.0


class Search(NamedTuple):
    n: int
    target: float
    cap: float
    pair_rate: float  # at which one searcher is proposed for a cooperative reset
    home_rate: float  # at which it returns to the origin


class Runs(NamedTuple):
    """Consecutive searches, and the particles of the one that is under way."""

    times: np.ndarray
    resets: np.ndarray
    searchers: np.ndarray
    others: np.ndarray


def prepare(
    parameters: SearchParameters,
    process: Process,
    times: np.ndarray,
    resets: np.ndarray,
    block: Record,
    rng: Generator,
) -> tuple[Callable[[int, float], tuple[int, float]], tuple[np.ndarray, ...]]:
    """A function that goes on from a run and a time, and the arrays that it keeps in between."""
    search, crowd = _divide(process, parameters)
    unmarked = (parameters.n - parameters.searchers) * crowd.cooperative
    # The event loop draws pairs, so a lone particle gets a companion that it never meets.
    others = np.zeros((unmarked + (unmarked == 1), 2))
    runs = Runs(times, resets, np.zeros((parameters.searchers, 3)), others)
    return lambda run, now: _search(runs, run, now, search, crowd, block, rng), runs[2:]


def _divide(everyone: Process, parameters: SearchParameters) -> tuple[Search, Process]:
    """Into the resets that involve a searcher, and those of the other particles alone."""
    n, k, target, cap = parameters.n, parameters.searchers, parameters.target, parameters.time_cap
    if not everyone.cooperative:
        return Search(n, target, cap, 0.0, everyone.rate / n), everyone._replace(rate=0.0)
    pair_rate = everyone.rate / n * 2
    involving = pair_rate * k * (1 - (k - 1) / (2 * (n - 1)))  # two searchers are one pair
    crowd = everyone._replace(rate=everyone.rate - involving if n - k > 1 else 0.0)
    return Search(n, target, cap, pair_rate, everyone.extrinsic_rate), crowd


@compiled
def _search(
    runs: Runs,
    run: int,
    now: float,
    search: Search,
    crowd: Process,
    block: Record,
    rng: Generator,
) -> tuple[int, float]:
    """Go on for one burst, and return the run and time to resume from; NaN if the rule failed."""
    searchers, others, drift = runs.searchers, runs.others, crowd.motion.drift
    k, own_rate = len(searchers), search.pair_rate + search.home_rate
    crowd_rate = crowd.rate + len(others) * crowd.extrinsic_rate
    work = 0.0

    while run < len(runs.times) and work < BURST_EVENTS:
        proposal = now + rng.standard_exponential() / (k * own_rate)
        end = min(proposal, search.cap, now + BURST_EVENTS / crowd_rate)
        arrival = np.inf
        for i in range(k):
            if searchers[i, ARRIVAL] == _NOT_DRAWN:
                distance = search.target - searchers[i, POSITION]
                searchers[i, ARRIVAL] = now + free_passage_time(distance, drift, rng)
            arrival = min(arrival, searchers[i, ARRIVAL])
        work += SEGMENT_EVENTS + k / 8 + crowd_rate * (end - now)

        if arrival > end and end < search.cap:
            i = int(rng.random() * k) if k > 1 else 0
            if crowd.cooperative:
                _catch_up(searchers, i, end, search.target, drift, rng)
            if crowd_rate > 0:
                reset_pairs(others, now, end, crowd, block)
            now = end
            if end < proposal:  # only a pause, for Ctrl-C
                continue
            goes_home = not search.pair_rate
            if search.pair_rate and search.home_rate:
                goes_home = rng.random() * own_rate < search.home_rate
            if goes_home:
                searchers[i, POSITION], searchers[i, STAMP] = 0.0, now
                searchers[i, ARRIVAL] = _NOT_DRAWN
                runs.resets[run] += 1
                continue
            resets, j = _meet_partner(searchers, i, others, now, search, crowd, rng)
            runs.resets[run] += resets
            if not math.isfinite(searchers[i, POSITION] + searchers[j, POSITION]):
                return run, np.nan
            if max(searchers[i, POSITION], searchers[j, POSITION]) < search.target:
                continue
            arrival = now  # by a jump

        runs.times[run] = min(arrival, search.cap)
        run, now = run + 1, 0.0
        for i in range(k):
            searchers[i, POSITION], searchers[i, STAMP] = 0.0, 0.0
            searchers[i, ARRIVAL] = _NOT_DRAWN
        for i in range(len(others)):
            others[i, POSITION] = others[i, STAMP] = 0.0
        work += k + len(others) / 8
    return run, now


@inlined
def _catch_up(
    searchers: np.ndarray, i: int, now: float, target: float, drift: float, rng: Generator
) -> None:
    """Sample where searcher i is, given only that it has not arrived."""
    searcher = searchers[i]
    idle = now - searcher[STAMP]
    searcher[POSITION] = step_without_crossing(searcher[POSITION], target, drift, idle, rng)
    searcher[STAMP], searcher[ARRIVAL] = now, _NOT_DRAWN


@inlined
def _meet_partner(
    searchers: np.ndarray,
    i: int,
    others: np.ndarray,
    now: float,
    search: Search,
    crowd: Process,
    rng: Generator,
) -> tuple[int, int]:
    """Propose a reset to searcher i. Return how many searchers took it, and the last of them."""
    k, drift = len(searchers), crowd.motion.drift
    partner = int(rng.random() * (search.n - 1)) - (k - 1)
    if partner >= 0:
        other = others[partner]
        idle, other[STAMP] = now - other[STAMP], now
        other[POSITION] += math.sqrt(2 * idle) * rng.standard_normal() + drift * idle
        return 1 * _propose(searchers[i], other, crowd, rng), i
    if rng.random() < 0.5:  # the partner is a searcher too, and proposes this pair as often
        return 0, i
    j = (i - partner) % k
    _catch_up(searchers, j, now, search.target, drift, rng)
    return 2 * _propose(searchers[i], searchers[j], crowd, rng), j


@inlined
def _propose(first: np.ndarray, second: np.ndarray, process: Process, rng: Generator) -> bool:
    """Reset two up-to-date particles if the kernel lets them, and say whether it did."""
    squared = (first[POSITION] - second[POSITION]) ** 2
    if rng.random() * process.kernel.bound >= kernel_at(process.kernel, squared):
        return False
    reset_pair(first, second, process.rule, 1, rng)
    return True
