"""What the kept particles show: the recorded observables, the symmetries, and the memory."""

from collections.abc import Iterator
from itertools import combinations

import numpy as np
import xarray as xr
from scipy import stats

from selfreset.models.particles.identities import samples
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.predictions.formulas import (
    CLOCKS,
    KERNELS,
    RULES,
    SCHEMES,
    has_constant_rate,
    motion_of,
    pair_density,
)
from selfreset.parameters.parts import ANY, Scope
from selfreset.verification.check import Check, check_agreement, check_mean, mean_is_gaussian

_SIMPLE = Scope(scheme=SCHEMES, kernel=KERNELS, alpha=ANY, dim=ANY, trap=ANY, drift=ANY)
_REMEMBERING = _SIMPLE.but(
    group=(ANY, "all"), diffusion=ANY, noise=("white", "coloured"), correlation_time=(None, 0)
)
# All particles are alike, and each axis is its own mirror image, but for a drift along the first.
_SYMMETRIC = _SIMPLE.but(
    **CLOCKS,
    rule=RULES,
    fraction=ANY,
    partition_noise=ANY,
    extrinsic_rate=ANY,
    diffusion=lambda values: len(values) == 1,
    group=(ANY, "all"),
    space=("open", "ring", "box"),
    length=ANY,
)
_BETWEEN_WALLS = Scope(scheme="free", space="box", length=ANY, start=ANY, dim=ANY)
_ON_A_RING = Scope(alpha=ANY, space="ring", length=ANY, start=ANY, dim=ANY)


def checks(job: xr.Dataset, given: ParticleParameters) -> Iterator[Check]:
    if given.snapshots and samples.holds(job, "snapshot"):  # a sweep over n or dim drops them
        points = job["snapshot"].transpose("replica", "time", "particle", ...).values
    elif given.keep_positions and samples.holds(job, "position"):
        job = job.isel(time=[-1])
        points = job["position"].transpose("replica", "particle", ...).values[:, None]
    else:
        return
    points = points.reshape(*points.shape[:3], -1)
    for name, value in _observables(points, given):
        if samples.holds(job, name):
            recorded = job[name].transpose("replica", "time", ...).values.reshape(value.shape)
            identity = f"largest gap between the recorded {name} and that of the particles"
            yield from check_agreement(identity, recorded, value)
    if _SYMMETRIC.but(**motion_of(given).keywords).covers(given) and given.noise != "geometric":
        yield from _symmetries(points[:, -1], given)
    if _BETWEEN_WALLS.covers(given) and given.space == "box" and len(given.start or ()) == 1:
        yield from _slowest_mode(points[:, -1, :, 0], given)
    if _ON_A_RING.covers(given) and len(given.start or ()) == 1:
        yield from _mirrored(points[:, -1, :, 0], given)
    constant = has_constant_rate(given) or not pair_density(given)
    if _REMEMBERING.covers(given) and constant and points.shape[1] > 1:
        yield from _memory(points, given)


def _observables(points: np.ndarray, given: ParticleParameters) -> Iterator[tuple[str, np.ndarray]]:
    """Worked out again in plain NumPy, from points by (replica, time, particle, axis)."""
    line, mean = points[..., 0], points.mean(axis=2)
    distances = np.linalg.norm(points - mean[:, :, None], axis=3)
    yield "mean", mean
    yield "mean_square", (points**2).sum(axis=3).mean(axis=2)
    if given.space == "ring":
        yield "coherence", abs(np.exp(2j * np.pi * line / (given.length or 1)).mean(axis=2))
    if given.reports_moments:
        yield "variance", (distances**2).sum(axis=2) / (given.n - 1)
        # A cloud that is narrow for its distance from 0 has lost the digits of its shape.
        scores = np.full(line.shape, np.nan)
        wide = line.std(axis=2) > 1e-6 * abs(mean[..., 0]) + 1e-60
        scores[wide] = stats.zscore(line[wide], axis=1) if wide.any() else 0
        yield "skewness", (scores**3).mean(axis=2)
        yield "kurtosis", (scores**4).mean(axis=2) - 3
    if given.tail_edges:
        yield "tail", _counts(distances, given.tail_edges, np.greater, 1e-9 * abs(points).max())
    if edges := given.histogram_edges:
        below = _counts(line, edges[:-1], np.less), _counts(line, edges[-1:], np.less_equal)
        yield "histogram", np.diff(np.concatenate(below, axis=2))
    ranked = np.sort(line, axis=2) if given.observe else line
    for each in given.observe or ():
        if each.name in ("minimum", "maximum"):
            yield each.name, ranked[..., -(each.name == "maximum")]
        elif each.name == "first_gap" and given.n > 1:
            yield each.name, ranked[..., -1] - ranked[..., -2]
        elif each.name == "quantiles":
            found = np.quantile(line, [0.05, 0.25, 0.5, 0.75, 0.95], axis=2)
            yield each.name, np.moveaxis(found, 0, -1)
        elif each.name == "radius":
            rank = max(1, int(np.ceil(each.values.get("quantile", 0.5) * given.n - 1e-9)))
            yield each.name, np.sort(distances, axis=2)[..., rank - 1]


def _counts(values: np.ndarray, edges: list[float], side: np.ufunc, blur: float = 0) -> np.ndarray:
    """The particles on one side of each edge; NaN where rounding could have moved one across."""
    low, high = (
        np.stack([side(values, edge + shift).sum(axis=2) for edge in edges], axis=2)
        for shift in (-blur, blur)
    )
    return np.where(low == high, low, np.nan)


def _symmetries(points: np.ndarray, given: ParticleParameters) -> Iterator[Check]:
    """Each of these has the mean 0. Squashing its terms keeps that, and removes heavy tails."""
    scaled = np.tanh(points / (points.std() or 1))
    squares, half = scaled**2, given.n // 2
    surpluses = {
        "mean square of the first half of the particles, less that of the last": (
            squares[:, :half].mean(axis=(1, 2)) - squares[:, -half:].mean(axis=(1, 2))
        )
    }
    for one, other in combinations(range(given.dim), 2):
        product = scaled[..., one] * scaled[..., other]
        surpluses[f"correlation of the axes {one} and {other}"] = product.mean(axis=1)
        if one or not given.drift:
            gap = squares[..., one] - squares[..., other]
            surpluses[f"mean square along axis {one}, less that along {other}"] = gap.mean(axis=1)
    for name, values in surpluses.items():
        if samples.testable(values, given) and mean_is_gaussian(values):
            yield check_mean(name, values, 0)


def _slowest_mode(line: np.ndarray, given: ParticleParameters) -> Iterator[Check]:
    """From a start off the centre, this tells walls from a ring."""
    wavenumber, start = np.pi / (given.length or 1), np.ravel(given.start or 0)[0]
    exact = np.sin(wavenumber * start) * np.exp(-(wavenumber**2) * given.times[-1])
    if samples.testable(values := np.sin(wavenumber * line).mean(axis=1), given):
        yield check_mean("slowest mode between the walls", values, exact)


def _mirrored(line: np.ndarray, given: ParticleParameters) -> Iterator[Check]:
    """A ring has no special place, so a cloud stays symmetric about its start, wherever that is."""
    phases = 2 * np.pi * (line - given.start_points[0][0]) / (given.length or 1)
    if samples.testable(values := np.sin(phases).mean(axis=1), given):
        yield check_mean("asymmetry about the start, on a ring", values, 0)


def _memory(points: np.ndarray, given: ParticleParameters) -> Iterator[Check]:
    """Each particle keeps its place in the snapshots, and its offset from the mean fades."""
    offsets = (points - points.mean(axis=2, keepdims=True)) / np.sqrt(given.n - 1)
    rate = given.trap + pair_density(given) / 4 + given.return_rate
    remembered = np.exp(-rate * np.diff(given.times)) * (offsets[:, :-1] ** 2).sum(axis=(2, 3))
    covariance = (offsets[:, :-1] * offsets[:, 1:]).sum(axis=(2, 3))
    surplus, exact = (covariance - remembered).mean(axis=1), remembered.mean()
    if samples.testable(surplus, given):
        yield check_mean("covariance of successive snapshots", surplus + exact, exact)
