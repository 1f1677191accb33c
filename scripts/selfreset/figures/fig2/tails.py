"""Fig. 2c: the stationary tail for each α, beside the mean field and the paper's form."""

from contextlib import suppress

import numpy as np
import pandas as pd
import xarray as xr
from scipy.optimize import least_squares
from scipy.special import boxcox, kl_div

from selfreset.analysis import tail_fit
from selfreset.analysis.estimates import mean_and_error
from selfreset.analysis.fitting import Variant, as_table, estimate, part
from selfreset.analysis.setting import (
    changes_from_paper,
    counts,
    described,
    run_attributes,
    setting,
)
from selfreset.errors import InputError
from selfreset.theory import far_tail, paper, stationary, transition
from selfreset.theory.mean_field import Profile, evolve_profile, stationary_profile
from selfreset.theory.particles import Floats, algebraic_kernel

# After this many filling times, the stationary profile stands in for the evolving one.
_SETTLED = 5
# With this step of its grid, the evolving profile's shares are right to a few per cent.
_GRID_STEP = 0.07

_LABELS = {
    "cumulative": ("share of particles beyond the distance, on one side", "1"),
    "cumulative_error": ("standard error of that share", "1"),
    "mean_field": ("that share in the stationary mean field", "1"),
    "mean_field_now": ("that share in the mean field, at the times of the snapshots", "1"),
    "paper": ("that share by the paper's tail, with a fitted offset", "1"),
    "stretched": ("stretched distance u(χ) − u(1), in which the paper's tail is exponential", "1"),
    "density": ("probability density, from the shell between the neighbouring distances", "1/δ₀"),
    "density_error": ("standard error of that density", "1/δ₀"),
    "density_mean_field": ("that density in the stationary mean field", "1/δ₀"),
    "density_mean_field_now": ("that density in the mean field, at those times", "1/δ₀"),
    "density_paper": ("that density by the paper's tail, with a fitted offset", "1/δ₀"),
    "coefficient": ("fitted coefficient of the tail", "1"),
    "window_start": ("inner end of the fit's window", "δ₀"),
    "window_end": ("outer end of the fit's window", "δ₀"),
    "mean_field_coefficient": ("coefficient of the mean field, in the same window", "1"),
    "over_mean_field": ("fitted coefficient over that of the mean field", "1"),
    "far_coefficient": ("local coefficient of the mean field, far out", "1"),
    "far_error": ("how much the far coefficient may still change", "1"),
    "far_distance": ("distance of the far coefficient", "δ₀"),
    "exact_coefficient": ("exact limit of the coefficient", "1"),
    "paper_coefficient": ("the paper's coefficient", "1"),
    "limit_coefficient": ("the far coefficient, extrapolated to infinite distance", "1"),
    "limit_error": ("uncertainty of that extrapolation", "1"),
    "shape": ("best-fitting shape β of the tail", "1"),
    "shape_less_mean_field": ("that shape less the mean field's, in the same window", "1"),
    "far_shape": ("local shape of the mean field, far out", "1"),
    "near_flux_ratio": ("the paper's flux over the mean field's, where the window starts", "1"),
    "limit_flux_ratio": ("that ratio, extrapolated to infinite distance", "1"),
    "limit_flux_error": ("uncertainty of that extrapolation", "1"),
    "flux_ratio_power": ("power of the distance by which that ratio changes, far out", "1"),
}
_SHAPE_SHARES = 1e-2, 1e-5  # a curvature needs a wider window than the slope of `tail_fit`
_FEWEST_EDGES = 6
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)


def analyse(tails: xr.Dataset) -> xr.Dataset:
    shares, rho = counts(tails, "tail"), setting(tails)["rho"]
    shares = tail_fit.in_blocks(shares.sel(distance=shares["distance"] > 0))
    rows = [
        _one_tail(shares.sel(alpha=alpha, drop=True), rho, alpha, not changes_from_paper(tails))
        for alpha in tails["alpha"].values
    ]
    rows = [
        row.assign(_mean_field_now(row, tails, alpha))
        for row, alpha in zip(rows, tails["alpha"].values, strict=True)
    ]
    result = xr.concat(rows, "alpha", data_vars="all").assign_coords(alpha=shares["alpha"])
    variables = {name: described(result[name], *label) for name, label in _LABELS.items()}
    pooled_from = tail_fit.POOLED_FROM * float(tails["time"][-1])
    pooling = {"pooled_from": pooled_from, "replicas": shares.sizes["replica"]}
    return xr.Dataset(variables, attrs=run_attributes(tails) | pooling)


def summarise(result: xr.Dataset) -> pd.DataFrame:
    stored = [name for name in _LABELS if name in result]
    beside = {name: result[name] for name in stored if result[name].dims == ("alpha",)}
    beside |= {"shape": part(result["shape"]), "shape_error": part(result["shape"], "error")}
    table = as_table(result["coefficient"], "coefficient", **beside)
    table.attrs["note"] = (
        "The coefficient c of a density exp(−c·u), with u = χ^(1 − α/2)/(1 − α/2), or ln χ at "
        f"α = 2, from snapshots at t ≥ {result.pooled_from:g}. The shape is the α whose u fits "
        "best. A flux ratio is the paper's resetting flux over the mean field's. "
        "Distances are in δ₀."
    )
    return table


def _one_tail(shares: xr.DataArray, rho: float, alpha: float, has_theory: bool) -> xr.Dataset:
    beyond, error = mean_and_error(shares.isel(time=-1, drop=True))
    distance, edges = shares["distance"], tail_fit.window_edges(shares)
    far = distance >= tail_fit.DRAWN_FROM * min(edges, default=0)
    papers_curve = distance.copy(data=paper.cumulative_tail(distance, rho, alpha)).where(far)
    coefficient = tail_fit.tail_coefficient(shares, alpha)
    found = {
        "cumulative": beyond / 2,
        "cumulative_error": error / 2,
        "paper": tail_fit.with_fitted_offset(papers_curve, beyond / 2, edges),
        "coefficient": coefficient,
        "window_start": min(edges, default=np.nan),
        "window_end": max(edges, default=np.nan),
        "paper_coefficient": paper.tail_coefficient(rho),
        "mean_field": beyond * np.nan,
        "density_mean_field": beyond * np.nan,
        "over_mean_field": coefficient * np.nan,
        "shape": tail_shape(shares),
        "shape_less_mean_field": coefficient * np.nan,
    }
    found |= _densities(shares.isel(time=-1, drop=True), rho, alpha, edges)
    if has_theory:
        with suppress(InputError):  # there is no stationary state, or none that the grid can hold
            profile = stationary_profile(rho, alpha)
            expected = distance.copy(data=profile.share_beyond(distance))
            found |= _far_out(profile, alpha)
            found |= _fluxes(profile, rho, alpha, min(edges, default=np.nan))
            found |= {
                "mean_field": expected / 2,
                "density_mean_field": _density(expected),
                "mean_field_coefficient": tail_fit.coefficient_between(edges, expected, alpha),
                "over_mean_field": tail_fit.tail_coefficient(shares, alpha, expected),
                "shape_less_mean_field": tail_shape(shares, less=expected),
                "exact_coefficient": exact_coefficient(rho, alpha),
            }
    return xr.Dataset(dict.fromkeys(_LABELS, np.nan) | found)


def _densities(
    shares: xr.DataArray, rho: float, alpha: float, window: Floats
) -> dict[str, xr.DataArray]:
    """The density against the stretched distance, where the paper's tail is a straight line."""
    density, error = mean_and_error(_density(shares))
    distance = shares["distance"]
    stretched = paper.tail_coordinate(distance, alpha) - paper.tail_coordinate(1, alpha)
    line = distance.copy(data=np.exp(-paper.tail_coefficient(rho) * stretched))
    line = line.where(distance >= tail_fit.DRAWN_FROM * min(window, default=0))
    filled = window[density.sel(distance=window).values > 0]
    return {
        "stretched": distance.copy(data=stretched),
        "density": density,
        "density_error": error,
        "density_paper": tail_fit.with_fitted_offset(line, density, filled),
    }


def _density(beyond: xr.DataArray) -> xr.DataArray:
    """From the shares beyond each distance on both sides; NaN at the first and last distance."""

    def across(values: xr.DataArray) -> xr.DataArray:
        return values.shift(distance=1) - values.shift(distance=-1)

    return -across(beyond) / across(beyond["distance"]) / 2


def _mean_field_now(row: xr.Dataset, tails: xr.Dataset, alpha: float) -> dict[str, xr.DataArray]:
    """The mean field, pooled over the same times as the particles."""
    distance, rho, time = row["distance"], setting(tails)["rho"], tails["time"].values
    pooled = time[time >= tail_fit.POOLED_FROM * time[-1]]
    farthest = distance.values[row["cumulative"].values > 0].max(initial=0)
    beyond = 2 * row["mean_field"]
    settled = beyond.notnull().any() and pooled[0] > _SETTLED * filling_time(rho, alpha, farthest)
    if not (settled or changes_from_paper(tails)) and pooled[-1] > 0:
        profiles = evolve_profile(rho, alpha, pooled, _GRID_STEP)
        beyond = distance.copy(data=np.mean([p.share_beyond(distance) for p in profiles], axis=0))
    return {"mean_field_now": beyond / 2, "density_mean_field_now": _density(beyond)}


def filling_time(rho: float, alpha: float, distance: float) -> float:
    """When the stationary tail has spread to ``distance``. Its front moves at the speed 2√(ϱK)."""
    way = np.linspace(0, distance)
    return float(np.trapezoid((rho * algebraic_kernel(way, alpha)) ** -0.5, way) / 2)


def _far_out(profile: Profile, alpha: float) -> dict[str, float]:
    local = far_tail.local_coefficient(profile, alpha)
    limit, error = far_tail.limit(profile, local, alpha)
    return {
        "far_coefficient": local[-2],
        "far_error": abs(limit - local[-2]) + error,
        "far_distance": profile.distance[-2],
        "limit_coefficient": limit,
        "limit_error": error,
        "far_shape": -2 * far_tail.far_power(profile, profile.decay_rate),
    }


def _fluxes(profile: Profile, rho: float, alpha: float, near: float) -> dict[str, float]:
    ratio = far_tail.flux_ratio(profile, rho, alpha)
    limit, error = far_tail.limit(profile, ratio, alpha)
    return {
        "near_flux_ratio": float(np.interp(near, profile.distance, ratio)),
        "limit_flux_ratio": limit,
        "limit_flux_error": error,
        "flux_ratio_power": far_tail.far_power(profile, ratio),
    }


def exact_coefficient(rho: float, alpha: float) -> float:
    if alpha == transition.MARGINAL_ALPHA:
        return transition.tail_exponent(rho)
    return stationary.tail_rate(rho) if alpha == 0 else float(np.sqrt(rho))


def tail_shape(blocks: xr.DataArray, less: xr.DataArray | None = None) -> xr.DataArray:
    """The estimate of β, given the shares beyond each ``distance`` `tail_fit.in_blocks`.

    The forms exp(−c·χ^(1 − β/2)/(1 − β/2)) are the paper's, with the shape β left free: −2 is a
    Gaussian, 0 an exponential and 2 a power law. The paper says that β is the kernel's α.
    With ``less``, the β of those shares, in the same window, is subtracted.
    """

    def fit(mean: xr.DataArray, variant: Variant) -> xr.DataArray:
        edges = tail_fit.window_edges(blocks, variant, _SHAPE_SHARES)
        shape = _shape_between(edges, mean.sel(time=variant.end, drop=True))
        return shape if less is None else shape - _shape_between(edges, less)

    return estimate(blocks, fit)


def fit_shape(edges: Floats, share_beyond: Floats) -> float:
    """The most likely β, given the shares between ``edges``; NaN if they cannot fix it.

    >>> edges = np.linspace(1, 3, 9)
    >>> round(fit_shape(edges, edges**-3), 3)
    2.0
    """
    shells = -np.diff(share_beyond)
    if edges.size < _FEWEST_EDGES or np.count_nonzero(shells > 0) < _FEWEST_EDGES - 1:
        return np.nan
    shells = np.maximum(shells, 0) / shells.sum()
    halves = np.diff(edges)[:, None] / 2
    scaled = (edges[:-1, None] + halves * (1 + _NODES)) / edges[0]

    def deviances(guess: Floats) -> Floats:
        depth = guess[0] * boxcox(scaled, 1 - guess[1] / 2)
        masses = (halves * _WEIGHTS * np.exp(-np.minimum(depth, 500))).sum(axis=1)
        masses /= masses.sum()
        return np.sign(masses - shells) * np.sqrt(np.abs(kl_div(shells, masses)))

    best = least_squares(deviances, [5.0, 1.0], bounds=([0, -8], [200, 8]), jac="3-point")
    return float(best.x[1]) if best.success else np.nan


def _shape_between(edges: Floats, beyond: xr.DataArray) -> xr.DataArray:
    return xr.apply_ufunc(
        lambda values: fit_shape(edges, values),
        beyond.sel(distance=edges),
        input_core_dims=[["distance"]],
        vectorize=True,
    )
