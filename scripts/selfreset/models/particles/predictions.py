"""What theory expects of a cloud: exact moments where there are any, and else the mean field."""

from collections.abc import Collection
from typing import Any

import numpy as np
import xarray as xr
from numpy.polynomial import Polynomial

from selfreset.models.particles.parameters import ParticleParameters
from selfreset.parameters.stored_functions import STORED_FUNCTION
from selfreset.prediction import EXACT, MEAN_FIELD, predicted, unknown
from selfreset.theory import line, particles, rules

_SHAPE = ("variance", "mean", "skewness", "kurtosis", "contraction", "histogram", "tail")
_KERNELS = {
    "exponential": lambda distance: np.exp(-distance),
    "gaussian": lambda distance: np.exp(-(distance**2)),
    # Softened a little, since a grid cannot resolve the edge.
    "cutoff": lambda distance: np.clip(0.5 + 5 * (1 - distance), 0, 1),
}
_MOST_GRID_ERROR = 0.03
_MOST_SHIFTS = 10


def predict(
    job: xr.Dataset, stored: dict[str, Any], names: Collection[str]
) -> dict[str, xr.DataArray]:
    wanted = [name for name in _SHAPE if name in job and name in names]
    for key, value in stored.items():
        if str(value).startswith(STORED_FUNCTION) or (key == "rule" and callable(value)):
            remedy = "has none" if key == "rule" else f"must be passed again, as {key}="
            return {name: unknown(job[name], f"A Python {key} {remedy}.") for name in wanted}
    given = ParticleParameters.checked(stored)
    note = "An identity that holds at any N and time."
    found = {
        name: predicted(job[name], values, EXACT, note)
        for name, values in _exact_moments(given, job["time"].values).items()
        if name in wanted
    }
    rest = [name for name in wanted if name not in found]
    if rest or "density" in names:
        found = _from_the_mean_field(job, given, rest) | found
    return found


def _exact_moments(given: ParticleParameters, times: np.ndarray) -> dict[str, np.ndarray]:
    if callable(given.force) or any((given.force or [])[2:]):
        return {}
    constant, slope, *_ = [*(given.force or []), 0, 0]  # a linear force is a drift and a trap
    given = given.model_copy(update={"drift": given.drift + constant, "trap": given.trap - slope})
    origin = float(given.noise == "geometric")
    points = np.array(given.start or [[origin] * given.dim])
    pairs = given.rho if given.scheme == "cooperative" else 0.0
    homing = _homing(given)
    # Every named rule treats the partners alike on average, so pairs never move the expected mean.
    pull = given.drift * (np.arange(given.dim) == 0) + homing * origin
    mean = particles.cloud_mean(times[:, None], pull, given.trap + homing, points.mean(axis=0))
    moments = {"mean": mean if given.dim > 1 else mean[:, 0]}
    constant_kernel = given.kernel == "algebraic" and not given.alpha
    if pairs and not constant_kernel:
        return moments
    if given.noise != "geometric" and not given.correlation_time:
        variance = rules.moments(
            times,
            pairs,
            given.n,
            rule=str(given.rule),
            fraction=given.fraction,
            partition_noise=given.partition_noise,
            extrinsic_rate=homing,
            dim=given.dim,
            trap=given.trap,
            drift=given.drift,
            start_mean=points.mean(axis=0),
            start_variance=points.var(axis=0).sum() * given.n / (given.n - 1),
        ).variance
    elif given.start or homing or not given.meets_halfway:
        return moments
    elif given.correlation_time:
        variance = particles.coloured_variance(
            times, pairs, given.correlation_time, given.dim, given.trap
        )
    elif not given.trap:
        variance = given.dim * particles.geometric_variance(
            times, pairs, given.volatility or 0, given.n
        )
    else:
        return moments
    # At α = 0 the kernel is ½, and the mean square distance of a pair is twice the variance.
    return moments | {"variance": variance} | ({"contraction": variance} if constant_kernel else {})


def _homing(given: ParticleParameters) -> float:
    return given.rho / 2 if given.scheme == "extrinsic" else given.extrinsic_rate


def _from_the_mean_field(
    job: xr.Dataset, given: ParticleParameters, names: list[str]
) -> dict[str, xr.DataArray]:
    """Solved on two grids. Their difference gives the error, and corrects the moments for it."""
    times = job["time"].values
    if given.dim > 1 or given.noise == "geometric" or given.correlation_time:
        reason = "It has no exact result, and the mean field is solved for white noise on a line."
        return {name: unknown(job[name], reason) for name in names}
    if not times[-1]:
        return {name: unknown(job[name], "The mean field needs a time above 0.") for name in names}
    # Where nothing else singles out a place, a drift only carries the cloud along.
    force = given.force or [0.0]
    is_uniform = not (callable(force) or any(force[1:]) or given.trap or _homing(given))
    carried = given.drift + force[0] if is_uniform and not callable(force) else 0.0
    cloud, shift = _cloud(given, given.drift - carried), carried * times
    try:
        grids = [line.evolve(cloud, times, coarseness) for coarseness in (2, 1)]
    except ArithmeticError:
        return {name: unknown(job[name], "The mean field could not be solved.") for name in names}
    coarse, fine = (_moments(cloud, nodes, masses, shift) for nodes, masses in grids)
    error = abs(fine["variance"] - coarse["variance"]) / 3
    resolved = (error < _MOST_GRID_ERROR * fine["variance"]) | (times == 0)
    if not resolved[times > 0].any():
        reason = "The mean field's grid cannot follow this cloud."
        return {name: unknown(job[name], reason) for name in names}
    mask = np.where(resolved, 1, np.nan)
    values = {name: mask * (4 * fine[name] - coarse[name]) / 3 for name in fine}
    method, note = MEAN_FIELD, "The limit of infinitely many particles, solved on a grid."
    if not cloud.rho:
        method, note = EXACT, "The equation of one independent particle, solved on a grid."

    note += " It is NaN where that grid is too coarse." * (not resolved.all())
    nodes, masses = grids[1][0], grids[1][1] * mask[:, None]

    def below(edges: np.ndarray) -> np.ndarray:
        """The share of particles to the left of each edge; both are by (time, edge)."""
        borders = (nodes[1:] + nodes[:-1]) / 2
        rows = zip(edges - shift[:, None], masses.cumsum(axis=1)[:, :-1], strict=True)
        return np.array([np.interp(row, borders, shares, 0, 1) for row, shares in rows])

    if "histogram" in names:
        values["histogram"] = given.n * np.diff(
            below(np.tile(given.histogram_edges or [], (times.size, 1)))
        )
    if "tail" in names:
        centre, distance = values["mean"][:, None], job["distance"].values
        values["tail"] = given.n * (1 - below(centre + distance) + below(centre - distance))
    found = {name: predicted(job[name], values[name], method, note) for name in names}
    # The solver's nodes are finest where the cloud is; a drift takes them along.
    places = np.unique(nodes + shift[:: -1 - len(shift) // _MOST_SHIFTS, None])
    rows = zip(shift, masses / np.gradient(nodes), strict=True)
    density = xr.DataArray(
        [np.interp(places - moved, nodes, row, 0, 0) for moved, row in rows],
        {
            "time": job["time"].variable,
            "place": ("place", places, {"long_name": "position", "units": "δ₀"}),
        },
        ("time", "place"),
        attrs={"long_name": "probability density", "units": "1/δ₀", "method": method, "note": note},
    )
    return found | {"density": density}


def _cloud(given: ParticleParameters, drift: float) -> line.Cloud:
    force, kernel = given.force or [0.0], given.kernel
    own = np.vectorize(force, otypes=[float]) if callable(force) else Polynomial(force)
    algebraic = {"algebraic": lambda distance: particles.algebraic_kernel(distance, given.alpha)}
    return line.Cloud(
        rho=given.rho if given.scheme == "cooperative" else 0.0,
        kernel=np.vectorize(kernel, otypes=[float])
        if callable(kernel)
        else (_KERNELS | algebraic)[kernel],
        shares=[given.fraction * share for share in line.SHARES[str(given.rule)]],
        partition_noise=given.partition_noise,
        extrinsic_rate=_homing(given),
        force=lambda position: own(position) + drift - given.trap * position,
        start=[point[0] for point in given.start or [[0.0]]],
    )


def _moments(
    cloud: line.Cloud, nodes: np.ndarray, masses: np.ndarray, shift: np.ndarray
) -> dict[str, np.ndarray]:
    mean = masses @ nodes
    second, third, fourth = ((masses * (nodes - mean[:, None]) ** k).sum(axis=1) for k in (2, 3, 4))
    width = np.where(second > 1e-12, second, np.nan)
    distance = np.abs(nodes[:, None] - nodes)
    return {
        "mean": mean + shift,
        "variance": second,
        "skewness": third / width**1.5,
        "kurtosis": fourth / width**2 - 3,
        "contraction": (masses @ (distance**2 * cloud.kernel(distance)) * masses).sum(axis=1),
    }
