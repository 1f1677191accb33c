"""The search with groups and clocks: all particles go through one sequence of ticks.

Independent groups are a clock too, with exponential waits and one proposal at each tick. Every
searcher knows when it would arrive if no reset came first, as in `in_pairs`.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.engines.process import Process
from selfreset.models.particles.engines.schedule import BURST_EVENTS
from selfreset.models.particles.engines.tuned.groups import (
    next_uniform,
    try_reset,
    update,
)
from selfreset.models.particles.sampling.clocks import EXPONENTIAL, Clocks, comes_before, tick_after
from selfreset.models.particles.sampling.groups import Workspace, new_workspace, pick
from selfreset.models.particles.sampling.motion import BROWNIAN, Motion
from selfreset.models.particles.sampling.space import OPEN, Space
from selfreset.models.search.crossing import free_passage_time, step_without_crossing
from selfreset.models.search.parameters import SearchParameters
from selfreset.runtime.jit import inlined, lean
from selfreset.runtime.random.lanes import Record


class Party(NamedTuple):
    """The search that is under way."""

    particles: np.ndarray  # a position and a time stamp each; the searchers come first
    arrivals: np.ndarray  # of the searchers
    ticks: np.ndarray  # NaN before the search begins
    clocks: Clocks
    target: float
    cap: float


def prepare(
    parameters: SearchParameters,
    process: Process,
    times: np.ndarray,
    resets: np.ndarray,
    block: Record,
    rng: Generator,
) -> tuple[Callable[[int, float], tuple[int, float]], tuple[np.ndarray, ...]]:
    """A function that goes on from a run and a time, and the arrays that it keeps in between."""
    searchers, clocks = parameters.searchers, process.clocks
    if not clocks.number:
        rate = process.rate + parameters.n * process.extrinsic_rate
        clocks = Clocks(1, EXPONENTIAL, 1 / rate if rate else math.inf)
    particles = np.zeros((parameters.n if process.cooperative else searchers, 2))
    ticks = np.full(min(clocks.number, searchers), np.nan)
    party = Party(
        particles, np.zeros(searchers), ticks, clocks, parameters.target, parameters.time_cap
    )
    work = new_workspace(len(particles), process.group, 1)
    carried = (particles, party.arrivals, ticks, work.order)
    return lambda run, _: _search(times, resets, run, party, process, work, block, rng), carried


@lean
def _search(
    times: np.ndarray,
    resets: np.ndarray,
    run: int,
    party: Party,
    process: Process,
    work: Workspace,
    block: Record,
    rng: Generator,
) -> tuple[int, float]:
    """Go on for one burst, and return the run and the time reached; NaN if the rule failed."""
    particles, arrivals, ticks = party.particles, party.arrivals, party.ticks
    size, drift, searchers = process.group.size, process.motion.drift, len(arrivals)
    groups = len(particles) // size if process.clocks.number else 1
    extrinsic_share = len(particles) * process.extrinsic_rate * party.clocks.mean_wait
    effort = now = 0.0

    while run < len(times) and effort < BURST_EVENTS:
        if math.isnan(ticks[0]):
            _begin(party, drift, rng)
            effort += len(particles) / 8
        clock = _earliest(ticks)
        now, end = ticks[clock], min(arrivals[_earliest(arrivals)], party.cap)
        effort += 1 + searchers / 8
        if not comes_before(now, end):
            times[run], run, ticks[0], now = end, run + 1, np.nan, 0.0
            continue
        ticks[clock] = tick_after(now, party.clocks, rng)

        if not process.cooperative:
            for i in range(searchers) if len(ticks) == 1 else range(clock, clock + 1):
                resets[run] += _go_home(party, i, now, drift, rng)
        elif extrinsic_share > 0 and next_uniform(block) < extrinsic_share:
            i = int(next_uniform(block) * len(particles))
            resets[run] += _go_home(party, i, now, drift, rng)
        else:
            for group in range(groups):
                took = _propose(party, group * size, now, process, work, block, rng)
                if took < 0:
                    return run, np.nan
                resets[run] += took
            effort += groups * size / 2
    return run, now


@inlined
def _earliest(times: np.ndarray) -> int:
    earliest = 0
    for index in range(1, len(times)):
        earliest = index if times[index] < times[earliest] else earliest
    return earliest


@inlined
def _begin(party: Party, drift: float, rng: Generator) -> None:
    for i in range(len(party.particles)):
        _go_home(party, i, 0.0, drift, rng)
    for clock in range(len(party.ticks)):
        ticking = party.clocks.mean_wait < np.inf
        party.ticks[clock] = tick_after(0.0, party.clocks, rng) if ticking else np.inf


@inlined
def _go_home(party: Party, i: int, now: float, drift: float, rng: Generator) -> bool:
    """Return whether particle i is a searcher."""
    party.particles[i, 0], party.particles[i, 1] = 0.0, now
    if i < len(party.arrivals):
        party.arrivals[i] = now + free_passage_time(party.target, drift, rng)
    return i < len(party.arrivals)


@inlined
def _propose(
    party: Party,
    first: int,
    now: float,
    process: Process,
    work: Workspace,
    block: Record,
    rng: Generator,
) -> int:
    """Return how many searchers took the reset; −1 if the rule gave no number."""
    particles, drift, size = party.particles, process.motion.drift, process.group.size
    line, space = Motion(BROWNIAN, 1, drift, 0.0, 0.0, 0.0, 0.0), Space(OPEN, 0.0, 0.0)
    searchers = 0
    for place in range(first, first + size):
        i = pick(work.order, place, next_uniform(block))
        if i >= len(party.arrivals):
            update(particles, i, now, process, line, space, block)
            continue
        x, idle = particles[i, 0], now - particles[i, 1]
        particles[i, 0] = step_without_crossing(x, party.target, drift, idle, rng)
        particles[i, 1] = now
        searchers += 1
    accepted = try_reset(particles, first, process, 1, space, work, block, rng)
    for place in range(
        first, first + size * (searchers > 0 or process.group.address + process.rule.address != 0)
    ):
        i = work.order[place]
        distance = party.target - particles[i, 0]
        if not math.isfinite(distance):
            return -1
        if i < len(party.arrivals):  # it may have arrived by the jump
            wait = free_passage_time(distance, drift, rng) if distance > 0 else 0.0
            party.arrivals[i] = now + wait
    return searchers * accepted
