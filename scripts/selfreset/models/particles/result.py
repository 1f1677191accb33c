"""Names and labels the arrays of a particle simulation."""

from typing import Any

import numpy as np
import xarray as xr

from selfreset.models.particles import loop
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.runtime.simulation import labelled

LENGTH, AREA, TIME = "δ₀", "δ₀²", "δ₀²/D"
_SERIES, _CLOUDS = ("replica", "time"), ("replica", "particle")
_LOG_COLUMNS = loop.SECOND_TO + 1
_VECTORS = {
    "position": ("position at the last time", LENGTH),
    "velocity": ("velocity at the last time", "D/δ₀"),
    "return_destination": ("where the latest return leads", LENGTH),
}
_TIMES = {
    "next_tick": "time of the clock's next tick",
    "last_departure": "time at which the particle last set out, or will after its rest",
    "return_arrival": "time at which the latest return gets home",
}


def dataset(
    parameters: ParticleParameters,
    measured: dict[str, np.ndarray],
    kept: dict[str, np.ndarray],
    resets: list[np.ndarray],
) -> xr.Dataset:
    """``kept`` holds the snapshots and the last state, as far as they were asked for."""

    def vectors(
        dims: tuple[str, ...], values: np.ndarray, name: str, units: str = LENGTH
    ) -> tuple[Any, ...]:
        if parameters.dim == 1:
            return dims, values[..., 0], labelled(name, units)
        return (*dims, "axis"), values, labelled(name, units)

    def series(values: np.ndarray, name: str, units: str = "1") -> tuple[Any, ...]:
        return _SERIES, values, labelled(name, units)

    variance, skewness, kurtosis = np.moveaxis(measured["moments"], -1, 0)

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
        "variance": series(variance, "variance about the ensemble's mean", AREA),
        "mean": vectors(_SERIES, measured["mean"], "mean position"),
        "skewness": series(skewness, "skewness along the first axis"),
        "kurtosis": series(kurtosis, "excess kurtosis along the first axis"),
    }
    if parameters.n == 1:
        label = labelled("squared distance from the origin", AREA)
        square = (_SERIES, (measured["mean"] ** 2).sum(axis=-1), label)
        variables = {"mean": variables["mean"], "mean_square": square}
    if parameters.space == "ring":
        variables = {"coherence": series(measured["coherence"], "coherence along the first axis")}
    if parameters.dim > 1:
        coords["axis"] = ("axis", np.arange(parameters.dim), labelled("axis of space"))
    if parameters.scheme == "cooperative":
        over = "pairs" if parameters.group_size == 2 else "groups"
        name = f"mean of δ²K(δ) over {over}"
        variables["contraction"] = series(measured["contraction"], name, AREA)
    for name, values in kept.items():
        if name == "snapshot":
            variables[name] = vectors((*_SERIES, "particle"), values, "position")
        elif name in _VECTORS:
            variables[name] = vectors(_CLOUDS, values, *_VECTORS[name])
        elif name in _TIMES:
            variables[name] = _CLOUDS[: values.ndim], values, labelled(_TIMES[name], TIME)
        else:
            label = labelled("what the motion remembers at the last time")
            variables[name] = (*_CLOUDS, f"{name}_index"), values, label
    if parameters.histogram_edges:
        edges = np.array(parameters.histogram_edges)
        coords["bin"] = ("bin", (edges[1:] + edges[:-1]) / 2, labelled("bin centre", LENGTH))
        coords["bin_width"] = ("bin", np.diff(edges), labelled("bin width", LENGTH))
        name = "particles by first coordinate"
        variables["histogram"] = ((*_SERIES, "bin"), measured["histogram"], labelled(name))
    if parameters.tail_edges:
        label = labelled("distance from the ensemble's mean", LENGTH)
        coords["distance"] = ("distance", np.array(parameters.tail_edges), label)
        name = "particles beyond the distance"
        variables["tail"] = ((*_SERIES, "distance"), measured["tail"], labelled(name))
    if parameters.trajectories:
        label = labelled("position", LENGTH)
        variables["trajectory"] = ((*_SERIES, "particle"), measured["trajectory"], label)
        padded = _padded_by_replica(resets, parameters.replicas)
        variables |= _reset_variables(padded, parameters.meets_halfway)
        coords["reset"] = ("reset", np.arange(padded.shape[1]), labelled("number of the reset"))
        coords["partner"] = ("partner", np.arange(2), labelled("partner in the reset"))
    return xr.Dataset(variables, coords, parameters.how_it_ran())


def _padded_by_replica(resets: list[np.ndarray], replicas: int) -> np.ndarray:
    rows = np.concatenate([np.empty((0, _LOG_COLUMNS)), *resets])
    rows = rows[np.lexsort((rows[:, loop.TIME], rows[:, loop.REPLICA]))]
    counts = np.bincount(rows[:, loop.REPLICA].astype(int), minlength=replicas)
    padded = np.full((replicas, counts.max(), _LOG_COLUMNS), np.nan)
    padded[np.arange(counts.max()) < counts[:, None]] = rows
    return padded


def _reset_variables(padded: np.ndarray, together: bool) -> dict[str, tuple[Any, ...]]:
    single, paired = ("replica", "reset"), ("replica", "reset", "partner")
    particles = padded[..., [loop.FIRST, loop.SECOND]]
    origins = padded[..., [loop.FIRST_FROM, loop.SECOND_FROM]]
    destinations = padded[..., [loop.FIRST_TO, loop.SECOND_TO]]
    after = labelled("position after the reset", LENGTH)
    variables: dict[str, tuple[Any, ...]] = {
        "reset_time": (single, padded[..., loop.TIME], labelled("time of the reset", TIME)),
        "reset_position": (single, destinations[..., 0], after),
        "reset_particle": (paired, particles, labelled("particle that was reset")),
        "reset_origin": (paired, origins, labelled("position before the reset", LENGTH)),
    }
    if not together:  # `reset_position` then holds for the first partner only
        variables["reset_destination"] = (paired, destinations, after)
    return variables
