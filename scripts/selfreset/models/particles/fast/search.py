"""The search of Brownian particles on a line, alone or in pairs, for one point.

A searcher is proposed for a reset at a constant rate, and diffuses freely in between. It knows
when it would arrive if no reset came first. So the searchers are followed from one of their
proposals to the next, while the vector loop takes the others through the same stretch of time.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.fast.pairs import Pairs, pairs_of, reset_pairs
from selfreset.models.particles.loop import Searches
from selfreset.models.particles.motions.compiled import motion_of
from selfreset.models.particles.parts.clock.compiled import Clock, clock_of, tick_after
from selfreset.models.particles.parts.kernel.compiled import accepts, kernel_of
from selfreset.models.particles.parts.rule.compiled import apply_rule, new_room, rule_of
from selfreset.models.particles.parts.target.compiled import free_passage_time
from selfreset.models.particles.randomness import (
    BLOCK,
    TABLE,
    exponential,
    normal,
    signature,
    uniform,
)
from selfreset.models.particles.tally import POSITION as LOST
from selfreset.runtime.functions import call_by_address
from selfreset.runtime.jit import addressed, inlined, lean
from selfreset.runtime.numba_internals import address_of
from selfreset.runtime.random.lanes import Record

SEGMENT_EVENTS = 8  # one stretch of the searchers takes about as long as so many events
# A searcher's columns. It would reach the target at ARRIVAL if no reset came first.
POSITION, STAMP, ARRIVAL = range(3)
_NOT_DRAWN = 0.0


class Party(NamedTuple):
    n: int = 0
    target: float = 0.0
    pair_rate: float = 0.0  # at which one searcher is proposed for a cooperative reset
    crowd: Pairs = Pairs()  # with the rate of the pairs that hold no searcher
    clock: Clock = Clock()  # of a single searcher whose waits are not exponential
    meet: int = 0  # the address of `_meet_partner`


_MEET = signature((0, 0), TABLE, 0, TABLE, new_room(0, 0), 0.0, Party(), BLOCK)
_call_meet = call_by_address(_MEET)


def party_of(given: Any) -> Party:
    """Divides the proposed pairs into those that involve a searcher, and the others."""
    n, k, cooperative = given.n, given.searchers, given.scheme == "cooperative"
    rule = rule_of(given, applied=cooperative)
    everyone = pairs_of(given, motion_of(given, moves=False), kernel_of(given), rule)
    if not cooperative:
        rate = given.return_rate if given.has_clocks else 0.0
        return Party(
            n, given.target, 0.0, everyone, clock_of(given.waiting, rate, given.waiting_shape)
        )
    pair_rate = everyone.rate / n * 2
    involving = pair_rate * k * (1 - (k - 1) / (2 * (n - 1)))  # two searchers are one pair
    crowd = everyone._replace(rate=everyone.rate - involving if n - k > 1 else 0.0)
    return Party(n, given.target, pair_rate, crowd, Clock(), address_of(_meet_partner, _MEET))


def new_particles(given: Any) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """The searchers, the others, and room for the rule."""
    others = given.simulated - given.searchers
    # The vector loop draws pairs, so a lone particle gets a companion that it never meets.
    return np.zeros((given.searchers, 3)), np.zeros((others + (others == 1), 2)), new_room(2, 1)


@lean
def search(
    runs: Searches,
    searchers: np.ndarray,
    others: np.ndarray,
    room: np.ndarray,
    party: Party,
    block: Record,
    rng: Generator,
    tally: Record,
) -> None:
    """Go on for one burst from where the tally says."""
    crowd, k, drift = party.crowd, len(searchers), party.crowd.motion.drift
    own_rate, crowd_rate = (
        party.pair_rate + crowd.return_rate,
        crowd.rate + len(others) * crowd.return_rate,
    )
    mean_wait, longest = 1 / (k * own_rate), runs.burst_events / crowd_rate
    run, now, effort, begun = tally.run, tally.now, 0.0, -tally.events

    while run < len(runs.times) and effort < runs.burst_events:
        if party.clock.address:
            proposal = tick_after(now, party.clock, block, rng)
        else:
            proposal = now + mean_wait * exponential(block)
        cap = runs.cap if effort - begun <= runs.most_events else now
        end, arrival = min(proposal, cap, now + longest), np.inf
        for i in range(k):
            if searchers[i, ARRIVAL] == _NOT_DRAWN:
                distance = party.target - searchers[i, POSITION]
                searchers[i, ARRIVAL] = now + free_passage_time(distance, drift, block)
            arrival = min(arrival, searchers[i, ARRIVAL])
        effort += SEGMENT_EVENTS + k / 8

        if arrival > end and end < cap:
            i = int(uniform(block) * k) if k > 1 else 0
            if crowd_rate > 0:
                reset_pairs(crowd.reset, others, now, end, crowd, block)
                effort += crowd_rate * (end - now)
            now = end
            if end < proposal:  # only a pause, for Ctrl-C
                continue
            if not party.pair_rate or uniform(block) * own_rate < crowd.return_rate:
                searchers[i, POSITION], searchers[i, STAMP] = 0.0, now
                searchers[i, ARRIVAL] = _NOT_DRAWN
                runs.resets[run] += 1
                continue
            resets, j = _call_meet(party.meet, searchers, i, others, room, now, party, block)
            runs.resets[run] += resets
            if not math.isfinite(searchers[i, POSITION] + searchers[j, POSITION]):
                tally.fault = LOST
                return
            if max(searchers[i, POSITION], searchers[j, POSITION]) < party.target:
                continue
            arrival = now  # by a jump

        runs.times[run], runs.found[run] = min(arrival, cap), 0 if arrival < cap else -1
        for i in range(k):
            searchers[i, POSITION], searchers[i, STAMP] = 0.0, 0.0
            searchers[i, ARRIVAL] = _NOT_DRAWN
        for i in range(len(others)):
            others[i, POSITION] = others[i, STAMP] = 0.0
        effort += k + len(others) / 8
        run, now, begun = run + 1, 0.0, effort
    tally.run, tally.now, tally.events = run, now, effort - begun


@addressed
def _meet_partner(
    searchers: np.ndarray,
    i: int,
    others: np.ndarray,
    room: np.ndarray,
    now: float,
    party: Party,
    block: Record,
) -> tuple[int, int]:
    """Propose a reset to searcher i. Return how many searchers took it, and the last of them."""
    k, crowd, drift = len(searchers), party.crowd, party.crowd.motion.drift
    partner, j = int(uniform(block) * (party.n - 1)) - (k - 1), i
    if partner >= 0:
        other = others[partner]
        idle, other[STAMP] = now - other[STAMP], now
        other[POSITION] += math.sqrt(2 * idle) * normal(block) + drift * idle
    elif uniform(block) < 0.5:  # the partner is a searcher too, and proposes this pair as often
        return 0, i
    else:
        j = (i - partner) % k
        other = searchers[j]
        _catch_up(other, now, party.target, drift, block)
    searcher = searchers[i]
    _catch_up(searcher, now, party.target, drift, block)
    if not accepts(crowd.kernel, (searcher[POSITION] - other[POSITION]) ** 2, block):
        return 0, j
    room[0, 0, 0], room[0, 1, 0] = searcher[POSITION], other[POSITION]
    apply_rule(crowd.rule.address, crowd.rule, room, block)
    searcher[POSITION], other[POSITION] = room[0, 0, 0], room[0, 1, 0]
    return 1 if i == j else 2, j


@inlined
def _catch_up(searcher: np.ndarray, now: float, target: float, drift: float, block: Record) -> None:
    """Sample where it is, given only that it has not arrived.

    A path from a to b in a time Δ has touched l with probability exp(−(l − a)(l − b)/Δ).
    """
    start, idle = searcher[POSITION], now - searcher[STAMP]
    while True:
        end = start + drift * idle + math.sqrt(2 * idle) * normal(block)
        if (target - start) * (target - end) >= idle * exponential(block):
            break
    searcher[POSITION], searcher[STAMP], searcher[ARRIVAL] = end, now, _NOT_DRAWN
