"""The vector loop for pairs: the proposed resets of the general loop, up to 128 at a time.

When a particle is updated never depends on where it is. So the proposals are gone through three
times: to find how long each partner has been idle, to turn those times into moves in vector
instructions (`transitions`), and to move and reset the pairs. No branch is unpredictable.
"""

from typing import Any, NamedTuple

import numpy as np

from selfreset.models.particles.fast import proposals, transitions
from selfreset.models.particles.fast.proposals import if_accepted
from selfreset.models.particles.motions.compiled import Motion
from selfreset.models.particles.parts.kernel.compiled import Kernel
from selfreset.models.particles.parts.rule.compiled import Rule, shifts
from selfreset.models.particles.parts.space.compiled import Space, mirroring, space_of, wrapped
from selfreset.models.particles.process import diffusion_of
from selfreset.models.particles.randomness import BLOCK, ROW, TABLE, signature
from selfreset.models.particles.resetting import ResettingParameters
from selfreset.runtime.functions import call_by_address
from selfreset.runtime.jit import addressed, inlined, specialised
from selfreset.runtime.numba_internals import address_of
from selfreset.runtime.random.instructions import multiply_add, prefetch, rarely
from selfreset.runtime.random.lanes import LANES, Record


class Pairs(NamedTuple):
    motion: Motion = Motion()
    kernel: Kernel = Kernel()
    rule: Rule = Rule()
    space: Space = Space()
    diffusions: np.ndarray = ROW
    rate: float = 0.0  # of proposed pairs, in the whole ensemble
    return_rate: float = 0.0  # of each particle
    origin: float = 0.0
    # The addresses of the loop, and of its steps; 0 for one that is not needed.
    reset: int = 0
    refill: int = 0
    refill_columns: int = 0
    refill_for_rule: int = 0
    restamp: int = 0
    transitions: int = 0


_INDEX = np.uint64(0)
_RESET = signature(None, TABLE, 0.0, 0.0, Pairs(), BLOCK)
_REFILL, _FOR_RULE = signature(None, BLOCK, 0, 0), signature(None, BLOCK, Rule(), 0, 0.0)
_RESTAMP = signature((_INDEX, 0.0), TABLE, BLOCK, _INDEX, 0.0, 0.0, 0.0)
TRANSITIONS = signature(None, BLOCK, Motion(), _INDEX, _INDEX)
reset_pairs, _refill, _refill_for_rule = map(call_by_address, (_RESET, _REFILL, _FOR_RULE))
_call_restamp, call_transitions = call_by_address(_RESTAMP), call_by_address(TRANSITIONS)
_MOTIONS = {
    "brownian": (transitions.free, transitions.moved_freely),
    "trapped": (transitions.trapped, transitions.moved_in_a_trap),
    "geometric": (transitions.geometric, transitions.moved_by_a_factor),
    "coloured": (transitions.coloured, transitions.moved_with_a_velocity),
}


def pairs_of(given: ResettingParameters, motion: Motion, kernel: Kernel, rule: Rule) -> Pairs:
    parts = motion, kernel, rule, space_of(given), np.array(given.diffusion)
    pairs = Pairs(*parts, return_rate=given.return_rate, origin=given.law.origin)
    if given.scheme != "cooperative" or given.has_clocks:
        return pairs
    name = "trapped" if given.law.name == "brownian" and given.trap else given.law.name
    find, moved = _MOTIONS[name]
    halfway, has_columns = (
        given.meets_halfway and not given.return_rate,
        given.dim + given.law.columns > 1,
    )
    reset = _halfway if halfway else _by_own_rule if callable(given.rule) else _by_named_rule
    return pairs._replace(
        rate=given.event_rate,
        reset=_loop(moved, reset, given.dim, given.space, given.is_set("diffusion")),
        refill=address_of(proposals.refill, _REFILL),
        refill_columns=address_of(proposals.refill_for_more_columns, _REFILL) if has_columns else 0,
        refill_for_rule=0 if halfway else address_of(proposals.refill_for_rule, _FOR_RULE),
        restamp=address_of(_restamp, _RESTAMP),
        transitions=address_of(find, TRANSITIONS),
    )


def _loop(moved: Any, reset: Any, dim: int, space: str, has_species: bool) -> int:
    """On a ring only the gaps are wrapped, so a particle may be whole turns away from its place."""
    wraps, reflects, share = space == "ring", space == "box", 0.5 if reset is _halfway else 1.0

    def both(particles: np.ndarray, axis: int, pairs: Pairs, block: Record, k: int) -> Pair:
        x = moved(particles, block.first[k], axis, dim, block, 0, k)
        y = moved(particles, block.second[k], axis, dim, block, 1, k)
        if reflects:
            x = wrapped(x, pairs.space) * mirroring(x, pairs.space)
            y = wrapped(y, pairs.space) * mirroring(y, pairs.space)
        return x, y, wrapped(y - x, pairs.space) if wraps else y - x

    both.__qualname__ += f"_{moved.__name__}_{dim}_{space}"  # machine code goes by its name
    move_both = inlined(both)

    def loop(particles: np.ndarray, now: float, end: float, pairs: Pairs, block: Record) -> None:
        """Apply all proposals from ``now`` to ``end``."""
        (n, columns), numbers = particles.shape, particles.flat
        mean_wait = 1 / (pairs.rate + n * pairs.return_rate)
        while now < end:
            if block.used == LANES:
                _refill(pairs.refill, block, n, columns)
                if pairs.refill_columns:
                    _refill(pairs.refill_columns, block, n, columns)
                if pairs.refill_for_rule:
                    returns = n * pairs.return_rate * mean_wait
                    _refill_for_rule(pairs.refill_for_rule, block, pairs.rule, dim, returns)
            start = np.uint64(block.used)
            stop, now = _call_restamp(pairs.restamp, particles, block, start, now, end, mean_wait)
            # The proposal that overshoots the end is dropped: waiting times have no memory.
            block.used = min(np.int64(stop) + 1, LANES)
            if stop == start:
                return
            if has_species:
                _scale_idle_times(particles, pairs.diffusions, block, start, stop)
            # Whole vectors are faster than a remainder. What lies beyond the ends is unused.
            low, high = start & ~np.uint64(7), (stop + np.uint64(7)) & ~np.uint64(7)
            call_transitions(pairs.transitions, block, pairs.motion, low, high)

            for k in range(start, stop):
                prefetch(particles, block.second[k + np.uint64(LANES)])
                first, second = block.first[k], block.second[k]
                x, y, z = move_both(particles, 0, pairs, block, k), _FLAT, _FLAT
                squared = x[2] * x[2]
                if dim > 1:
                    y = move_both(particles, 1, pairs, block, k)
                    z = move_both(particles, 2, pairs, block, k) if dim > 2 else _FLAT
                    squared += y[2] * y[2] + z[2] * z[2]
                accepted = if_accepted(share, block, k, squared, pairs.kernel)
                for axis in range(dim):
                    one, other = first + np.uint64(axis), second + np.uint64(axis)
                    pair = x if axis == 0 else y if axis == 1 else z
                    numbers[one], numbers[other] = reset(pair, axis, accepted, block, k, pairs)

    choices = moved, reset, dim, space, has_species
    return address_of(specialised(loop, *choices), _RESET)


@addressed
def _restamp(
    particles: np.ndarray, block: Record, start: np.uint64, now: float, end: float, mean_wait: float
) -> tuple[np.uint64, float]:
    """Note the partners' idle times. Return the first proposal not reached, and the time."""
    stamps, last = particles.flat, np.uint64(particles.shape[1] - 1)
    for k in range(start, np.uint64(LANES)):
        now += mean_wait * block.wait[k]
        if now >= end:
            return np.uint64(k), now
        prefetch(particles, block.first[k + np.uint64(LANES)])
        first, second = block.first[k] + last, block.second[k] + last
        one, other = now - stamps[first], now - stamps[second]
        stamps[first] = stamps[second] = now
        block.idle[0, k], block.idle[1, k] = one, other
    return np.uint64(LANES), now


@inlined
def _scale_idle_times(
    particles: np.ndarray, diffusions: np.ndarray, block: Record, start: np.uint64, stop: np.uint64
) -> None:
    per_number = len(diffusions) / particles.size
    for k in range(start, stop):
        block.idle[0, k] *= diffusion_of(diffusions, per_number, float(block.first[k]))
        block.idle[1, k] *= diffusion_of(diffusions, per_number, float(block.second[k]))


# Each of these gives the partners' coordinates after proposal k, from those before it and their
# gap. Factors of 0 and 1 stand in for branches.
Pair = tuple[float, float, float]
_FLAT = (0.0, 0.0, 0.0)  # along an axis that the space lacks


@inlined
def _halfway(
    pair: Pair, axis: int, accepted: float, block: Record, k: int, pairs: Pairs
) -> tuple[float, float]:
    x, y, gap = pair
    return multiply_add(accepted, gap, x), multiply_add(-accepted, gap, y)


@inlined
def _by_named_rule(
    pair: Pair, axis: int, accepted: float, block: Record, k: int, pairs: Pairs
) -> tuple[float, float]:
    one, other = shifts(pairs.rule, pair[0], pair[1], block.rule_uniform[k], False)
    return _shifted(pair, one, other, axis, accepted, block, k, pairs)


@inlined
def _by_own_rule(
    pair: Pair, axis: int, accepted: float, block: Record, k: int, pairs: Pairs
) -> tuple[float, float]:
    one, other = shifts(pairs.rule, pair[0], pair[1], block.rule_uniform[k], True)
    if rarely(not abs(one + other) < np.inf):
        # A function may fail for a pair that does not reset: this is 0 then, else infinite.
        one = other = accepted * block.of_a_pair[k] * 1e300 * 1e300
    return _shifted(pair, one, other, axis, accepted, block, k, pairs)


@inlined
def _shifted(
    pair: Pair,
    one: float,
    other: float,
    axis: int,
    accepted: float,
    block: Record,
    k: int,
    pairs: Pairs,
) -> tuple[float, float]:
    (x, y, _), noise, origin = pair, pairs.rule.noise, pairs.origin
    if noise + pairs.return_rate == 0:
        return multiply_add(accepted, one, x), multiply_add(accepted, other, y)
    of_a_pair, normal = block.of_a_pair[k], block.partition_normals[axis, k]
    x = multiply_add(accepted, multiply_add(noise, normal, one), x)
    y = multiply_add(accepted * of_a_pair, multiply_add(-noise, normal, other), y)
    return multiply_add(of_a_pair, x, multiply_add(-of_a_pair, origin, origin)), y
