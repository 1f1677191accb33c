"""Takes clouds from one output time to the next, with `pairs` for the resets in between.

Time is counted from the last snapshot, so that rounding does not grow with the length of a run.
A force pushes all particles together, which vectorises; two half pushes in a row are one.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.fast.pairs import Pairs, pairs_of, reset_pairs
from selfreset.models.particles.motions.compiled import axes, call_move, motion_of, squared_distance
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.parts.clock.compiled import Clock, comes_before, tick_after
from selfreset.models.particles.parts.force.compiled import Force, force_of, pushed
from selfreset.models.particles.parts.group.compiled import pick
from selfreset.models.particles.parts.kernel.compiled import accepts, kernel_of
from selfreset.models.particles.parts.rule.compiled import rule_of
from selfreset.models.particles.parts.space.compiled import confine
from selfreset.models.particles.process import (
    Burst,
    Process,
    diffusion_of,
    photograph,
    shared_clock_of,
)
from selfreset.models.particles.randomness import (
    BLOCK,
    RNG,
    TABLE,
    exponential,
    restock,
    signature,
    uniform,
)
from selfreset.runtime.functions import call_by_address
from selfreset.runtime.jit import addressed, inlined, lean
from selfreset.runtime.numba_internals import address_of
from selfreset.runtime.random.instructions import multiply_add
from selfreset.runtime.random.lanes import Record


class Steps(NamedTuple):
    pairs: Pairs
    force: Force
    clock: Clock  # that all share
    last_returns: int  # these are addresses, and 0 for a step that is not needed
    pair_off: int
    catch_up: int
    push: int


_LAST_RETURNS = signature(None, TABLE, 0.0, 0.0, Pairs(), BLOCK, RNG)
_CATCH_UP = signature(None, TABLE, 0.0, Pairs(), BLOCK, RNG)
_PAIR_OFF = signature(None, TABLE, np.zeros(0, np.uint32), Pairs(), BLOCK)
_PUSH = signature(None, TABLE, Force(), 0.0)
_call_last_returns, _call_catch_up = call_by_address(_LAST_RETURNS), call_by_address(_CATCH_UP)
_call_push, _call_pair_off = call_by_address(_PUSH), call_by_address(_PAIR_OFF)


def prepare(given: ParticleParameters) -> tuple[Process, Steps]:
    is_plain = given.law.name == "brownian" and given.dim == 1
    is_plain &= not (given.trap or given.length or given.is_set("diffusion"))
    motion, kernel = motion_of(given, moves=not is_plain), kernel_of(given)
    pairs = pairs_of(given, motion, kernel, rule_of(given, applied=False))
    force, returns = force_of(given, moves=False), given.scheme == "extrinsic" and given.return_rate
    clock = shared_clock_of(given, kernel)
    steps = Steps(
        pairs,
        force,
        clock,
        last_returns=address_of(_last_returns, _LAST_RETURNS) if returns else 0,
        pair_off=address_of(_pair_off, _PAIR_OFF) if clock.address else 0,
        catch_up=address_of(_catch_up_on_a_line if is_plain else _catch_up, _CATCH_UP),
        push=address_of(_push, _PUSH) if force.step else 0,
    )
    species: Any = {
        "diffusions": pairs.diffusions,
        "species_per_particle": len(given.diffusion) / given.n,
    }
    return Process(motion, force=force, kernel=kernel, clock=clock)._replace(**species), steps


@lean
def advance(
    burst: Burst, ticks: np.ndarray, order: np.ndarray, steps: Steps, block: Record, rng: Generator
) -> None:
    pairs, force = steps.pairs, steps.force
    for replica in range(len(burst.ensembles)):
        particles, now, epoch = burst.ensembles[replica], burst.clock, burst.epoch
        for span in range(len(burst.spans)):
            duration = burst.spans[span]
            # A duration that is a whole number of steps, but for rounding, takes just that many.
            count = max(1, math.ceil(duration / force.step - 1e-9)) if force.step else 1
            end, step = now + duration, duration / count
            if force.step:
                _call_push(steps.push, particles, force, step / 2)
            for left in range(count - 1, -1, -1):
                stop = end - left * step
                if pairs.reset:
                    reset_pairs(pairs.reset, particles, now, stop, pairs, block)
                elif steps.last_returns:
                    _call_last_returns(steps.last_returns, particles, now, stop, pairs, block, rng)
                while steps.pair_off and comes_before(ticks[replica, 0], epoch + stop):
                    now = max(now, ticks[replica, 0] - epoch)
                    _call_catch_up(steps.catch_up, particles, now, pairs, block, rng)
                    _call_pair_off(steps.pair_off, particles, order, pairs, block)
                    ticks[replica, 0] = tick_after(ticks[replica, 0], steps.clock, block, rng)
                if force.step or burst.snapshots.size:
                    _call_catch_up(steps.catch_up, particles, stop, pairs, block, rng)
                if force.step:
                    _call_push(steps.push, particles, force, step if left else step / 2)
                now = stop
            if burst.snapshots.size:
                photograph(particles, burst.snapshots[replica, span], 0.0)
            now, epoch = 0.0, epoch + end


@addressed
def _last_returns(
    particles: np.ndarray, now: float, end: float, pairs: Pairs, block: Record, rng: Generator
) -> None:
    """A return erases all earlier ones, so only the last before ``end`` is sampled."""
    mean_wait = 1 / pairs.return_rate
    for i in range(len(particles)):
        last = end - mean_wait * exponential(block)
        if last > now:
            if pairs.motion.begin:  # the velocity of coloured noise outlasts the return
                _update(particles, i, last, pairs, block, rng)
            for axis in range(axes(pairs.motion.dim)):
                particles[i, axis] = pairs.origin
            particles[i, -1] = last


@addressed
def _pair_off(particles: np.ndarray, order: np.ndarray, pairs: Pairs, block: Record) -> None:
    """A shared tick for up-to-date particles that meet halfway. One of each pair need be drawn."""
    odd, dim = len(particles) % 2, pairs.motion.dim
    if odd:
        pick(order, 0, uniform(block))  # this one stays
    for place in range(odd, len(particles), 2):
        pick(order, place + 1, uniform(block))
        first, second = particles[order[place]], particles[order[place + 1]]
        share = 0.5 * accepts(pairs.kernel, squared_distance(first, second, dim), block)
        for axis in range(axes(dim)):
            jump = share * (second[axis] - first[axis])
            first[axis], second[axis] = first[axis] + jump, second[axis] - jump


@addressed
def _catch_up(
    particles: np.ndarray, now: float, pairs: Pairs, block: Record, rng: Generator
) -> None:
    for i in range(len(particles)):
        _update(particles, i, now, pairs, block, rng)


@inlined
def _update(
    particles: np.ndarray, i: int, now: float, pairs: Pairs, block: Record, rng: Generator
) -> None:
    motion, row = pairs.motion, particles[i]
    diffusion = diffusion_of(pairs.diffusions, len(pairs.diffusions) / len(particles), i)
    call_move(motion.move, motion, row, now - row[-1], diffusion, block, rng)
    row[-1] = now
    confine(row, motion.dim, pairs.space)


@addressed
def _catch_up_on_a_line(
    particles: np.ndarray, now: float, pairs: Pairs, block: Record, rng: Generator
) -> None:
    """As `_catch_up` for free particles in one dimension, in a loop that vectorises."""
    done = 0
    while done < len(particles):
        restock(block, block.normals_left)
        count = min(len(particles) - done, block.normals_left)
        block.normals_left -= count
        numbers, normals = particles[done:].flat, block.normals[block.normals_left :]
        for i in range(count):
            idle = now - numbers[2 * i + 1]
            drifted = multiply_add(pairs.motion.drift, idle, numbers[2 * i])
            numbers[2 * i] = multiply_add(math.sqrt(2 * idle), normals[i], drifted)
            numbers[2 * i + 1] = now
        done += count


@addressed
def _push(particles: np.ndarray, force: Force, duration: float) -> None:
    """Carry up-to-date particles along the force."""
    if particles.shape[1] == 2 and not force.address:  # told as constants, this loop vectorises
        polynomial = Force(force.step, force.coefficients, 0, force.jolts, 0)
        _push_rows(particles, 2, polynomial, duration)
    else:
        _push_rows(particles, particles.shape[1], force, duration)


@inlined
def _push_rows(particles: np.ndarray, columns: int, force: Force, duration: float) -> None:
    numbers = particles.flat
    for i in range(len(particles)):
        x, stamp = numbers[columns * i], numbers[columns * i + columns - 1]
        numbers[columns * i] = pushed(force, x, duration)
        # This changes nothing, but vector code is quicker at whole rows than at every other number.
        numbers[columns * i + columns - 1] = abs(stamp)
