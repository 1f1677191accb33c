"""A cloud on a line, from the equation for its density: solved, checked, and refined if need be."""

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.polynomial import Polynomial
from scipy.interpolate import CubicSpline

from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.parts.returns import exact as returns
from selfreset.models.particles.predictions.formulas import WHITE, lost_functions, pair_density
from selfreset.models.particles.resetting import ResettingParameters
from selfreset.parameters.parts import ANY, FUNCTION
from selfreset.prediction import MEAN_FIELD, NUMERICAL, Theory, predicted, unknown
from selfreset.theory import line
from selfreset.theory.pair import named_kernel
from selfreset.theory.refinement import COARSENESS, MOST_ERROR, Estimate, extrapolated

_FUNCTIONS = "force", "rate", "reset_to"
SOLVED = WHITE.but(n=ANY, dim=1, rate_bound=ANY, **dict.fromkeys(_FUNCTIONS, (ANY, FUNCTION)))

# The nodes of each refined grid, and the error that ends the refining. Pairs cost far more.
_WITH_PAIRS = (560,), MOST_ERROR
_WITHOUT_PAIRS = (1500, 6000), MOST_ERROR / 10
_ROUGH = 3  # the coarseness of a solution that only shows the way
_LEAST_ERROR = 1e-4  # that is ever claimed, since three grids can agree by chance
_AT_THE_END = 1e-9  # the share of the particles that may reach the end of a grid
_RAREST = 3e-4  # share of the particles; a smaller count has its error judged against this one
_NUDGES = 0.003, 0.03  # the least and the most, in δ₀
_UNSTABLE = 0.1  # how far a nudged cloud may stray, as a share of its width
_MOST_SHIFTS = 10

Values = dict[str, np.ndarray]
Solution = tuple[np.ndarray, np.ndarray]  # the nodes, and the masses by (time, node)


def predict(given: ParticleParameters, wanted: Theory) -> Theory:
    reason, has_pairs = "", given.scheme == "cooperative"
    if outside := SOLVED.outside(given):
        reason = f"No formula holds, and the grid, which is on a line, cannot take {outside}."
    elif lost := lost_functions(given, *_FUNCTIONS, *(["kernel"] if has_pairs else [])):
        reason = lost
    elif not given.times[-1]:
        reason = "The grid needs a time above 0."
    try:
        return _solved(given, wanted) if not reason else _declined(wanted, reason)
    except ArithmeticError as error:
        return _declined(wanted, f"The equation for the density could not be solved: {error}")


def _declined(wanted: Theory, reason: str) -> Theory:
    return {name: unknown(like, reason) for name, like in wanted.items() if name != "density"}


def _solved(given: ParticleParameters, wanted: Theory) -> Theory:
    cloud, shift = _cloud(given)
    times, names = np.array(given.times), set(wanted)
    goal, grid = (_WITH_PAIRS if cloud.rho else _WITHOUT_PAIRS)[1], _grid_that_holds(cloud, times)
    unstable = _unstable(cloud, given, grid)
    for solutions in _ever_finer(cloud, times, grid):
        # The solver's nodes are finest where the cloud is; a drift takes them along.
        places = np.unique(solutions[-1][0] + shift[:: -1 - len(shift) // _MOST_SHIFTS, None])
        measured = [_measure(given, cloud, names, places, shift, *each) for each in solutions]
        found = {name: extrapolated(*(each[name] for each in measured)) for name in measured[0]}
        shares = {name: _error_share(name, found, given.n, places) for name in names}
        escaped = _escaped(solutions[-1][1])
        # The density is a by-product, unless it is all that was asked for.
        deciding = (shares[name][~unstable & ~escaped] for name in names - {"density"} or names)
        if not any((share > goal).any() for share in deciding):
            break
    theory = {}
    for name, like in wanted.items():
        if name == "density":
            like = like.reindex(place=places)
        value, error = found[name].value, found[name].error
        faults = {
            "the cloud runs off the grid": escaped,
            "the mean field is unstable, so that a finite cloud leaves it by chance": unstable,
            "the particles are still at points": (times == 0) & (name == "density"),
        }
        faults = {why: np.broadcast_to(at, value.T.shape).T for why, at in faults.items()}
        coarse = (shares[name] > MOST_ERROR) & (sum(faults.values()) == 0)
        faults[f"the finest grid leaves an error above {MOST_ERROR:.0%}"] = coarse
        why = ", or ".join(why for why, at in faults.items() if at.any())
        hidden = np.where(sum(faults.values()), np.nan, 0)
        if why and np.isnan(hidden)[times > 0].all():
            theory[name] = unknown(like, f"It is not given, since {why}.")
            continue
        method, note = _description(given, name, cloud)
        note += f" It is NaN where {why}." if why else ""
        error = error + _LEAST_ERROR * _scale(name, found, given.n)
        value = value.clip(0) if name in ("histogram", "tail", "density") else value
        theory[name] = predicted(like, value + hidden, method, note, error + hidden)
    return theory


def _description(given: ParticleParameters, name: str, cloud: line.Cloud) -> tuple[str, str]:
    # A sample's shape, and whatever is measured from its own mean, depends on N even without pairs.
    linear = {"mean", "mean_square", "histogram", "density"}
    linear |= {"variance", "contraction"} if len(set(cloud.start)) == 1 else set()
    if not cloud.rho and name in linear:
        return NUMERICAL, "The equation of one independent particle, solved on a grid."
    return MEAN_FIELD, (
        "The limit of infinitely many particles, solved on a grid. The error is the grid's alone: "
        f"a cloud of {given.n} differs by a further share of the order 1/N, and wanders as a whole."
    )


def _cloud(given: ParticleParameters) -> tuple[line.Cloud, np.ndarray]:
    """The cloud, and by time the shift that a drift adds where nothing singles out a place."""
    force, kernel = force_on_a_line(given), given.kernel
    is_varying = callable(given.force) or any((given.force or [])[1:]) or given.trap
    carried = 0.0 if is_varying or given.return_rate else float(force(np.zeros(())))
    is_simple = given.reset_to is None and given.rate is None
    cloud = line.Cloud(
        rho=pair_density(given),
        kernel=line.on_arrays(kernel) if callable(kernel) else named_kernel(kernel, given.alpha),
        shares=line.SHARES[str(given.rule)],
        fraction=given.fraction,
        partition_noise=given.partition_noise,
        extrinsic_rate=given.return_rate,
        force=lambda position: force(position) - carried,
        start=[point[0] for point in given.start_points],
        returns=None if is_simple else returns.on_a_line(given),
    )
    return cloud, carried * np.array(given.times)


def force_on_a_line(given: ResettingParameters) -> Callable[[np.ndarray], np.ndarray]:
    """With the drift and the trap."""
    own = line.on_arrays(given.force) if callable(given.force) else Polynomial(given.force or [0])
    return lambda position: own(position) + given.drift - given.trap * position


def _grid_that_holds(cloud: line.Cloud, times: np.ndarray) -> line.Grid:
    """Rough solutions show where the cloud goes."""
    watched = np.union1d(times, times[-1] * np.geomspace(1e-3, 1, 30))
    for widened in (1, 8, 64):
        grid = line.first_grid(cloud, times[-1], widened, np.sqrt(2 * times[times > 0][0]))
        nodes, masses = line.evolve(cloud, watched, _ROUGH, grid)
        if not _escaped(masses).any():
            break
    return grid.trimmed(nodes, masses)


def _ever_finer(cloud: line.Cloud, times: np.ndarray, grid: line.Grid) -> Iterator[list[Solution]]:
    """Solutions on three grids, and then on three finer ones for as long as that succeeds."""
    yield [line.evolve(cloud, times, each, grid) for each in COARSENESS]
    with suppress(ArithmeticError):
        for most in (_WITH_PAIRS if cloud.rho else _WITHOUT_PAIRS)[0]:
            finer = grid.refined(min(most, 2 * grid.rank[-1]) if cloud.rho else most)
            yield [line.evolve(cloud, times, each, finer) for each in COARSENESS]


def _escaped(masses: np.ndarray) -> np.ndarray:
    return np.logical_or.accumulate(abs(masses[:, [0, -1]]).max(axis=1) > _AT_THE_END)


def _unstable(cloud: line.Cloud, given: ParticleParameters, grid: line.Grid) -> np.ndarray:
    """By time, whether a nudge like the noise of N particles has grown, as it does on a hilltop."""
    start, times = np.array(cloud.start), np.array(given.times)
    is_uniform = not (given.force or given.trap or cloud.extrinsic_rate)
    if not cloud.rho or (is_uniform and not np.ptp(start)):
        return np.zeros(times.shape, bool)
    size = np.clip(given.n**-0.5, *_NUDGES)
    (nodes, one), (_, other) = (
        line.evolve(cloud, times, _ROUGH, grid, start + each)
        for each in np.outer([size, -size], np.cos(start + 1))
    )
    apart = abs((one - other).cumsum(axis=1)) @ line.cell_widths(nodes)
    width = np.sqrt(abs(_moments(nodes, one)["variance"]))
    return np.logical_or.accumulate(apart > 4 * size + _UNSTABLE * width)


def _measure(
    given: ParticleParameters,
    cloud: line.Cloud,
    names: Collection[str],
    places: np.ndarray,
    shift: np.ndarray,
    nodes: np.ndarray,
    masses: np.ndarray,
) -> Values:
    start, at_start = np.sort(cloud.start), np.array(given.times) == 0
    values = _moments(nodes, masses)
    for name, first in _moments(start, np.full((1, start.size), 1 / start.size)).items():
        values[name][at_start] = first
    borders = np.concatenate([nodes[:1], (nodes[1:] + nodes[:-1]) / 2, nodes[-1:]])
    cumulative = [CubicSpline(borders, np.append(0, row.cumsum())) for row in masses]

    def below(edges: np.ndarray, side: Any = "left") -> np.ndarray:
        """The particles to the left of each edge, by (time, edge), before any shift."""
        inside = edges.clip(nodes[0], nodes[-1])
        shares = np.array([spline(row) for spline, row in zip(cumulative, inside, strict=True)])
        shares[at_start] = np.searchsorted(start, edges[at_start], side) / start.size
        return given.n * shares

    if "histogram" in names:
        edges = np.array(given.histogram_edges) - shift[:, None]
        last = below(edges[:, -1:], "right")  # the last bin holds both of its edges
        values["histogram"] = np.diff(below(edges[:, :-1]), append=last)
    if "tail" in names:
        centre, distance = values["mean"][:, None], np.array(given.tail_edges)
        beyond = below(centre + np.inf) - below(centre + distance, "right")
        values["tail"] = beyond + below(centre - distance)
    if "contraction" in names:
        few = slice(None, None, 1 + start.size // 2000)
        apart = abs(start[few, None] - start[few])
        weights = (nodes[:, None] - nodes) ** 2 * line.pair_kernel(cloud, nodes)
        values["contraction"] = (masses @ weights * masses).sum(axis=1)
        values["contraction"][at_start] = (apart**2 * cloud.kernel(apart)).mean()
    if "density" in names:
        rows = zip(shift, masses / line.cell_widths(nodes), strict=True)
        values["density"] = np.nan_to_num(
            [CubicSpline(nodes, row, extrapolate=False)(places - moved) for moved, row in rows]
        )
    mean = values["mean"] + shift
    return values | {"mean": mean, "mean_square": values["variance"] + mean**2}


def _moments(nodes: np.ndarray, masses: np.ndarray) -> Values:
    mean = masses @ nodes
    second, third, fourth = ((masses * (nodes - mean[:, None]) ** k).sum(axis=1) for k in (2, 3, 4))
    width = np.where(second > 1e-20, second, np.nan)
    shape = {"skewness": third / width**1.5, "kurtosis": fourth / width**2 - 3}
    return {"mean": mean, "variance": second} | shape


def _scale(name: str, found: dict[str, Estimate], n: int) -> np.ndarray:
    """What a variable's error is judged against."""
    if name == "mean":
        return np.sqrt(abs(found["variance"].value))
    least = {"skewness": 1, "kurtosis": 1, "histogram": n * _RAREST, "tail": n * _RAREST}
    return abs(found[name].value) + least.get(name, 0)


def _error_share(name: str, found: dict[str, Estimate], n: int, places: np.ndarray) -> np.ndarray:
    error = found[name].error
    if name == "density":  # the share of the particles that may be misplaced
        return np.broadcast_to(np.trapezoid(error, places)[:, None], error.shape)
    return error / (_scale(name, found, n) + 1e-300)
