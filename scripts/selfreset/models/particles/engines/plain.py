"""The exact algorithm, written to be read. It is the reference for the tuned engine.

Since K is bounded, groups can be proposed uniformly at a constant total rate, or at the ticks of
a clock. Only the members of a proposal are brought up to date, and the reset happens with the
probability K/bound. A pair is a group of two.
"""

from typing import Any

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.engines.process import Burst, Process, noise_of
from selfreset.models.particles.sampling.clocks import comes_before, tick_after
from selfreset.models.particles.sampling.forces import count_steps, push
from selfreset.models.particles.sampling.groups import Workspace, gather, pick, reset_group
from selfreset.models.particles.sampling.kernels import kernel_at
from selfreset.models.particles.sampling.motion import go_home, move, normals_per_move, photograph
from selfreset.models.particles.sampling.space import confine
from selfreset.runtime.jit import compiled, inlined, inner

# The columns of the log of resets. An extrinsic reset has no second partner.
REPLICA, SPAN, CLOCK, FIRST, SECOND, FIRST_FROM, SECOND_FROM, FIRST_TO, SECOND_TO = range(9)
Reset = tuple[float, ...]  # the columns from FIRST on
_REJECTED = (np.nan,) * 6
Notes = tuple[list[float], int, int]  # the log, the replica (−1 to log nothing), and the span


@compiled
def advance(
    burst: Burst, process: Process, work: Workspace, rng: Generator, logging: bool
) -> np.ndarray:
    """Run the burst, and return its resets if ``logging``."""
    force, log = process.force, [0.0][:0]
    for replica, particles in enumerate(burst.ensembles):
        now, epoch, ticks = burst.clock, burst.epoch, burst.ticks[replica]
        for span, duration in enumerate(burst.spans):
            notes = (log, replica if logging else -1, span)
            end, steps = now + duration, count_steps(force, duration)  # one, without a force
            for left in range(steps - 1, -1, -1):
                stop = end - left * duration / steps
                if force.step:
                    push(particles, force, duration / steps / 2)
                if process.clocks.number:
                    _reset_at_ticks(particles, ticks, epoch, now, stop, process, work, rng, notes)
                else:
                    _reset_independently(particles, now, stop, process, work, rng, notes)
                if force.step or burst.snapshots.size:
                    for i in range(len(particles)):
                        _update(particles, i, stop, process, work, rng)
                if force.step:
                    push(particles, force, duration / steps / 2)
                now = stop
            if burst.snapshots.size:
                photograph(particles, burst.snapshots[replica, span])
            now, epoch = 0.0, epoch + end
    return np.array(log)


@compiled
def _reset_independently(
    particles: np.ndarray,
    start: float,
    end: float,
    process: Process,
    work: Workspace,
    rng: Generator,
    notes: Notes,
) -> None:
    now, reset = _next_reset(particles, start, end, process, work, rng, notes[1] >= 0)
    while now < end:
        _note(notes, now, reset)
        now, reset = _next_reset(particles, now, end, process, work, rng, notes[1] >= 0)


@inner
def _next_reset(
    particles: np.ndarray,
    start: float,
    end: float,
    process: Process,
    work: Workspace,
    rng: Generator,
    logging: bool,
) -> tuple[float, Reset]:
    """Go on to ``end``; if ``logging``, only to the next proposal."""
    size, extrinsic = process.group.size, len(particles) * process.extrinsic_rate
    rate = process.rate + extrinsic
    now = start + rng.standard_exponential() / rate
    # The proposal that overshoots the end is dropped: waiting times have no memory.
    while now < end:
        first = _choose(work.order, 0, size, rng.random())
        _update(particles, first, now, process, work, rng)
        if process.cooperative and not (extrinsic and rng.random() * rate < extrinsic):
            for place in range(1, size):
                i = _choose(work.order, place, size, rng.random())
                _update(particles, i, now, process, work, rng)
            reset = _propose(particles, work.order[:size], process, work, rng)
        else:
            reset = _send_home(particles, first, process)
        if logging:
            return now, reset
        now += rng.standard_exponential() / rate
    return now, _REJECTED


@compiled
def _reset_at_ticks(
    particles: np.ndarray,
    ticks: np.ndarray,
    epoch: float,
    start: float,
    end: float,
    process: Process,
    work: Workspace,
    rng: Generator,
    notes: Notes,
) -> None:
    n, size = len(particles), process.group.size
    for clock in range(len(ticks)):
        while comes_before(ticks[clock], epoch + end):
            now = max(start, ticks[clock] - epoch)
            ticks[clock] = tick_after(ticks[clock], process.clocks, rng)
            for place in range(n) if len(ticks) == 1 else range(clock, clock + 1):
                i: Any = np.int64(place)
                if process.cooperative:
                    i = np.int64(pick(work.order, place, rng.random()))
                _update(particles, i, now, process, work, rng)
                if not process.cooperative:
                    reset = _send_home(particles, i, process)
                elif (place + 1) % size == 0:  # the shuffle has filled another group
                    members = work.order[place + 1 - size : place + 1]
                    reset = _propose(particles, members, process, work, rng)
                else:
                    continue
                if notes[1] >= 0:
                    _note(notes, now, reset)


@inlined
def _update(
    particles: np.ndarray, i: int, now: float, process: Process, work: Workspace, rng: Generator
) -> None:
    """Bring particle i up to date."""
    for index in range(normals_per_move(process.motion)):
        work.normals[index] = noise_of(process, i) * rng.standard_normal()
    move(particles[i], now, work.normals, process.motion)
    confine(particles[i], process.motion.dim, process.space)


@inlined
def _propose(
    particles: np.ndarray, members: np.ndarray, process: Process, work: Workspace, rng: Generator
) -> Reset:
    """Reset an up-to-date group, if the kernel lets it."""
    dim, space, kernel = process.motion.dim, process.space, process.kernel
    squared = gather(particles, members, work.points, dim, space)
    if rng.random() * kernel.bound >= kernel_at(kernel, squared):
        return _REJECTED
    i, j = members[0], members[1]
    before = (float(i), float(j), particles[i, 0], particles[j, 0])
    reset_group(particles, members, work, dim, process.group, process.rule, space, rng)
    return (*before, particles[i, 0], particles[j, 0])


@inlined
def _send_home(particles: np.ndarray, i: int, process: Process) -> Reset:
    before = particles[i, 0]
    go_home(particles[i], process.motion)
    return (float(i), np.nan, before, np.nan, particles[i, 0], np.nan)


@compiled
def _note(notes: Notes, now: float, reset: Reset) -> None:
    log, replica, span = notes
    if not np.isnan(reset[0]):
        for entry in (float(replica), float(span), now, *reset):
            log.append(entry)


@inlined
def _choose(order: np.ndarray, place: int, size: int, uniform: float) -> Any:
    """Put the next member of a random group into ``order[place]``. A pair needs no shuffle."""
    if size > 2:
        return np.int64(pick(order, place, uniform))
    n = len(order)
    order[place] = (order[0] + 1 + int(uniform * (n - 1))) % n if place else int(uniform * n)
    return np.int64(order[place])
