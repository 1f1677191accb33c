"""`far_tail`: lets each replica's tracers settle, measures them, and checks that they had."""

import warnings
from collections.abc import Iterator

import numpy as np
import xarray as xr

from selfreset.analysis.confidence import errors_for
from selfreset.errors import InputError
from selfreset.models.far_tail.parameters import FarTailParameters
from selfreset.models.far_tail.shells import CORE_SHELLS
from selfreset.models.far_tail.tracers import Population, Setting, scratch_for, sweep
from selfreset.models.particles.parts.kernel.compiled import kernel_of, kernel_value
from selfreset.models.particles.parts.rule.compiled import rule_of
from selfreset.runtime.parallel import run_pieces
from selfreset.runtime.run_state import RunState
from selfreset.runtime.simulation import labelled, simulation

BURST_FLIGHTS = 1_000_000
_HALVES_WITHIN = 2.0  # over √tracers: several times the noise in the logarithm of their ratio
_DRIFT_WITHIN = 0.01
_ATTEMPTS = 4  # each twice as long as the last


@simulation(FarTailParameters)
def far_tail(parameters: FarTailParameters) -> xr.Dataset:
    """The ``share`` of a large stationary cloud that lies beyond each distance from its centre.

    The process is that of `simulate` with infinitely many particles. Weighted tracers sample it
    with no time step, down to shares of 10⁻¹⁵⁰. Each replica makes its own cloud, so the scatter
    of the replicas is the whole error. ``early_share`` is from the first half of the measurement.
    A replica whose halves disagree settles for longer, and ``sweeps`` says how long it ran.

    At α = 0 the share beyond χ tends to 2.958·exp(−√(ϱ/2)·χ), here 2.5×10⁻¹⁴:

    >>> result = far_tail(rho=21, alpha=0, distances=[10], replicas=2, seed=1)
    >>> bool(2.3e-14 < result["share"].mean() < 2.7e-14)
    True
    """
    setting, (settling, half) = _setting(parameters), parameters.sweeps()
    shells, reached = len(setting.starts), len(setting.distances)
    burst = max(1, BURST_FLIGHTS // (shells * parameters.tracers))
    shares = np.full((2, parameters.replicas, len(parameters.distances)), np.nan)
    sweeps = np.zeros(parameters.replicas, dtype=np.int64)
    state = RunState(shares, sweeps)

    def run_replica(row: int) -> Iterator[float]:
        seeds = np.random.SeedSequence(parameters.seed, spawn_key=[parameters.repeats[row]])
        rng = np.random.Generator(np.random.SFC64(seeds))
        tracers, partners = (_in_the_core(setting, parameters.tracers) for _ in range(2))
        tallies, scratch = np.zeros((2 * _ATTEMPTS + 1, reached + 1)), scratch_for(tracers)
        state.track(row, *tracers, *partners, tallies, rng)
        # The first tally is that of settling. An attempt that fails is the next one's settling.
        ends = np.cumsum([settling, *np.repeat(half * 2 ** np.arange(_ATTEMPTS), 2)])
        while True:
            done = int(sweeps[row])
            stage = int(np.searchsorted(ends, done, side="right"))
            if stage > 1 and stage % 2 and done == ends[stage - 1]:
                early, late = tallies[stage - 2], tallies[stage - 1]
                if _agree(_beyond(early), _beyond(late), parameters.tracers):
                    shares[:, row, :reached] = _beyond(early + late), _beyond(early)
                    return
                if stage == len(ends):
                    raise InputError(
                        f"the tail has not settled after {done} sweeps; try more tracers, or "
                        "nearer distances"
                    )
            count = min(burst, int(ends[stage]) - done)
            sweep(tracers, partners, setting, count, tallies[stage], scratch, rng)
            sweeps[row] += count
            yield min(1.0, (done + count) / ends[2])

    run_pieces(run_replica, parameters.replicas, parameters, state)
    _warn_of_drift(shares[1, :, reached - 1] / shares[0, :, reached - 1])
    dims = ("replica", "distance")
    variables = {
        "share": (dims, shares[0], labelled("share of particles beyond the distance")),
        "early_share": (dims, shares[1], labelled("that share in the measurement's first half")),
        "sweeps": ("replica", sweeps, labelled("flights of each tracer, settling included")),
    }
    coords = {
        "replica": ("replica", np.array(parameters.repeats), labelled("replica")),
        "distance": ("distance", parameters.distances, labelled("distance from the centre", "δ₀")),
    }
    return xr.Dataset(variables, coords)


def _setting(parameters: FarTailParameters) -> Setting:
    pair, distances = parameters.as_particles(), np.array(parameters.distances)
    starts, decays, floors, _ = np.array(parameters.shells()).T.copy()
    kernel = kernel_of(pair)
    gaps = np.maximum(floors[:, None] - np.append(starts[1:], np.inf), 0)
    bounds = np.array([[kernel_value(kernel, gap**2) for gap in row] for row in gaps.tolist()])
    decays[:CORE_SHELLS] = decays.max()  # so that flights out of the core are short too
    reached = distances[distances <= parameters.reach]
    return Setting(
        parameters.rho,
        pair.dim,
        kernel,
        rule_of(pair, applied=False),
        starts,
        decays,
        floors,
        bounds,
        reached,
    )


def _in_the_core(setting: Setting, each: int) -> Population:
    weights = (np.arange(len(setting.starts)) < CORE_SHELLS) / CORE_SHELLS
    return Population(np.repeat(setting.starts[:, None], each, axis=1), weights)


def _beyond(tally: np.ndarray) -> np.ndarray:
    """Summed from the far end, so that the small shares do not drown in rounding."""
    sums = np.cumsum(tally[::-1])[::-1]
    return np.asarray(sums[1:] / sums[0])


def _agree(early: np.ndarray, late: np.ndarray, tracers: int) -> bool:
    factor = np.exp(_HALVES_WITHIN / np.sqrt(tracers))
    return bool(((early < factor * late) & (late < factor * early)).all())


def _warn_of_drift(early: np.ndarray) -> None:
    """Together, the replicas show a slower drift than each can. ``early`` is over the whole."""
    if early.size < 2:
        return
    drift, error = abs(early.mean() - 1), early.std(ddof=1) / np.sqrt(early.size)
    if drift > _DRIFT_WITHIN + errors_for(early.size) * error:
        warnings.warn(
            f"the farthest share has not settled: early_share is {drift:.0%} off. More tracers "
            "make each replica's own check stricter",
            stacklevel=4,
        )
