"""`simulate`: shares the replicas among threads, and takes each through its bursts."""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from selfreset.models.parallel import run_pieces
from selfreset.models.particles import all_pairs, plain, tuned
from selfreset.models.particles.motion import COLOURED, Motion, motion_of
from selfreset.models.particles.observables import blank_measurements, measure
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.process import Burst, process_of
from selfreset.models.particles.proposals import new_block
from selfreset.models.particles.result import dataset, dated_resets
from selfreset.models.particles.schedule import outputs_per_burst, replicas_per_piece, stages
from selfreset.models.simulation import simulation


@simulation(ParticleParameters)
def simulate(parameters: ParticleParameters) -> xr.Dataset:
    """N particles diffuse, dχ = (v − kχ) dt + √2 dW, and reset.

    A pair at distance δ jumps to its midpoint at rate (ϱ/N)·K(δ), with K = 1/(1 + δ^α) by default.
    Lengths are in δ₀ and times in δ₀²/D. The process is sampled exactly, with no time step.

    The result holds ``variance``, ``mean``, ``skewness``, ``kurtosis`` and ``contraction`` by
    replica and time, and ``position`` at the last time. At α = 0 the variance tends to 8/ϱ:

    >>> result = simulate(n=20_000, rho=16, alpha=0, times=[1, 5], seed=1)
    >>> round(result["variance"].sel(time=5).item(), 1)
    0.5
    """
    process = process_of(parameters, motion_of(parameters))
    n, dim, replicas = parameters.n, parameters.dim, parameters.replicas
    times, group = np.array(parameters.times), replicas_per_piece(parameters)
    measurements = blank_measurements(parameters)
    positions = np.empty((replicas * parameters.keep_positions, n, dim))
    pieces = -(-replicas // group)
    resets: list[list[np.ndarray]] = [[] for _ in range(pieces)]

    def run_piece(piece: int) -> Iterator[float]:
        first, count = piece * group, min(group, replicas - piece * group)
        for_engine, for_rest = np.random.SeedSequence(parameters.seed, spawn_key=[piece]).spawn(2)
        rng = np.random.default_rng(for_rest)
        ensembles = _starting_ensembles(parameters, process.motion, count, rng)
        block = new_block(for_engine, process.kernel) if parameters.method == "tuned" else None
        kept = positions[first : first + count]
        size = count * outputs_per_burst(parameters) * n * dim
        # A large run takes its snapshots straight into the result, which saves a copy.
        buffer = kept.reshape(-1) if kept.size == size else np.empty(size)

        for stage in stages(parameters, times):
            frames = len(stage.spans) * stage.takes_snapshots
            snapshots = buffer[: count * frames * n * dim].reshape(count, frames, n, dim)
            burst = Burst(ensembles, stage.clock, stage.spans, snapshots)
            if parameters.method == "tuned":
                tuned.advance(burst, process, block)
            elif parameters.method == "all-pairs":
                all_pairs.advance(burst, process, rng, parameters.step)
            else:
                log = plain.advance(burst, process, rng, parameters.trajectories)
                if log.size:
                    resets[piece].append(dated_resets(log, first, stage))
            if stage.outputs:
                uniforms = rng.random((count, frames, 2 * process.cooperative))
                measure(snapshots, measurements, first, stage.outputs[0], process.kernel, uniforms)
            yield (stage.epoch + stage.clock + stage.spans.sum()) / (times[-1] or 1)
        if kept.size not in (0, size):
            kept[:] = snapshots[:, -1]

    run_pieces(run_piece, pieces, parameters)
    return dataset(parameters, measurements, positions, [log for logs in resets for log in logs])


def _starting_ensembles(
    parameters: ParticleParameters, motion: Motion, count: int, rng: np.random.Generator
) -> np.ndarray:
    dim, columns = motion.dim, motion.dim * (2 if motion.law == COLOURED else 1) + 1
    ensembles = np.zeros((count, parameters.n, columns))
    if motion.law == COLOURED:  # velocities start stationary; drawn in place, to save memory
        rng.standard_normal(out=ensembles)
        ensembles *= np.sqrt(motion.forgetting)
        ensembles[..., -1] = 0.0
    points = np.array(parameters.start or [[motion.origin] * dim])
    ensembles.reshape(count, len(points), -1, columns)[..., :dim] = points[:, None]
    return ensembles
