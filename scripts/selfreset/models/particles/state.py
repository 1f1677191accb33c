"""Where a run's particles begin, and which random streams it may use from there."""

import hashlib
from typing import NamedTuple

import numpy as np

from selfreset.models.particles.loop import Cloud, begin_clouds, new_work
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.parts.returns.compiled import ARRIVAL, DEPARTURE, DESTINATION, DUE
from selfreset.models.particles.process import Process
from selfreset.models.particles.randomness import new_randomness

_FEW_POINTS = 16


class State(NamedTuple):
    """All that the future of a run depends on."""

    time: float
    position: np.ndarray  # (replica, particle, axis)
    variables: dict[str, np.ndarray]  # the parameters' `state_variables`, by replica first
    key: list[int] | None = None  # selects the random streams, if not the positions


def new_clouds(given: ParticleParameters, count: int) -> Cloud:
    return Cloud(
        np.zeros((count, given.n, given.dim + given.law.columns + 1)),
        np.zeros((count, given.n, given.plan_columns)),
        np.zeros((count, int(given.has_shared_clock))),
    )


def state_views(given: ParticleParameters, clouds: Cloud) -> dict[str, np.ndarray]:
    """Where each of the `state_variables` lies in the loops' arrays."""
    plans, views = clouds.plans, {given.law.remembers: clouds.particles[..., given.dim : -1]}
    if given.plan_columns:
        views |= {"next_tick": plans[..., DUE], "last_departure": plans[..., DEPARTURE]}
        views["return_arrival"] = plans[..., ARRIVAL]
        views["return_destination"] = plans[..., DESTINATION:]
    if given.has_shared_clock:
        views["next_tick"] = clouds.ticks[:, 0]
    return {name: views[name] for name in given.state_variables}


def starting_clouds(
    given: ParticleParameters,
    process: Process,
    state: State | None,
    replicas: slice,
    seed: np.random.SeedSequence,
) -> Cloud:
    count, dim = replicas.stop - replicas.start, given.dim
    clouds, now = new_clouds(given, count), state.time if state else 0.0
    if state:
        clouds.particles[..., :dim] = state.position[replicas]
        clouds.particles[..., -1] = 0.0 if given.is_fast else now
        for name, view in state_views(given, clouds).items():
            view[...] = state.variables[name][replicas].reshape(view.shape)
    else:
        points, columns = np.array(given.start_points), clouds.particles.shape[2]
        clouds.particles.reshape(count, len(points), -1, columns)[..., :dim] = points[:, None]
    if clouds.plans.size or clouds.ticks.size or process.motion.begin or given.start == "reset":
        work = new_work(0, process, *new_randomness(seed))
        begin_clouds(clouds, now, not state, not (state and given.clock_has_a_state), process, work)
    return clouds


def noise_key(parameters: ParticleParameters, state: State | None = None) -> list[int]:
    """What selects the random streams, beside the seed.

    Positions that a run made are correlated with the noise of its seed. With that noise again,
    each particle would repeat its own steps, and spread twice as fast as it should. So whatever
    could have come from a run is mixed into the seed.
    """
    if state is not None:
        return state.key or _digest(np.array(state.time), state.position)
    points = np.array(parameters.start_points)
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
