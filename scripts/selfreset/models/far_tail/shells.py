"""Divides space into shells round the cloud's centre, from a rough guess at its tail.

The guess decides where tracers are spent, and so the noise. It does not enter the expected result.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

CORE_SHELLS = 24  # most of the error comes from the core
CLOCK_FACTOR = 3  # proposals come at least at this multiple of λ², so that flights stay short
SMALLEST_SHARE, FARTHEST = 1e-150, 1e100  # beyond these, weights underflow and squares overflow

_CORE_WIDTH = 1.3  # at least, in typical distances of a pair
# Depths count the factors of e by which the density has fallen from the centre.
_CORE_DEPTH = 2.0
_SHELL_DEPTH = 0.75
_FLOOR_DEPTH = 2.0  # how far inwards one flight may go
_SPARE_DEPTH = 8.0  # sampled beyond the last distance, since particles out there count towards it


class Shell(NamedTuple):
    start: float  # its inner radius; the last shell has no outer one
    decay: float  # λ = −p′/p, as guessed
    floor: float  # the radius at which a flight inwards is interrupted; −∞ in the core
    share: float  # of particles beyond `start`, as guessed


class Guess(NamedTuple):
    rate: Callable[[float], float]  # of resets with a partner at this distance
    jumps: Sequence[float]  # equally likely shares of the way to the partner
    noise: float
    dim: int
    strength: float  # of the rule, relative to the midpoint's

    def holds(self, distance: float) -> bool:
        """Would resets remove more variance than is added, if all pairs were this far apart?"""
        rate = self.rate(distance)
        return self.strength * rate * distance**2 / 4 > self.dim * (2 + rate * self.noise**2)

    def decay(self, radius: float) -> float:
        """The λ at which diffusion into a density exp(−λχ) makes up for the resets out of it."""
        rate = self.rate(radius)
        low, high = 0.0, math.sqrt(rate)
        while high - low > 0.01 * high:
            middle = (low + high) / 2
            spread = (middle * self.noise) ** 2 / 2
            stay = sum(math.exp(min(spread - middle * a * radius, 10)) for a in self.jumps)
            too_steep = middle**2 > rate * (1 - stay / len(self.jumps))
            low, high = (low, middle) if too_steep else (middle, high)
        return high


def shells_for(guess: Guess, distance: float, share: float) -> list[Shell]:
    """Shells to well beyond ``distance``, or beyond where ``share`` is left if that is nearer."""
    radius, depth = 0.1 / math.sqrt(guess.rate(0.0)), 0.0
    while not (depth > _CORE_DEPTH and guess.holds(radius / _CORE_WIDTH)) and radius < FARTHEST:
        depth += 0.1 * radius * guess.decay(radius)
        radius *= 1.1
    core, first, depth = radius, guess.decay(radius), _CORE_DEPTH
    shells = [Shell(radius * k / CORE_SHELLS, first, -math.inf, 1.0) for k in range(CORE_SHELLS)]
    spare = _SPARE_DEPTH
    while spare > 0:
        decay = guess.decay(radius)
        volume = (first / decay) ** 1.5 * (radius / core) ** ((guess.dim - 1) / 2)
        beyond = min(shells[-1].share, math.exp(-depth) * volume)
        floor = radius - min(_FLOOR_DEPTH / decay, radius / 2)
        shells.append(Shell(radius, decay, floor, beyond))
        width = min(_SHELL_DEPTH / decay, radius / 4)
        if radius > min(distance, FARTHEST) or beyond < share:
            spare -= max(width * decay, _SHELL_DEPTH / 4)
        radius, depth = radius + width, depth + width * guess.decay(radius + width / 2)
    return shells


def crossing_flights(guess: Guess, shells: Sequence[Shell]) -> float:
    """About how many flights it takes the core to relax, and a tracer to cross all shells."""
    edge, most = shells[CORE_SHELLS], guess.rate(0.0)
    flights = edge.start**2 * max(most, CLOCK_FACTOR * edge.decay**2)
    nearby = 0  # the shell that holds the floor; partners beyond it may be at any distance
    for shell, outer in zip(shells[CORE_SHELLS:], shells[CORE_SHELLS + 1 :], strict=False):
        while shells[nearby + 1].start <= shell.floor:
            nearby += 1
        bound = guess.rate(max(0.0, shell.floor - edge.start)) + most * shells[nearby].share
        rate = max(min(bound, most), CLOCK_FACTOR * shell.decay**2)
        flights += rate * (outer.start - shell.start) / (2 * shell.decay)
    return flights
