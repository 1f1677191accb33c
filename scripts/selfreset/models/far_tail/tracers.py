"""Moves weighted tracers through a large cloud, which is made of the tracers themselves.

A tracer diffuses until a reset is proposed to it; that is one *flight*. The cloud is isotropic, so
only radii are kept. Each shell has its own rate of proposals, so far tracers take long flights,
and a weight is a number of flights per unit time. Proposals come at random moments, so their
sites, weighted by the mean wait, are a sample of the stationary density. They are both the
measurement and the next sweep's partners.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.random import Generator

from selfreset.models.far_tail.shells import CLOCK_FACTOR, CORE_SHELLS
from selfreset.models.particles.parts.kernel.compiled import Kernel, count_up_to, kernel_at
from selfreset.models.particles.parts.rule.compiled import Rule
from selfreset.runtime.jit import inlined, lean

_LONGEST_FLIGHT = 2.0  # in mean waits; longer ones would now and then carry a huge weight far out


class Setting(NamedTuple):
    rho: float
    dim: int
    kernel: Kernel
    rule: Rule
    starts: np.ndarray
    decays: np.ndarray
    floors: np.ndarray
    bounds: np.ndarray  # the most that K can be in a flight from one shell, with one in another
    distances: np.ndarray


class Population(NamedTuple):
    """Equally many points in each shell, which share its weight equally."""

    radii: np.ndarray  # (shell, point)
    weights: np.ndarray


class Points(NamedTuple):
    radii: np.ndarray
    weights: np.ndarray
    shells: np.ndarray


class Scratch(NamedTuple):
    sites: Points  # of the proposals
    heirs: Points  # a flight leaves up to three: no reset, the tracer's, and its partner's
    by_shell: np.ndarray


def scratch_for(population: Population) -> Scratch:
    def points(size: int) -> Points:
        return Points(np.empty(size), np.empty(size), np.empty(size, np.int64))

    size = population.radii.size
    return Scratch(points(size), points(3 * size), np.empty((3, population.weights.size)))


@lean
def sweep(
    tracers: Population,
    partners: Population,
    setting: Setting,
    sweeps: int,
    tally: np.ndarray,
    scratch: Scratch,
    rng: Generator,
) -> None:
    """Let each tracer fly ``sweeps`` times. ``tally`` gains the time spent between distances."""
    shells, each = tracers.radii.shape
    sites, heirs, chances = scratch.sites, scratch.heirs, scratch.by_shell[2]
    core = setting.starts[CORE_SHELLS]

    for _ in range(sweeps):
        n_sites = n_heirs = 0
        total = _sum(partners.weights, shells)
        for shell in range(shells):
            if tracers.weights[shell] == 0:
                continue
            bound = 0.0
            for other in range(shells):
                bound += partners.weights[other] / total * setting.bounds[shell, other]
                chances[other] = bound
            rate = max(setting.rho * bound, CLOCK_FACTOR * setting.decays[shell] ** 2)
            tilt, floor = setting.decays[shell] * (shell >= CORE_SHELLS), setting.floors[shell]

            for index in range(each):
                start = tracers.radii[shell, index]
                radius, factor, proposed = _fly(start, rate, tilt, floor, setting.dim, rng)
                weight = factor * tracers.weights[shell] / each
                if not proposed:
                    n_heirs = _add(heirs, n_heirs, radius, weight, setting.starts)
                    continue
                tally[count_up_to(radius, setting.distances)] += weight / rate
                n_sites = _add(sites, n_sites, radius, weight / rate, setting.starts)

                other = count_up_to(rng.random() * bound, chances)
                partner = partners.radii[other, int(rng.random() * each)]
                along, across = _direction(setting.dim, rng)
                along, across = partner * along - radius, partner * across
                kernel = kernel_at(setting.kernel, along**2 + across**2)
                # Both outcomes go on, each with its share of the weight.
                reset = weight * kernel / setting.bounds[shell, other] * setting.rho * bound / rate
                n_heirs = _add(heirs, n_heirs, radius, max(weight - reset, 0.0), setting.starts)

                # Far partners are too rare to be drawn. So beyond the core, the farther of a pair
                # stands for both, and the nearer one for neither.
                if partner > max(radius, core):
                    continue
                own, others = _shares_of_the_way(setting.rule, rng)
                for way in (own, 1 - others):
                    noise = setting.rule.noise
                    ahead = radius + way * along + (noise * rng.standard_normal() if noise else 0)
                    landed = _length(ahead, way * across, noise, setting.dim, rng)
                    n_heirs = _add(heirs, n_heirs, landed, reset, setting.starts)
                    if radius <= core:
                        break

        _resample(sites, n_sites, partners, scratch.by_shell, rng)
        _resample(heirs, n_heirs, tracers, scratch.by_shell, rng)
        # Weight is conserved only on average. Pinning the core keeps its noise out of the tail.
        in_core = _sum(tracers.weights, CORE_SHELLS)
        for shell in range(CORE_SHELLS):
            tracers.weights[shell] /= in_core


@inlined
def _fly(
    radius: float, rate: float, tilt: float, floor: float, dim: int, rng: Generator
) -> tuple[float, float, bool]:
    """Where a flight ends, the factor on its weight, and whether it ends in a proposal.

    It is drawn with the outward drift 2·tilt and a slower clock, and the factor undoes both
    exactly (Girsanov's theorem). It stops at the plane that touches the sphere ``floor``, since
    nearer to the centre the rate might be too low.
    """
    clock, room = rate - tilt**2, radius - floor
    wait = rng.standard_exponential()
    proposed, time = wait < _LONGEST_FLIGHT, min(wait, _LONGEST_FLIGHT) / clock
    step = 2 * tilt * time + math.sqrt(2 * time) * rng.standard_normal()
    if not tilt:
        return _length(radius + step, 0.0, math.sqrt(2 * time), dim, rng), 1.0, proposed
    if room * (room + step) < time * rng.standard_exponential():  # the path has crossed the plane
        proposed, step, time = False, -room, np.inf
        while dim > 1 and time * clock > _LONGEST_FLIGHT:
            time = rng.wald(room / (2 * math.sqrt(rate)), room**2 / 2)
    factor = math.exp(-tilt * step) * (rate / clock if proposed else 1.0)
    return _length(radius + step, 0.0, math.sqrt(2 * time), dim, rng), factor, proposed


@inlined
def _length(along: float, across: float, spread: float, dim: int, rng: Generator) -> float:
    """Of a vector, after Gaussian steps of the size ``spread`` along all axes but the first."""
    if dim == 1:
        return abs(along)
    squared = along**2 + (across + spread * rng.standard_normal()) ** 2
    return math.sqrt(squared + ((spread * rng.standard_normal()) ** 2 if dim == 3 else 0.0))


@inlined
def _direction(dim: int, rng: Generator) -> tuple[float, float]:
    """The cosine and sine of a random direction's angle with the first axis."""
    u = rng.random()
    if dim == 1:
        return math.copysign(1.0, u - 0.5), 0.0
    cosine = math.cos(math.pi * u) if dim == 2 else 2 * u - 1
    return cosine, math.sqrt(1 - cosine**2)


@inlined
def _shares_of_the_way(rule: Rule, rng: Generator) -> tuple[float, float]:
    """That a tracer and its partner jump towards each other."""
    u = rng.random() if rule.slope else 0.0
    first, second = rule.first + rule.slope * u, rule.second - rule.slope * u
    return (first, second) if first == second or rng.random() < 0.5 else (second, first)


@inlined
def _sum(values: np.ndarray, count: int) -> float:
    total = 0.0
    for index in range(count):
        total += values[index]
    return total


@inlined
def _add(points: Points, count: int, radius: float, weight: float, starts: np.ndarray) -> int:
    points.radii[count], points.weights[count] = radius, weight
    points.shells[count] = count_up_to(radius, starts) - 1
    return count + 1


@inlined
def _resample(
    points: Points, count: int, into: Population, scratch: np.ndarray, rng: Generator
) -> None:
    """Split and merge each shell's points: pick them at equal steps of their summed weight."""
    shells, each = into.radii.shape
    ahead, filled = scratch[0], scratch[1]
    for shell in range(shells):
        into.weights[shell] = filled[shell] = 0
    for index in range(count):
        into.weights[points.shells[index]] += points.weights[index]
    for shell in range(shells):
        ahead[shell] = rng.random() * into.weights[shell] / each
    for index in range(count):
        shell = points.shells[index]
        ahead[shell] -= points.weights[index]
        while ahead[shell] < 0 and filled[shell] < each:
            into.radii[shell, int(filled[shell])] = points.radii[index]
            filled[shell] += 1
            ahead[shell] += into.weights[shell] / each
