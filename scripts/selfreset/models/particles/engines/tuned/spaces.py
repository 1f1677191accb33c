"""The loop of `events` for pairs that meet halfway on a ring, in a box, or with unequal D."""

import numpy as np

from selfreset.models.particles.engines.process import Process, noise_of
from selfreset.models.particles.engines.tuned.events import restamp
from selfreset.models.particles.engines.tuned.proposals import if_accepted, refill
from selfreset.models.particles.engines.tuned.transitions import find_transitions
from selfreset.models.particles.sampling.motion import BROWNIAN, Motion, axes
from selfreset.models.particles.sampling.rules import MIDPOINT
from selfreset.models.particles.sampling.space import BOX, OPEN, RING, Space, confined, displacement
from selfreset.runtime.jit import inlined, inner
from selfreset.runtime.random.instructions import multiply_add, prefetch
from selfreset.runtime.random.lanes import LANES, Record


@inlined
def takes(process: Process) -> bool:
    pairs = process.group.size == 2 and not (process.group.address or process.clocks.number)
    halfway = process.rule == MIDPOINT and not process.extrinsic_rate
    # D scales the idle times, which would scale a drift too.
    scalable = not (process.motion.drift and _is_scaled(process))
    return pairs and halfway and scalable and process.motion.law == BROWNIAN


@inlined
def _is_scaled(process: Process) -> bool:
    return len(process.noises) > 1 or process.noises[0] != 1


@inner
def reset_pairs(
    particles: np.ndarray, now: float, end: float, process: Process, block: Record
) -> None:
    """On a ring only the gaps are wrapped, so a particle may be whole turns away from its place."""
    dim, (kind, length, per_length) = process.motion.dim, process.space
    motion = Motion(BROWNIAN, dim, process.motion.drift, 0.0, 0.0, 0.0, 0.0)
    per_column = 1 / particles.shape[1]
    while now < end:
        if block.used == LANES:
            refill(block, particles)
        start = np.uint64(block.used)
        stop, now = restamp(particles, block, start, now, end, 1 / process.rate)
        block.used = min(np.int64(stop) + 1, LANES)
        if _is_scaled(process):
            for k in range(start, stop):
                block.idle[0, k] *= noise_of(process, np.int64(block.first[k]) * per_column) ** 2
                block.idle[1, k] *= noise_of(process, np.int64(block.second[k]) * per_column) ** 2
        find_transitions(block, motion, start, stop)

        given = (particles, block, start, stop, process)
        if dim > 1:
            _apply(*given, dim, process.space)
        elif kind == RING:
            _apply(*given, 1, Space(RING, length, per_length))
        elif kind == BOX:
            _apply(*given, 1, Space(BOX, length, per_length))
        else:
            _apply(*given, 1, Space(OPEN, length, per_length))


@inlined
def _apply(
    particles: np.ndarray,
    block: Record,
    start: np.uint64,
    stop: np.uint64,
    process: Process,
    dim: int,
    space: Space,
) -> None:
    numbers = particles.flat
    for k in range(start, stop):
        prefetch(particles, block.second[k + np.uint64(LANES)])
        first, second = block.first[k], block.second[k]
        x, y = _moved(particles, block, k, 0, space)
        gap = displacement(x, y, space)
        squared = gap * gap
        for axis in range(1, axes(dim)):
            here, there = _moved(particles, block, k, axis, space)
            numbers[first + np.uint64(axis)], numbers[second + np.uint64(axis)] = here, there
            squared += displacement(here, there, space) ** 2
        share = if_accepted(0.5, block, k, squared, process.kernel)
        numbers[first], numbers[second] = multiply_add(share, gap, x), multiply_add(-share, gap, y)
        for axis in range(1, axes(dim)):
            one, other = first + np.uint64(axis), second + np.uint64(axis)
            jump = share * displacement(numbers[one], numbers[other], space)
            numbers[one], numbers[other] = numbers[one] + jump, numbers[other] - jump


@inlined
def _moved(
    particles: np.ndarray, block: Record, k: int, axis: int, space: Space
) -> tuple[float, float]:
    x = particles.flat[block.first[k] + np.uint64(axis)] + block.kick[axis, 0, k]
    y = particles.flat[block.second[k] + np.uint64(axis)] + block.kick[axis, 1, k]
    return (confined(x, space), confined(y, space)) if space.kind == BOX else (x, y)
