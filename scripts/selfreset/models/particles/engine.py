"""`simulate`: shares the replicas among threads, and takes each through its bursts."""

from collections.abc import Iterator
from itertools import islice

import numpy as np
import xarray as xr

from selfreset.errors import InputError
from selfreset.models.particles.engines.choice import prepare
from selfreset.models.particles.engines.process import Burst, Process, process_of
from selfreset.models.particles.engines.schedule import (
    outputs_per_burst,
    replicas_per_piece,
    stages,
)
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.result import Kept, dataset, dated_resets
from selfreset.models.particles.sampling.force_check import checked_step, warn_of_jolts
from selfreset.models.particles.sampling.groups import contraction_of_groups
from selfreset.models.particles.sampling.motion import COLOURED, motion_of
from selfreset.models.particles.sampling.observables import (
    COHERENCE,
    CONTRACTION,
    Measurements,
    blank_measurements,
    measure,
)
from selfreset.models.particles.sampling.space import RING, coherence
from selfreset.models.particles.sampling.start import (
    State,
    first_ticks,
    noise_key,
    starting_ensembles,
)
from selfreset.runtime.observers import Observers
from selfreset.runtime.parallel import run_pieces
from selfreset.runtime.run_state import RunState
from selfreset.runtime.simulation import simulation

_FARTHEST = 1e70  # beyond it, the fourth moment overflows


@simulation(ParticleParameters)
def simulate(parameters: ParticleParameters) -> xr.Dataset:
    """N particles diffuse, dχ = (v − kχ + F(χ)) dt + √2 dW, and reset.

    χ is a position, v the ``drift``, k the ``trap``, F the ``force`` and W a Wiener process.
    A pair at distance δ jumps to its midpoint at rate (ϱ/N)·K(δ), with K = 1/(1 + δ^α) by default.
    Lengths are in δ₀ and times in δ₀²/D. ``rule``, ``group``, ``clock`` and ``waiting`` choose
    other resets, and ``space`` a ring or a box. The process is sampled exactly, with no time step,
    unless a ``force`` F is given.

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
    return evolve(parameters, process_of(parameters, motion_of(parameters)))


def evolve(
    parameters: ParticleParameters, process: Process, state: State | None = None
) -> xr.Dataset:
    """Run from the start in ``parameters``, or from the ``state`` in which another run ended."""
    times, group = np.array(parameters.times), replicas_per_piece(parameters)
    # The replicas of a piece share random streams, so a piece is always simulated from its start.
    first_piece, unwanted = divmod(0 if state else parameters.first_replica, group)
    if unwanted:
        whole = parameters.with_repeats(range(first_piece * group, parameters.repeats.stop))
        return evolve(whole, process).isel(replica=slice(unwanted, None))
    n, dim, replicas = parameters.n, parameters.dim, parameters.replicas
    measurements = blank_measurements(parameters)
    positions = np.empty((replicas * parameters.keep_positions, n, dim))
    history = np.empty((replicas * parameters.snapshots, len(times), n, dim))
    pieces, key = -(-replicas // group), noise_key(parameters, state)
    keeps_velocities = parameters.keep_positions and process.motion.law == COLOURED
    velocities = np.empty((replicas * (keeps_velocities and pieces > 1), n, dim))
    keeps_ticks = parameters.keep_positions and parameters.clock_has_a_state
    next_ticks = np.empty((replicas * keeps_ticks, process.clocks.number))
    began = state.time if state else 0.0
    arrays = (positions, history, next_ticks, velocities)
    run = RunState(*measurements.changing(), *arrays, process.force.jolts)
    observers = Observers(parameters.observe, run)

    def run_piece(piece: int) -> Iterator[float]:
        nonlocal velocities
        first, count = piece * group, min(group, replicas - piece * group)
        rows = slice(first, first + count)
        seeds = np.random.SeedSequence(parameters.seed, spawn_key=[first_piece + piece, *key])
        # With a stream for each use, the first replicas do not depend on those that follow.
        for_block, *others, for_clocks = seeds.spawn(5)
        for_pairs, for_start, rng = map(np.random.default_rng, others)
        ensembles = starting_ensembles(parameters, process.motion, state, rows, for_start)
        ticks = first_ticks(process.clocks, state, rows, for_clocks)
        advance, carried = prepare(parameters, process, for_block, rng)
        kept = positions[rows]
        size = count * outputs_per_burst(parameters) * n * dim
        # A large run takes its snapshots straight into the result, which saves a copy.
        buffer = kept.reshape(-1) if kept.size == size else np.empty(size)
        done = run.track(piece, ensembles, ticks, for_pairs, *carried)

        for stage in islice(stages(parameters, times), done, None):
            frames = len(stage.spans) * stage.takes_snapshots
            snapshots = buffer[: count * frames * n * dim].reshape(count, frames, n, dim)
            epoch = began + stage.epoch
            log = advance(Burst(ensembles, epoch, stage.clock, stage.spans, snapshots, ticks))
            if log is not None and log.size:
                run.logs.append(dated_resets(log, first, stage))
            reached = stage.epoch + stage.clock + stage.spans.sum()
            if parameters.force is not None or callable(parameters.rule):
                _check_finite(ensembles[..., :dim], parameters, began + reached)
            if stage.outputs:
                _measure(snapshots, measurements, first, stage.outputs[0], process, for_pairs)
                observers.observe(snapshots, first, stage.outputs[0])
                if parameters.snapshots:
                    history[rows, stage.outputs.start : stage.outputs.stop] = snapshots
                if stage.outputs.stop == len(times) and kept.size not in (0, size):
                    kept[:] = snapshots[:, -1]
            yield reached / (times[-1] or 1)
        if keeps_ticks:
            next_ticks[rows] = ticks
        if velocities.size:
            velocities[rows] = ensembles[..., dim:-1]
        elif keeps_velocities:  # a single piece lends its own memory, which saves a copy
            velocities = ensembles[..., dim:-1]

    run_pieces(run_piece, pieces, parameters, run)
    warn_of_jolts(process.force.jolts[0], parameters)
    observed = observers.take_variables(replicas, len(times))
    kept = Kept(positions, velocities, history, next_ticks)
    result = dataset(parameters, measurements, kept, run.logs)
    return result.assign(observed) if observed else result


def _measure(
    snapshots: np.ndarray,
    into: Measurements,
    replica: int,
    time: int,
    process: Process,
    rng: np.random.Generator,
) -> None:
    """``snapshots`` begin at this replica and at the output time with this index."""
    replicas, times = snapshots.shape[:2]
    size, kernel, space = process.group.size, process.kernel, process.space
    in_pairs = process.cooperative and size == 2 and space.kind != RING
    measure(snapshots, into, replica, time, kernel, rng.random((replicas, times, 2 * in_pairs)))
    if process.cooperative and not in_pairs:
        found = contraction_of_groups(snapshots, size, kernel, space, rng)
        into.scalars[CONTRACTION, replica : replica + replicas, time : time + times] = found
    if space.kind == RING:
        found = coherence(snapshots, space)
        into.scalars[COHERENCE, replica : replica + replicas, time : time + times] = found


def _check_finite(positions: np.ndarray, parameters: ParticleParameters, time: float) -> None:
    if positions.min() > -_FARTHEST and positions.max() < _FARTHEST:
        return
    problem = f"throws particles to infinity, or gives no number, by t = {time:.3g}"
    if parameters.force is None:
        raise InputError(f"rule: {problem}")
    rule = ", or the rule does" * callable(parameters.rule)
    raise InputError(
        f"force: {problem}{rule}; if it should hold them, try a time_step below {parameters.step:g}"
    )
