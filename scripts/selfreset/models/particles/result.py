"""Names and labels the arrays of a particle simulation."""

from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from selfreset.models.particles.engines import plain
from selfreset.models.particles.engines.schedule import Stage
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.sampling.observables import (
    COHERENCE,
    CONTRACTION,
    KURTOSIS,
    SKEWNESS,
    VARIANCE,
    Measurements,
)
from selfreset.runtime.simulation import labelled

LENGTH, AREA, TIME = "δ₀", "δ₀²", "δ₀²/D"
_SERIES = ("replica", "time")
_LOG_COLUMNS = plain.SECOND_TO + 1


class Kept(NamedTuple):
    """The particles themselves. An array that was not asked for holds no replica."""

    position: np.ndarray  # (replica, particle, axis), at the last time
    velocity: np.ndarray  # likewise
    snapshot: np.ndarray  # (replica, time, particle, axis)
    next_tick: np.ndarray  # (replica, clock)


def dataset(
    parameters: ParticleParameters,
    measured: Measurements,
    kept: Kept,
    resets: list[np.ndarray],
) -> xr.Dataset:
    def vectors(
        dims: tuple[str, ...], values: np.ndarray, name: str, units: str = LENGTH
    ) -> tuple[Any, ...]:
        if parameters.dim == 1:
            return dims, values[..., 0], labelled(name, units)
        return (*dims, "axis"), values, labelled(name, units)

    def series(row: int, name: str, units: str = "1") -> tuple[Any, ...]:
        return _SERIES, measured.scalars[row], labelled(name, units)

    # `particle` gets no coordinate: it would cost as much memory as the positions.
    coords: dict[str, Any] = {
        "replica": (
            "replica",
            parameters.first_replica + np.arange(parameters.replicas),
            labelled("replica"),
        ),
        "time": ("time", np.array(parameters.times), labelled("time", TIME)),
    }
    variables = {
        "variance": series(VARIANCE, "variance about the ensemble's mean", AREA),
        "mean": vectors(_SERIES, measured.mean, "mean position"),
        "skewness": series(SKEWNESS, "skewness along the first axis"),
        "kurtosis": series(KURTOSIS, "excess kurtosis along the first axis"),
    }
    if parameters.n == 1:
        label = labelled("squared distance from the origin", AREA)
        square = (_SERIES, (measured.mean**2).sum(axis=-1), label)
        variables = {"mean": variables["mean"], "mean_square": square}
    if parameters.space == "ring":
        variables = {"coherence": series(COHERENCE, "coherence along the first axis")}
    if parameters.dim > 1:
        coords["axis"] = ("axis", np.arange(parameters.dim), labelled("axis of space"))
    if parameters.scheme == "cooperative":
        over = "pairs" if parameters.group_size == 2 else "groups"
        variables["contraction"] = series(CONTRACTION, f"mean of δ²K(δ) over {over}", AREA)
    if parameters.keep_positions:
        name = "position at the last time"
        variables["position"] = vectors(("replica", "particle"), kept.position, name)
    if kept.velocity.size:
        name = "velocity at the last time"
        variables["velocity"] = vectors(("replica", "particle"), kept.velocity, name, "D/δ₀")
    if kept.next_tick.size:
        label = labelled("time of the clock's next tick", TIME)
        variables["next_tick"] = (
            ("replica", kept.next_tick[:, 0], label)
            if parameters.has_shared_clock
            else (("replica", "particle"), kept.next_tick, label)
        )
    if parameters.snapshots:
        variables["snapshot"] = vectors((*_SERIES, "particle"), kept.snapshot, "position")
    if parameters.histogram_edges:
        edges = measured.histogram_edges
        coords["bin"] = ("bin", (edges[1:] + edges[:-1]) / 2, labelled("bin centre", LENGTH))
        coords["bin_width"] = ("bin", np.diff(edges), labelled("bin width", LENGTH))
        name = "particles by first coordinate"
        variables["histogram"] = ((*_SERIES, "bin"), measured.histogram, labelled(name))
    if parameters.tail_edges:
        label = labelled("distance from the ensemble's mean", LENGTH)
        coords["distance"] = ("distance", measured.tail_edges, label)
        name = "particles beyond the distance"
        variables["tail"] = ((*_SERIES, "distance"), measured.tail, labelled(name))
    if parameters.trajectories:
        label = labelled("position", LENGTH)
        variables["trajectory"] = ((*_SERIES, "particle"), measured.trajectory, label)
        padded = _padded_by_replica(resets, parameters.replicas)
        variables |= _reset_variables(padded, parameters.meets_halfway)
        coords["reset"] = ("reset", np.arange(padded.shape[1]), labelled("number of the reset"))
        coords["partner"] = ("partner", np.arange(2), labelled("partner in the reset"))
    ran: dict[str, Any] = {"engine": parameters.method}
    if parameters.stepped:
        ran["time_step"] = parameters.step
    if parameters.force is not None:
        order = "first" if parameters.method == "all-pairs" else "second"
        ran["stepping"] = f"The force acts in steps, with an error of {order} order in time_step."
    return xr.Dataset(variables, coords, ran)


def dated_resets(log: np.ndarray, first_replica: int, stage: Stage) -> np.ndarray:
    """One burst's log as rows, with replicas and times counted from the start of the run."""
    rows = log.reshape(-1, _LOG_COLUMNS)
    restarts = stage.epoch + np.cumsum(stage.spans) - stage.spans
    rows[:, plain.REPLICA] += first_replica
    rows[:, plain.CLOCK] += restarts[rows[:, plain.SPAN].astype(int)]
    return rows


def _padded_by_replica(resets: list[np.ndarray], replicas: int) -> np.ndarray:
    rows = np.concatenate([np.empty((0, _LOG_COLUMNS)), *resets])
    rows = rows[np.lexsort((rows[:, plain.CLOCK], rows[:, plain.REPLICA]))]
    counts = np.bincount(rows[:, plain.REPLICA].astype(int), minlength=replicas)
    padded = np.full((replicas, counts.max(), _LOG_COLUMNS), np.nan)
    padded[np.arange(counts.max()) < counts[:, None]] = rows
    return padded


def _reset_variables(padded: np.ndarray, together: bool) -> dict[str, tuple[Any, ...]]:
    single, paired = ("replica", "reset"), ("replica", "reset", "partner")
    particles = padded[..., [plain.FIRST, plain.SECOND]]
    origins = padded[..., [plain.FIRST_FROM, plain.SECOND_FROM]]
    destinations = padded[..., [plain.FIRST_TO, plain.SECOND_TO]]
    after = labelled("position after the reset", LENGTH)
    variables: dict[str, tuple[Any, ...]] = {
        "reset_time": (single, padded[..., plain.CLOCK], labelled("time of the reset", TIME)),
        "reset_position": (single, destinations[..., 0], after),
        "reset_particle": (paired, particles, labelled("particle that was reset")),
        "reset_origin": (paired, origins, labelled("position before the reset", LENGTH)),
    }
    if not together:  # `reset_position` then holds for the first partner only
        variables["reset_destination"] = (paired, destinations, after)
    return variables
