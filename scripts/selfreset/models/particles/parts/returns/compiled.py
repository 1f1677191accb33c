"""One particle's return. Its *plan* holds the times of its returns, and where it is going."""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from selfreset.models.particles import tally as faults
from selfreset.models.particles.motions.compiled import axes
from selfreset.models.particles.parts.clock.compiled import Clock, clock_of
from selfreset.models.particles.parts.space.compiled import Space, confine, displacement
from selfreset.models.particles.randomness import BLOCK, RNG, ROW, signature, uniform
from selfreset.models.particles.resetting import ResettingParameters
from selfreset.runtime.functions import call_by_address, function_address
from selfreset.runtime.jit import addressed, inlined
from selfreset.runtime.numba_internals import address_of
from selfreset.runtime.random.lanes import Record

# A plan's columns: when the particle's own clock ticks next, when it last set out or will, when it
# gets home, and from DESTINATION on where that is.
DUE, DEPARTURE, ARRIVAL, DESTINATION = range(4)


class Returns(NamedTuple):
    clock: Clock = (
        Clock()
    )  # each particle's own; with a function for the rate, it runs at the bound
    home: tuple[float, ...] = (0.0, 0.0, 0.0)
    pause: float = 0.0
    speed: float = math.inf
    own_rate: int = 0  # these are addresses, and 0 if there is no such function
    own_place: int = 0
    own_pause: int = 0
    go_home: int = 0
    choose_place: int = 0
    rest: int = 0


_RATE, _PAUSE, _PLACE = signature(0.0, ROW, 0.0), signature(0.0, RNG), signature(0.0, ROW, RNG)
_call_rate, _call_pause, _call_place = map(call_by_address, (_RATE, _PAUSE, _PLACE))
_GO_HOME = signature(True, Returns(), ROW, ROW, 0.0, Space(), BLOCK, RNG, faults.new_tally())
_CHOOSE_PLACE = signature(None, Returns(), ROW, Space(), RNG)
call_go_home, call_choose_place = call_by_address(_GO_HOME), call_by_address(_CHOOSE_PLACE)
_REST = signature(None, ROW, ROW, 0.0, Space())
call_rest = call_by_address(_REST)
_PLACE_IN_SPACE = """
new = CALL
if len(new) != len(a0):
    return np.nan
for axis in range(len(a0)):
    a0[axis] = new[axis]
return 0.0
"""


def returns_of(parameters: ResettingParameters) -> Returns:
    given, alone = parameters, parameters.scheme == "extrinsic"
    own_rate = 0.0 if alone and given.has_shared_clock else given.return_rate
    x, number = "a0[0]" if given.dim == 1 else "a0", "return float(CALL)"
    own = {}
    if callable(rate := given.rate):
        duty = "take (x) or (x, age) and return a number"
        own["own_rate"] = function_address(
            rate, "rate", _RATE, number, [x, "a1"][: rate.arity], duty
        )
    if callable(pause := given.pause):
        duty = "take (rng) and return a number"
        own["own_pause"] = function_address(pause, "pause", _PAUSE, number, ["a0"], duty)
    if callable(place := given.reset_to):
        body = "a0[0] = CALL; return 0.0" if given.dim == 1 else _PLACE_IN_SPACE
        duty = "take (x, rng) and return the new position"
        own["own_place"] = function_address(place, "reset_to", _PLACE, body, [x, "a1"], duty)
    return Returns(
        clock_of(given.waiting if alone else "exponential", own_rate, given.waiting_shape),
        home=(*given.home, 0.0, 0.0)[:3],
        pause=given.pause if isinstance(given.pause, float) else 0.0,
        speed=given.return_speed or math.inf,
        go_home=address_of(_go_home, _GO_HOME) if given.return_rate else 0,
        choose_place=address_of(_choose_place, _CHOOSE_PLACE) if given.start == "reset" else 0,
        rest=address_of(_rest, _REST) if given.rests else 0,
        **own,
    )


@inlined
def _place(returns: Returns, point: np.ndarray, space: Space, rng: Generator) -> None:
    """Replace ``point`` by where a return from there leads."""
    if not returns.own_place:
        for axis in range(axes(len(point))):
            point[axis] = returns.home[axis]
    elif _call_place(returns.own_place, point, rng):  # NaN, if it failed
        point[0] = math.nan
    else:
        confine(point, len(point), space)


@addressed
def _choose_place(returns: Returns, point: np.ndarray, space: Space, rng: Generator) -> None:
    _place(returns, point, space, rng)


@addressed
def _go_home(
    returns: Returns,
    row: np.ndarray,
    plan: np.ndarray,
    now: float,
    space: Space,
    block: Record,
    rng: Generator,
    tally: Record,
) -> bool:
    """At a tick, for an up-to-date particle. Says whether it does return."""
    if now < plan[DEPARTURE]:  # it is still resting, and misses the tick of a shared clock
        return False
    destination = plan[DESTINATION:]
    dim = axes(len(destination))
    if returns.own_rate:
        _copy(row, destination, dim)  # a user's function may change the array that it is given
        rate = _call_rate(returns.own_rate, destination, now - plan[DEPARTURE])
        share = rate * returns.clock.mean_wait
        if not 0 <= share <= 1 + 1e-12 and not tally.fault:
            tally.fault, tally.value = faults.RATE if row[0] == row[0] else faults.POSITION, rate
        if not uniform(block) < share:
            return False
    _copy(row, destination, dim)
    _place(returns, destination, space, rng)
    if not math.isfinite(destination[0] + destination[dim - 1] + destination[dim // 2]):
        tally.fault = faults.POSITION

    pause = _call_pause(returns.own_pause, rng) if returns.own_pause else returns.pause
    if not 0 <= pause < math.inf:
        tally.fault, tally.value, pause = faults.PAUSE, pause, 0.0
    plan[ARRIVAL] = now
    if returns.speed < math.inf:
        squared = 0.0
        for axis in range(dim):
            squared += displacement(row[axis], destination[axis], space) ** 2
        plan[ARRIVAL] += math.sqrt(squared) / returns.speed
    if not plan[ARRIVAL] > now:
        _copy(destination, row, dim)
    plan[DEPARTURE] = plan[ARRIVAL] + pause
    plan[DUE] += plan[DEPARTURE] - now
    return True


@inlined
def _copy(source: np.ndarray, target: np.ndarray, dim: int) -> None:
    for axis in range(dim):
        target[axis] = source[axis]


@addressed
def _rest(row: np.ndarray, plan: np.ndarray, until: float, space: Space) -> None:
    """Take a particle that is travelling or pausing on, to ``until`` or to its departure."""
    dim, now = len(plan) - DESTINATION, row[-1]
    if now < plan[ARRIVAL]:
        left = max(0.0, plan[ARRIVAL] - until) / (plan[ARRIVAL] - now)
        for axis in range(axes(dim)):
            home = plan[DESTINATION + axis]
            row[axis] = home + left * displacement(home, row[axis], space)
        confine(row, dim, space)
    row[-1] = min(until, plan[DEPARTURE])
