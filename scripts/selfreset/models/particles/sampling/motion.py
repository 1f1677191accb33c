"""Exact transitions between resets: dχ = (v − kχ) dt + noise, over any length of time.

A particle is one row: its coordinates, then its velocities if the noise is coloured, then the
time of its last update. One memory access thus fetches all that an event needs.
"""

import math
from typing import NamedTuple

import numpy as np

from selfreset.models.particles.parameters import ParticleParameters
from selfreset.runtime.jit import inlined, inner
from selfreset.runtime.random.instructions import multiply_add

BROWNIAN, TRAPPED, COLOURED, GEOMETRIC = range(4)


class Motion(NamedTuple):
    law: int = BROWNIAN
    dim: int = 1
    drift: float = 0.0
    trap: float = 0.0
    forgetting: float = 0.0  # 1/τ
    volatility: float = 0.0
    origin: float = 0.0


def motion_of(parameters: ParticleParameters) -> Motion:
    motion = Motion(BROWNIAN, parameters.dim, parameters.drift, parameters.trap)
    if parameters.volatility is not None:
        return motion._replace(law=GEOMETRIC, volatility=parameters.volatility, origin=1.0)
    if parameters.correlation_time:
        return motion._replace(law=COLOURED, forgetting=1 / parameters.correlation_time)
    return motion._replace(law=TRAPPED) if parameters.trap else motion


@inlined
def axes(dim: int) -> int:
    """``dim``, with a bound that makes the compiler unroll a loop over it and not vectorise it."""
    return dim & 3


@inlined
def normals_per_move(motion: Motion) -> int:
    """Also the number of columns before the time stamp."""
    return motion.dim * (2 if motion.law == COLOURED else 1)


@inlined
def move(particle: np.ndarray, now: float, normals: np.ndarray, motion: Motion) -> None:
    """Bring one particle up to date, using the first `normals_per_move` of ``normals``."""
    idle = now - particle[normals_per_move(motion)]
    particle[normals_per_move(motion)] = now
    spread = math.sqrt(2 * idle)
    if motion.law == BROWNIAN:
        particle[0] = multiply_add(
            spread, normals[0], multiply_add(motion.drift, idle, particle[0])
        )
        for axis in range(1, axes(motion.dim)):
            particle[axis] += spread * normals[axis]
    elif motion.law == TRAPPED:
        _move_trapped(particle, idle, normals, motion)
    elif motion.law == COLOURED:
        _move_coloured(particle, idle, normals, motion)
    else:
        decay = (motion.trap + motion.volatility**2 / 2) * idle
        spread *= motion.volatility * math.sqrt(0.5)
        for axis in range(axes(motion.dim)):
            particle[axis] *= math.exp(spread * normals[axis] - decay)


@inlined
def move_on_a_line(particles: np.ndarray, now: float, normals: np.ndarray, drift: float) -> None:
    """As `move` for white noise in one dimension, for many particles in a loop that vectorises."""
    numbers = particles.flat
    for i in range(len(particles)):
        idle = now - numbers[2 * i + 1]
        drifted = multiply_add(drift, idle, numbers[2 * i])
        numbers[2 * i] = multiply_add(math.sqrt(2 * idle), normals[i], drifted)
        numbers[2 * i + 1] = now


@inlined
def _faded_time(rate: float, time: float) -> float:
    """∫ exp(−rate·s) ds from 0 to ``time``."""
    return -math.expm1(-rate * time) / rate if rate > 0 else time


@inlined
def _move_trapped(particle: np.ndarray, idle: float, normals: np.ndarray, motion: Motion) -> None:
    faded = _faded_time(motion.trap, idle)
    kept = 1 - motion.trap * faded
    spread = math.sqrt(faded * (1 + kept))
    for axis in range(axes(motion.dim)):
        particle[axis] = kept * particle[axis] + spread * normals[axis]
    particle[0] += motion.drift * faded


@inner
def _move_coloured(particle: np.ndarray, idle: float, normals: np.ndarray, motion: Motion) -> None:
    """Position and velocity are jointly Gaussian, given their old values.

    A unit of velocity displaces the particle by g(t) = (e^(−kt) − e^(−γt))/(γ − k), with γ = 1/τ.
    The covariances are 2γ² times the integrals of g², g·e^(−γt) and e^(−2γt). They are written
    so that neither k = 0, k = γ nor a short time divides by zero or cancels.
    """
    trap, gamma = motion.trap, motion.forgetting
    slow, fast, both = min(trap, gamma), max(trap, gamma), trap + gamma
    faded_trap, faded_gamma = _faded_time(trap, idle), _faded_time(gamma, idle)
    kept, remembered = 1 - trap * faded_trap, 1 - gamma * faded_gamma
    faded_slow, kept_slow = (faded_trap, kept) if trap < gamma else (faded_gamma, remembered)
    g = kept_slow * (_faded_time(fast - slow, idle) if slow > 0 else faded_gamma)
    if both * idle < 1e-3:
        curvature = (7 * both**2 / 12 - trap * gamma / 3) / 5
        g_squared = idle**3 * (1 / 3 - both * idle / 4 + curvature * idle**2)
    else:
        g_slow = (faded_slow * (1 + kept_slow) / 2 - g * kept_slow) / both
        g_squared = (g_slow - g * g / 2) / fast

    kick = gamma * math.sqrt(faded_gamma * (1 + remembered))
    shared = gamma**2 * (g * g + 2 * trap * g_squared) / kick if kick > 0 else 0.0
    own = math.sqrt(max(0.0, 2 * gamma**2 * g_squared - shared**2))
    for axis in range(axes(motion.dim)):
        column = motion.dim + axis
        noise = shared * normals[column] + own * normals[axis]
        particle[axis] = kept * particle[axis] + g * particle[column] + noise
        particle[column] = remembered * particle[column] + kick * normals[column]
    particle[0] += motion.drift * faded_trap


@inlined
def squared_distance(first: np.ndarray, second: np.ndarray, dim: int) -> float:
    squared = (first[0] - second[0]) ** 2
    for axis in range(1, axes(dim)):
        squared += (first[axis] - second[axis]) ** 2
    return squared


@inlined
def meet(first: np.ndarray, second: np.ndarray, dim: int) -> None:
    """The cooperative reset: both jump to their midpoint."""
    for axis in range(axes(dim)):
        first[axis] = second[axis] = (first[axis] + second[axis]) / 2


@inlined
def go_home(particle: np.ndarray, motion: Motion) -> None:
    """The extrinsic reset."""
    for axis in range(axes(motion.dim)):
        particle[axis] = motion.origin


@inlined
def photograph(particles: np.ndarray, snapshot: np.ndarray) -> None:
    """Copy the coordinates of up-to-date particles, and restart their clock at 0."""
    for axis in range(snapshot.shape[1]):
        for i in range(len(particles)):
            snapshot[i, axis] = particles[i, axis]
            particles[i, particles.shape[1] - 1] = 0.0
