"""What is exactly known of returns: each begins the path anew, so they renew free motion."""

from typing import Any, NoReturn, TypeVar

import numpy as np

from selfreset.models.particles.resetting import ResettingParameters
from selfreset.theory import line
from selfreset.theory.laplace import Complexes, Transform

Given = TypeVar("Given", bound=ResettingParameters)
_TERMS = 256, 8192  # the least and the most of an inverse transform


def plainest(given: Given) -> Given:
    """The same model, in the one spelling that the scopes of the theory list."""
    origin, changes = [given.law.origin] * given.dim, dict[str, Any](pause=given.pause or None)
    if isinstance(given.rate, float):
        is_alone = given.scheme != "cooperative"
        changes |= {"rho": 2 * given.rate} if is_alone else {"extrinsic_rate": given.rate}
        changes["rate"] = None
    if not callable(given.reset_to):
        changes["reset_to"] = None if given.home == origin else given.home
        changes["start"] = None if given.start_points == [origin] else given.start_points
    return given.model_copy(update=changes)


class _NoChance:
    def __getattr__(self, _: str) -> NoReturn:
        raise ArithmeticError("it draws random numbers")


def on_a_line(given: ResettingParameters) -> line.Returns:
    """For a grid. A rate that depends on the age, or a random reset_to, raises ArithmeticError."""
    rate, lead, constant, home = given.rate, given.reset_to, given.return_rate, given.home[0]
    return line.Returns(
        line.on_arrays(rate if callable(rate) and constant else lambda _: constant),
        line.on_arrays(lambda x: lead(x, _NoChance()) if callable(lead) else home),
    )


def pause_of(given: ResettingParameters) -> float:
    """No scope of the theory lists a function."""
    return given.pause if isinstance(given.pause, float) else 0.0


def terms(given: ResettingParameters, time: float) -> int:
    """For an inverse transform. Long pauses keep a rhythm for about (rτ)² returns."""
    pause = pause_of(given)
    cycles = min(time / pause, (given.return_rate * pause) ** 2) if pause else 0
    return int(np.clip(16 * cycles, *_TERMS))


def renewed(given: ResettingParameters, free: Transform, s: Complexes) -> Complexes:
    """The Laplace transform of a mean that is 0 at home, from that of a ``free`` particle."""
    rate = given.return_rate
    return free(s + rate) * (s + rate) / (s * (1 + rate * _resting(given, s)))


def search(
    given: ResettingParameters, first: Complexes, later: Complexes, s: Complexes
) -> Complexes:
    """The transforms of a search's survival, and of its arrivals times the target's index.

    ``first`` and ``later`` are those of free arrivals at s + r, from the start and from home:
    of all arrivals, and of the same times the index.
    """
    rate, rest = given.return_rate, _resting(given, s)
    moving, again = ((1 - arrivals[0]) / (s + rate) for arrivals in (first, later))
    attempts = rate * moving * (1 - s * rest) / (later[0] + s * again * (1 + rate * rest))
    survival = (moving + attempts * again) * (1 + rate * rest)
    return np.array([survival, first[1] + attempts * later[1]])


def _resting(given: ResettingParameters, s: Complexes) -> Complexes:
    """The transform of being in a pause that began at t = 0."""
    pause = pause_of(given)
    return np.where(s == 0, pause, -np.expm1(-s * pause) / np.where(s == 0, 1, s))


def time_of_travel(given: ResettingParameters, distance: float) -> float:
    """What a Brownian search on a line spends on its ways home, if it starts there."""
    z = np.sqrt(given.return_rate / given.diffusion[0])
    return float((2 * np.sinh(z * distance) / z - distance) / given.return_speed)
