"""Names and labels the arrays of a particle simulation."""

from typing import Any

import numpy as np
import xarray as xr

from selfreset.models.particles import plain
from selfreset.models.particles.observables import (
    CONTRACTION,
    KURTOSIS,
    SKEWNESS,
    VARIANCE,
    Measurements,
)
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.schedule import Stage
from selfreset.models.simulation import labelled

LENGTH, AREA, TIME = "δ₀", "δ₀²", "δ₀²/D"
_SERIES = ("replica", "time")
_LOG_COLUMNS = plain.SECOND_FROM + 1


def dataset(
    parameters: ParticleParameters,
    measured: Measurements,
    positions: np.ndarray,
    resets: list[np.ndarray],
) -> xr.Dataset:
    def vectors(dims: tuple[str, str], values: np.ndarray, name: str) -> tuple[Any, ...]:
        if parameters.dim == 1:
            return dims, values[..., 0], labelled(name, LENGTH)
        return (*dims, "axis"), values, labelled(name, LENGTH)

    def series(row: int, name: str, units: str = "1") -> tuple[Any, ...]:
        return _SERIES, measured.scalars[row], labelled(name, units)

    # `particle` gets no coordinate: it would cost as much memory as the positions.
    coords: dict[str, Any] = {
        "replica": ("replica", np.arange(parameters.replicas), labelled("replica")),
        "time": ("time", np.array(parameters.times), labelled("time", TIME)),
    }
    variables = {
        "variance": series(VARIANCE, "variance about the ensemble's mean", AREA),
        "mean": vectors(_SERIES, measured.mean, "mean position"),
        "skewness": series(SKEWNESS, "skewness along the first axis"),
        "kurtosis": series(KURTOSIS, "excess kurtosis along the first axis"),
    }
    if parameters.dim > 1:
        coords["axis"] = ("axis", np.arange(parameters.dim), labelled("axis of space"))
    if parameters.scheme == "cooperative":
        variables["contraction"] = series(CONTRACTION, "mean of δ²K(δ) over pairs", AREA)
    if parameters.keep_positions:
        name = "position at the last time"
        variables["position"] = vectors(("replica", "particle"), positions, name)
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
        variables |= _reset_variables(padded)
        coords["reset"] = ("reset", np.arange(padded.shape[1]), labelled("number of the reset"))
        coords["partner"] = ("partner", np.arange(2), labelled("partner in the reset"))
    ran: dict[str, Any] = {"engine": parameters.method}
    if parameters.method == "all-pairs":
        ran["time_step"] = parameters.step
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
    counts = np.bincount(rows[:, plain.REPLICA].astype(int), minlength=replicas)
    padded = np.full((replicas, counts.max(), _LOG_COLUMNS), np.nan)
    padded[np.arange(counts.max()) < counts[:, None]] = rows  # they come sorted by replica
    return padded


def _reset_variables(padded: np.ndarray) -> dict[str, tuple[Any, ...]]:
    single, paired = ("replica", "reset"), ("replica", "reset", "partner")
    particles = padded[..., [plain.FIRST, plain.SECOND]]
    origins = padded[..., [plain.FIRST_FROM, plain.SECOND_FROM]]
    destinations = padded[..., plain.DESTINATION]
    return {
        "reset_time": (single, padded[..., plain.CLOCK], labelled("time of the reset", TIME)),
        "reset_position": (single, destinations, labelled("position after the reset", LENGTH)),
        "reset_particle": (paired, particles, labelled("particle that was reset")),
        "reset_origin": (paired, origins, labelled("position before the reset", LENGTH)),
    }
