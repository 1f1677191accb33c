"""The general loop, which runs every model. A search is this loop with a target.

Since K is bounded, groups can be proposed uniformly at a constant total rate, or at the ticks of
a shared clock. Only the members of a proposal are brought up to date, each through its own
returns, and the reset happens with the probability K/bound. That is exact.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from selfreset.models.particles import tally as faults
from selfreset.models.particles.motions.compiled import axes, call_begin, call_move
from selfreset.models.particles.parts.clock.compiled import comes_before, first_tick, tick_after
from selfreset.models.particles.parts.force.compiled import call_forced_move
from selfreset.models.particles.parts.group.compiled import draw_group, draw_pair, gather, scatter
from selfreset.models.particles.parts.kernel.compiled import accepts
from selfreset.models.particles.parts.returns.compiled import (
    DEPARTURE,
    DESTINATION,
    DUE,
    call_choose_place,
    call_go_home,
    call_rest,
)
from selfreset.models.particles.parts.rule.compiled import apply_rule, new_room
from selfreset.models.particles.parts.space.compiled import confine
from selfreset.models.particles.parts.target.compiled import call_touch, new_path
from selfreset.models.particles.process import Burst, Process, diffusion_of, photograph
from selfreset.models.particles.randomness import BLOCK, RNG, ROW, TABLE, exponential, signature
from selfreset.runtime.functions import call_by_address
from selfreset.runtime.jit import addressed, inlined, inner, lean
from selfreset.runtime.numba_internals import address_of
from selfreset.runtime.random.lanes import Record

# The columns of the log of resets. A return has no second partner.
REPLICA, TIME, FIRST, SECOND, FIRST_FROM, SECOND_FROM, FIRST_TO, SECOND_TO = range(8)
_LATEST = 1e30  # a search that lasts so long has wandered off


class Cloud(NamedTuple):
    """One ensemble; or several, with the replica as the first axis of each array."""

    particles: np.ndarray  # (particle, column); the searchers come first
    plans: np.ndarray  # (particle, column); no columns if nothing returns
    ticks: np.ndarray  # the next tick of the shared clock, if there is one


class Work(NamedTuple):
    block: Record
    rng: Generator
    tally: Record
    order: np.ndarray  # of the particles; it lasts from one proposal to the next
    room: np.ndarray  # for the rule
    path: np.ndarray  # for the target
    log: np.ndarray  # what does not fit is only counted


class Searches(NamedTuple):
    """Consecutive runs, and what ends them."""

    times: np.ndarray
    resets: np.ndarray
    found: np.ndarray
    cap: float
    most_events: float  # of one run
    burst_events: int
    work_rate: float  # events in a unit of time


def new_work(ordered: int, process: Process, block: Record, rng: Generator) -> Work:
    order = np.arange(ordered, dtype=np.uint32)
    room, log = new_room(process.group, process.motion.dim), np.empty((0, SECOND_TO + 1))
    return Work(block, rng, faults.new_tally(), order, room, new_path(), log)


def evolver() -> int:
    """The address of `_evolve`, which clouds and searches share."""
    return address_of(_evolve, _EVOLVE)


_WORK = new_work(0, Process(), BLOCK, RNG)
_EVOLVE = signature(0.0, Cloud(TABLE, TABLE, ROW), 0.0, 0.0, 0, Process(), _WORK)
_call_evolve = call_by_address(_EVOLVE)


@lean
def begin_clouds(
    clouds: Cloud, now: float, is_new: bool, winds: bool, process: Process, work: Work
) -> None:
    for replica in range(len(clouds.particles)):
        cloud = Cloud(clouds.particles[replica], clouds.plans[replica], clouds.ticks[replica])
        _begin(cloud, now, is_new, winds, process, work)


@lean
def run_clouds(evolve: int, burst: Burst, clouds: Cloud, process: Process, work: Work) -> None:
    work.tally.logged = 0
    for replica in range(len(clouds.particles)):
        cloud = Cloud(clouds.particles[replica], clouds.plans[replica], clouds.ticks[replica])
        now, work.tally.run = burst.epoch + burst.clock, replica
        for span in range(len(burst.spans)):
            end, recorded = now + burst.spans[span], burst.snapshots.size > 0
            updated = len(cloud.particles) if recorded else 0
            _call_evolve(evolve, cloud, now, end, updated, process, work)
            if recorded:
                photograph(cloud.particles, burst.snapshots[replica, span], end)
            now = end


@lean
def run_searches(
    evolve: int, runs: Searches, cloud: Cloud, start: np.ndarray, process: Process, work: Work
) -> None:
    """Go on for one burst from where the tally says. ``start`` holds the particles' positions."""
    tally, effort, rate = work.tally, 0.0, runs.work_rate
    while tally.run < len(runs.times) and effort < runs.burst_events and not tally.fault:
        now = tally.now
        if not now:
            _put_at_the_start(cloud, start)
            _begin(cloud, 0.0, True, True, process, work)
            tally.events, tally.resets = 0.0, 0
        # Stretches that double keep a leg short where nothing else would end it.
        stretch = min(max(now, 64 / rate if rate else 1.0), runs.burst_events / rate)
        end, before = min(now + stretch, runs.cap), tally.events
        arrival = _call_evolve(evolve, cloud, now, end, process.searchers, process, work)
        tally.now = min(arrival, end)
        tally.events += rate * (tally.now - now) + len(start) / 8 + 16
        effort += tally.events - before  # the target has added the pieces that it looked at
        if arrival < math.inf or end >= min(runs.cap, _LATEST) or tally.events > runs.most_events:
            runs.times[tally.run], runs.resets[tally.run] = tally.now, tally.resets
            runs.found[tally.run] = tally.found if arrival < math.inf else -1
            tally.run, tally.now = tally.run + 1, 0.0


@inlined
def _put_at_the_start(cloud: Cloud, start: np.ndarray) -> None:
    for i in range(len(start)):
        for axis in range(axes(start.shape[1])):
            cloud.particles[i, axis] = start[i, axis]
        cloud.particles[i, -1] = 0.0
        for column in range(min(DESTINATION, cloud.plans.shape[1])):
            cloud.plans[i, column] = 0.0


@inner
def _begin(
    cloud: Cloud, now: float, is_new: bool, winds: bool, process: Process, work: Work
) -> None:
    """Draw what is random at the start; in a run that goes on, only the ticks that it forgot."""
    motion, returns, block, rng = process.motion, process.returns, work.block, work.rng
    for clock in range(len(cloud.ticks) if winds else 0):
        cloud.ticks[clock] = first_tick(now, process.clock, block, rng)
    for i in range(len(cloud.particles)):
        row, plan = cloud.particles[i], cloud.plans[i]
        if is_new and returns.choose_place:
            call_choose_place(returns.choose_place, returns, row[: motion.dim], process.space, rng)
        if is_new and motion.begin:
            call_begin(motion.begin, motion, row, _diffusion(process, i), block)
        # A result keeps the shared clock's tick, or else each particle's own.
        if len(plan) and (winds or len(cloud.ticks)):
            plan[DUE] = first_tick(max(now, plan[DEPARTURE]), returns.clock, block, rng)


@addressed
def _evolve(
    cloud: Cloud, now: float, end: float, updated: int, process: Process, work: Work
) -> float:
    """Go through all events up to ``end``, and bring so many particles up to date there.

    Returns when a searcher arrived, or inf.
    """
    n, size, ticks, block = len(cloud.particles), process.group, cloud.ticks, work.block
    mean_wait, goes_on = 1 / process.rate, True
    is_plain = (
        not (cloud.plans.size or process.space.length or process.motion.own)
        and process.step == math.inf
    )
    while goes_on:
        if len(ticks):
            now, count = max(now, ticks[0]), n
            goes_on = comes_before(ticks[0], end)
            if goes_on:
                ticks[0] = tick_after(ticks[0], process.clock, block, work.rng)
                if process.skips_returns and not size and comes_before(ticks[0], end):
                    continue
        else:  # the proposal that overshoots the end is dropped: these waits have no memory
            now, count = now + mean_wait * exponential(block), size
            goes_on = now < end
        if not goes_on:
            now, count = end, updated

        # A proposal is one group, a tick is all groups, and else everyone is one stretch.
        resets = goes_on and size > 0
        first, stretch = 0, size if resets else max(count, 1)
        while first + stretch <= count:
            if resets and count == 2:
                draw_pair(cloud.particles, work.order, block)
            elif resets:
                draw_group(work.order, first, size, block)
            for place in range(first, first + stretch):
                i: Any = np.int64(work.order[np.uint64(place)]) if resets else place
                if is_plain and i >= process.searchers:
                    _move_freely(cloud.particles, i, now, process, work)
                    continue
                arrival = _update(cloud, i, now, process, work)
                if arrival < math.inf:
                    return arrival
                if goes_on and not size:
                    _send_home(cloud, i, now, process, work)
            if resets:
                _propose(cloud.particles, work.order[first : first + size], now, process, work)
            first += stretch
    return math.inf


@inlined
def _move_freely(particles: np.ndarray, i: int, until: float, process: Process, work: Work) -> None:
    """As `_update`, where nothing but the motion itself can end a leg."""
    motion, row, diffusion = process.motion, particles[np.uint64(i)], _diffusion(process, i)
    stamp = np.uint64(len(row) - 1)
    left, row[stamp] = until - row[stamp], until
    while left > 0:
        left -= call_move(motion.move, motion, row, left, diffusion, work.block, work.rng)[0]


@inlined
def _update(cloud: Cloud, i: int, until: float, process: Process, work: Work) -> float:
    """Take particle i through its own returns. Returns when a searcher arrived, or inf.

    The searchers go together, so that none is reset after another has arrived.
    """
    particles, plans, is_searcher = cloud.particles, cloud.plans, i < process.searchers
    low, high = (0, process.searchers) if is_searcher else (i, i + 1)
    while particles[i, -1] < until:
        stop, due, arrival = until, low - 1, math.inf
        for j in range(low, high if plans.shape[1] else low):
            if comes_before(plans[j, DUE], stop):
                stop, due = plans[j, DUE], j
        if due >= low:
            plans[due, DUE] = tick_after(stop, process.returns.clock, work.block, work.rng)
            if process.skips_returns and comes_before(plans[due, DUE], until):
                continue
        for j in range(low, high):
            time, index = _move(particles[j], plans[j], j, stop, is_searcher, process, work)
            if time < arrival:
                arrival, work.tally.found = time, int(index)
        if arrival < math.inf or due < low:
            return arrival
        _send_home(cloud, due, stop, process, work)
    return math.inf


@inlined
def _move(
    row: np.ndarray,
    plan: np.ndarray,
    i: int,
    until: float,
    is_searcher: bool,
    process: Process,
    work: Work,
) -> tuple[float, float]:
    """Leg by leg, with no reset. Returns when it touched a target, or inf, and which."""
    motion, force, target, space = process.motion, process.force, process.target, process.space
    block, rng, diffusion = work.block, work.rng, _diffusion(process, i)
    if len(plan) and row[-1] < plan[DEPARTURE]:
        call_rest(process.returns.rest, row, plan, until, space)
    while row[-1] < until:
        now = row[-1]
        left = span = until - now
        if left > process.step:
            span = left / math.ceil(left / process.step - 1e-9)
        for axis in range(axes(motion.dim) if is_searcher else 0):
            work.path[0, axis] = row[axis]
        if force.move:
            span, noise = call_forced_move(
                force.move, force, motion, row, span, diffusion, block, rng
            )
        else:
            span, noise = call_move(motion.move, motion, row, span, diffusion, block, rng)
        if is_searcher:
            time, index = call_touch(
                target.touch, target, work.path, row, span, noise, space, block, work.tally
            )
            if time < math.inf:
                return now + time, index
        confine(row, motion.dim, space)
        row[-1] = now + span if span < left else until
    return math.inf, -1.0


@inlined
def _diffusion(process: Process, i: int) -> float:
    if len(process.diffusions) == 1:
        return process.diffusions[0]
    return diffusion_of(process.diffusions, process.species_per_particle, i)


@inlined
def _send_home(cloud: Cloud, i: int, now: float, process: Process, work: Work) -> None:
    motion, returns, row, plan = process.motion, process.returns, cloud.particles[i], cloud.plans[i]
    before, block, tally = row[0], work.block, work.tally
    if call_go_home(
        returns.go_home, returns, row, plan, now, process.space, block, work.rng, tally
    ):
        if process.renews and motion.begin:
            call_begin(motion.begin, motion, row, _diffusion(process, i), block)
        tally.resets += i < process.searchers
        _note(work, (now, float(i), np.nan, before, np.nan, plan[DESTINATION], np.nan))


@inlined
def _propose(
    particles: np.ndarray, members: np.ndarray, now: float, process: Process, work: Work
) -> None:
    """Reset an up-to-date group, if the kernel lets it."""
    rule, space, points, tally = process.rule, process.space, work.room[0], work.tally
    if not accepts(process.kernel, gather(particles, members, points, space), work.block):
        return
    i, j = members[0], members[1]
    before = (now, float(i), float(j), particles[i, 0], particles[j, 0])
    apply_rule(rule.address, rule, work.room, work.block)
    scatter(particles, members, points, space)
    _note(work, (*before, particles[i, 0], particles[j, 0]))
    for member in range(len(members) if process.searchers else 0):
        tally.resets += members[member] < process.searchers
        if not math.isfinite(points[member, 0]):
            tally.fault = faults.POSITION


@inlined
def _note(work: Work, reset: tuple[float, ...]) -> None:
    """``reset`` holds the log's columns from `TIME` on."""
    if work.tally.logged < len(work.log):
        work.log[work.tally.logged, REPLICA] = work.tally.run
        for column in range(len(reset)):
            work.log[work.tally.logged, TIME + column] = reset[column]
    work.tally.logged += 1
