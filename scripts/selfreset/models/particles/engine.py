"""`simulate`: shares the replicas among threads, and takes each through its bursts."""

from collections.abc import Callable, Iterator
from copy import deepcopy
from itertools import islice
from typing import Any

import numpy as np
import xarray as xr

from selfreset.errors import InputError
from selfreset.models.particles import all_pairs, loop
from selfreset.models.particles.fast import cloud as fast
from selfreset.models.particles.measuring import Measurements
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.parts.force.check import checked_step, warn_of_jolts
from selfreset.models.particles.process import Burst, Process, process_of
from selfreset.models.particles.randomness import new_randomness, to_save
from selfreset.models.particles.result import dataset
from selfreset.models.particles.schedule import outputs_per_burst, replicas_per_piece, stages
from selfreset.models.particles.state import (
    State,
    new_clouds,
    noise_key,
    starting_clouds,
    state_views,
)
from selfreset.models.particles.tally import raise_fault
from selfreset.runtime.observers import Observers
from selfreset.runtime.parallel import run_pieces
from selfreset.runtime.run_state import RunState
from selfreset.runtime.simulation import simulation

_FARTHEST = 1e70  # beyond it, the fourth moment overflows
# Runs a burst of some clouds. It returns the log of their resets, if they keep one.
Advance = Callable[[Burst, loop.Cloud, loop.Work], np.ndarray | None]


@simulation(ParticleParameters)
def simulate(parameters: ParticleParameters) -> xr.Dataset:
    """N particles move and reset: each on its own at a ``rate``, or in pairs, or both.

    By default they diffuse, dχ = (v − kχ + F(χ)) dt + √2 dW, where χ is a position, v the
    ``drift``, k the ``trap``, F the ``force`` and W a Wiener process. A pair at distance δ jumps
    to its midpoint at rate (ϱ/N)·K(δ), with K = 1/(1 + δ^α) by default. Lengths are in δ₀ and
    times in δ₀²/D. ``motion`` chooses another motion; ``reset_to``, ``rule``, ``group``, ``clock``
    and ``waiting`` other resets; and ``space`` a ring or a box. The process is sampled exactly,
    unless the result names a ``time_step``.

    The result holds ``variance``, ``mean``, ``skewness``, ``kurtosis`` and ``contraction``, the
    mean of δ²K(δ) over pairs, by replica and time. It also holds ``position`` at the last time.
    A ring has ``coherence`` in place of the first four, and a single particle has ``mean`` and
    ``mean_square``. At α = 0 the variance tends to 8/ϱ:

    >>> result = simulate(n=20_000, rho=16, alpha=0, times=[1, 5], seed=1)
    >>> round(result["variance"].sel(time=5).item(), 1)
    0.5
    """
    if parameters.stepped:
        parameters = parameters.model_copy(update={"time_step": checked_step(parameters)})
    return evolve(parameters)


def evolve(parameters: ParticleParameters, state: State | None = None) -> xr.Dataset:
    """Run from the start in ``parameters``, or from the ``state`` in which another run ended."""
    times, group = np.array(parameters.times), replicas_per_piece(parameters)
    # The replicas of a piece share random streams, so a piece is always simulated from its start.
    first_piece, unwanted = divmod(0 if state else parameters.first_replica, group)
    if unwanted:
        whole = parameters.with_repeats(range(first_piece * group, parameters.repeats.stop))
        return evolve(whole).isel(replica=slice(unwanted, None))
    n, dim, replicas = parameters.n, parameters.dim, parameters.replicas
    process, advance = _choose_loop(parameters)
    measurements = Measurements(parameters, process.kernel)
    pieces, key = -(-replicas // group), noise_key(parameters, state)
    kept = _room_for_what_is_kept(parameters, pieces)
    began, blame = state.time if state else 0.0, parameters.lost_particles()
    run = RunState(*measurements.arrays.values(), *kept.values(), process.force.jolts)
    observers = Observers(parameters.observe, run, parameters)

    def run_piece(piece: int) -> Iterator[float]:
        first, count = piece * group, min(group, replicas - piece * group)
        rows = slice(first, first + count)
        seeds = np.random.SeedSequence(parameters.seed, spawn_key=[first_piece + piece, *key])
        # With a stream for each use, the first replicas do not depend on those that follow.
        for_start, for_loop, for_measuring = seeds.spawn(3)
        clouds = starting_clouds(parameters, process, state, rows, for_start)
        work = loop.new_work(parameters.ordered, process, *new_randomness(for_loop))
        rng = np.random.default_rng(for_measuring)
        positions = kept["position"][rows] if parameters.keep_positions else np.empty(0)
        size = count * outputs_per_burst(parameters) * n * dim
        # A large run takes its snapshots straight into the result, which saves a copy.
        buffer = positions.reshape(-1) if positions.size == size else np.empty(size)
        done = run.track(piece, *clouds, *to_save(work.block), work.rng, work.order, rng)

        for stage in islice(stages(parameters, times), done, None):
            frames = len(stage.spans) * stage.takes_snapshots
            snapshots = buffer[: count * frames * n * dim].reshape(count, frames, n, dim)
            burst = Burst(
                clouds.particles, began + stage.epoch, stage.clock, stage.spans, snapshots
            )
            if (log := advance(burst, clouds, work)) is not None:
                log[:, loop.REPLICA] += first
                run.logs.append(log)
            raise_fault(work.tally)
            if blame and (work.tally["fault"] or _are_lost(clouds.particles[..., :dim])):
                raise InputError(blame)
            if stage.outputs:
                measurements.measure(snapshots, first, stage.outputs[0], rng)
                observers.observe(snapshots, first, stage.outputs[0])
                if parameters.snapshots:
                    kept["snapshot"][rows, stage.outputs.start : stage.outputs.stop] = snapshots
                if stage.outputs.stop == len(times) and positions.size not in (0, size):
                    positions[:] = snapshots[:, -1]
            yield (stage.epoch + stage.clock + stage.spans.sum()) / (times[-1] or 1)
        for name, view in state_views(parameters, clouds).items() if positions.size else ():
            if pieces > 1:
                kept[name][rows] = view
            else:  # a single piece lends its own memory, which saves a copy
                kept[name] = view

    run_pieces(run_piece, pieces, parameters, run)
    warn_of_jolts(process.force.jolts[0], times[-1] * n * replicas, parameters)
    observed = observers.take_variables(replicas, len(times))
    result = dataset(parameters, measurements.arrays, kept, run.logs)
    return result.assign(observed) if observed else result


def _choose_loop(given: ParticleParameters) -> tuple[Process, Advance]:
    if given.is_fast:
        process, steps = fast.prepare(given)
        return process, lambda burst, clouds, work: fast.advance(
            burst, clouds.ticks, work.order, steps, work.block, work.rng
        )
    process = process_of(given)
    if given.method == "all-pairs":
        laws = all_pairs.equations_of(given)
        return process, lambda burst, _, work: all_pairs.advance(
            burst, laws, process, work.room, work.block, work.rng
        )

    address = loop.evolver()

    def logging(burst: Burst, clouds: loop.Cloud, work: loop.Work) -> Any:
        """A rehearsal on copies counts the resets, so that the log can have room for all."""
        rehearsal = deepcopy(work)
        loop.run_clouds(address, burst, deepcopy(clouds), process, rehearsal)
        log = np.empty((rehearsal.tally["logged"], work.log.shape[1]))
        loop.run_clouds(address, burst, clouds, process, work._replace(log=log))
        return log

    if given.trajectories:
        return process, logging
    process = process._replace(skips_returns=given.returns_erase)
    return process, lambda burst, clouds, work: loop.run_clouds(
        address, burst, clouds, process, work
    )


def _room_for_what_is_kept(given: ParticleParameters, pieces: int) -> dict[str, np.ndarray]:
    shapes: dict[str, tuple[int, ...]] = {}
    if given.keep_positions:
        shapes["position"] = given.n, given.dim
        views = state_views(given, new_clouds(given, 0)) if pieces > 1 else {}
        shapes |= {name: view.shape[1:] for name, view in views.items()}
    if given.snapshots:
        shapes["snapshot"] = len(given.times), given.n, given.dim
    return {name: np.empty((given.replicas, *shape)) for name, shape in shapes.items()}


def _are_lost(positions: np.ndarray) -> bool:
    return not (positions.min() > -_FARTHEST and positions.max() < _FARTHEST)
