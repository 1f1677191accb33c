"""Where a run's particles begin, and which random streams it may use from there."""

import hashlib
from typing import NamedTuple

import numpy as np

from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.sampling.clocks import Clocks, start_clocks
from selfreset.models.particles.sampling.motion import COLOURED, Motion

_FEW_POINTS = 16


class State(NamedTuple):
    """All that the future of a run depends on."""

    time: float
    position: np.ndarray  # (replica, particle, axis)
    velocity: np.ndarray | None  # likewise, if the noise is coloured
    next_tick: np.ndarray | None  # (replica, clock), if the clocks have a state
    key: list[int] | None = None  # selects the random streams, if not the positions


def starting_ensembles(
    parameters: ParticleParameters,
    motion: Motion,
    state: State | None,
    replicas: slice,
    rng: np.random.Generator,
) -> np.ndarray:
    count, dim = replicas.stop - replicas.start, motion.dim
    columns = dim * (2 if motion.law == COLOURED else 1) + 1
    ensembles = np.zeros((count, parameters.n, columns))
    if state is not None:
        ensembles[..., :dim] = state.position[replicas]
        if state.velocity is not None:
            ensembles[..., dim:-1] = state.velocity[replicas]
        return ensembles
    if motion.law == COLOURED:  # velocities start stationary; drawn in place, to save memory
        rng.standard_normal(out=ensembles)
        ensembles *= np.sqrt(motion.forgetting)
        species = ensembles.reshape(count, len(parameters.diffusion), -1)
        species *= np.sqrt(parameters.diffusion)[:, None]
        ensembles[..., -1] = 0.0
    points = np.array(parameters.start or [[motion.origin] * dim])
    ensembles.reshape(count, len(points), -1, columns)[..., :dim] = points[:, None]
    return ensembles


def first_ticks(
    clocks: Clocks, state: State | None, replicas: slice, seed: np.random.SeedSequence
) -> np.ndarray:
    if state is not None and state.next_tick is not None:
        return np.array(state.next_tick[replicas], dtype=float, order="C")
    ticks = np.empty((replicas.stop - replicas.start, clocks.number))
    if clocks.number:
        time = state.time if state else 0.0
        start_clocks(ticks.reshape(-1), time, clocks, np.random.default_rng(seed))
    return ticks


def noise_key(parameters: ParticleParameters, state: State | None = None) -> list[int]:
    """What selects the random streams, beside the seed.

    Positions that a run made are correlated with the noise of its seed. With that noise again,
    each particle would repeat its own steps, and spread twice as fast as it should. So whatever
    could have come from a run is mixed into the seed.
    """
    if state is not None:
        return state.key or _digest(np.array(state.time), state.position)
    points = np.array(parameters.start or [[0.0]])
    return _digest(points) if _could_be_a_sample(points, parameters.n) else []


def _could_be_a_sample(points: np.ndarray, n: int) -> bool:
    """Not so a few clouds, a few typed points, or evenly spaced ones."""
    gaps = np.diff(points, axis=0)
    if len(points) > 2 and np.allclose(gaps, gaps[0], rtol=1e-6, atol=0):
        return False
    numbers = np.unique(points)
    if len(numbers) > _FEW_POINTS * points.shape[1]:
        return True
    if len(points) != n:
        return False
    return any(float(f"{x:.12g}") != x for x in numbers) or _is_shuffled(points)


def _is_shuffled(points: np.ndarray) -> bool:
    """Rounded positions take few values, but neither in blocks nor in a repeating pattern."""
    changes = np.diff(points, axis=0).any(axis=1).sum()
    periods = range(1, _FEW_POINTS + 1)
    repeats = any(np.array_equal(points[period:], points[:-period]) for period in periods)
    return bool(changes > _FEW_POINTS and not repeats)


def _digest(*arrays: np.ndarray) -> list[int]:
    digest = hashlib.sha256()
    for array in arrays:
        digest.update(np.ascontiguousarray(array, dtype="<f8").data)
    return np.frombuffer(digest.digest(), "<u4", count=4).tolist()
