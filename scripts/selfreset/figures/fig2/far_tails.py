"""Fig. 2e: the form and steepness of the tails that tracers sample, beside the mean field's.

The fits take the outer half of the decades that were sampled; the neighbouring windows take the
outer third and two thirds. They are to the logarithm of the share between neighbouring distances,
whose error is about the same at all of them.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np
import pandas as pd
import xarray as xr
from scipy.integrate import cumulative_trapezoid
from scipy.optimize import least_squares
from scipy.special import boxcox

from selfreset.analysis.estimates import averaged
from selfreset.analysis.fitting import Fit, Variant, as_table, estimate, part
from selfreset.analysis.setting import changes_from_paper, described
from selfreset.analysis.tail_fit import with_fitted_offset
from selfreset.errors import InputError
from selfreset.figures.fig2.tails import exact_coefficient
from selfreset.theory import paper
from selfreset.theory.mean_field import stationary_profile
from selfreset.theory.particles import Floats, algebraic_kernel

PAPERS_DENSITY = 21
_FEWEST_EDGES = 5
_NODES = 8  # between neighbouring distances
_DEPTH = 100  # of the mean field's grid, in decay lengths

# From the distances in a window, the shares beyond them, and α, to one number.
TailFit = Callable[[Floats, Floats, float], float]


def fit_coefficient(edges: Floats, beyond: Floats, alpha: float) -> float:
    """c in a density exp(−c·∫√K dχ). Far out K is χ^(−α), so this is the limit of the paper's c.

    At α = 0 the paper's tail is exp(−cχ) as it stands.

    >>> edges = np.linspace(5, 9, 9)
    >>> round(fit_coefficient(edges, np.exp(-2.5 * edges), alpha=0), 4)
    2.5
    """
    points = _points(edges)
    slope = np.sqrt(algebraic_kernel(points, alpha)) if alpha else np.ones_like(points)
    depth = cumulative_trapezoid(slope * points, np.log(points), initial=0)
    return float(_fit(points, beyond, lambda c: c * depth, [1.0])[0])


def fit_bare_coefficient(edges: Floats, beyond: Floats, alpha: float) -> float:
    """c in the paper's formula as it stands, which leaves out the 1 in K = 1/(1 + χ^α)."""
    points = _points(edges)
    depth = paper.tail_coordinate(points, alpha) - paper.tail_coordinate(points[0], alpha)
    return float(_fit(points, beyond, lambda c: c * depth, [1.0])[0])


def fit_shape(edges: Floats, beyond: Floats, _: float) -> float:
    """β in a density exp(−c·χ^(1 − β/2)), with no use of the kernel.

    >>> edges = np.geomspace(10, 1e4, 31)
    >>> round(fit_shape(edges, edges**-3, 0), 3)
    2.0
    """
    points = _points(edges)
    fall = np.log(beyond[0] / beyond[-1])

    def depth(scale: float, shape: float) -> Floats:
        stretched = boxcox(points / points[0], 1 - shape / 2)
        return np.asarray(scale * fall * stretched / stretched[-1])

    return float(_fit(points, beyond, depth, [1.0, 1.0])[1])


def _points(edges: Floats) -> Floats:
    steps = np.arange((edges.size - 1) * _NODES + 1) / _NODES
    return np.asarray(np.exp(np.interp(steps, np.arange(edges.size), np.log(edges))))


def _fit(
    points: Floats, beyond: Floats, depth: Callable[..., Floats], start: list[float]
) -> Floats:
    """The arguments at which the density exp(−depth) fits best, whatever its height."""
    measured = np.log(-np.diff(beyond))

    def misfit(arguments: Floats) -> Floats:
        height = points * np.exp(-np.clip(depth(*arguments), -600, 600))
        masses = np.sqrt(height[1:]) * np.sqrt(height[:-1]) * np.diff(np.log(points))
        gaps = measured - np.log(masses.reshape(-1, _NODES).sum(axis=1))
        return np.asarray(gaps - gaps.mean())

    return np.asarray(least_squares(misfit, start, method="lm").x)


def _window(share: xr.DataArray, side: int = 0) -> xr.DataArray:
    outer = share <= share.min("distance") ** (1 / 2 + side / 6)
    return outer & (share["distance"] > 0)


def _in_window(fit: TailFit, share: xr.DataArray, window: xr.DataArray) -> xr.DataArray:
    def one(beyond: Floats, inside: np.ndarray, alpha: float) -> float:
        inside = inside & (beyond > 0)
        if inside.sum() < _FEWEST_EDGES or not (np.diff(beyond[inside]) < 0).all():
            return np.nan
        return fit(share["distance"].values[inside], beyond[inside], alpha)

    along = [["distance"], ["distance"], []]
    found = xr.apply_ufunc(
        one, share, window, share["alpha"], input_core_dims=along, vectorize=True
    )
    return xr.DataArray(found)


def analyse(study: xr.Dataset) -> xr.Dataset:
    study = study.drop_vars("seed", errors="ignore")
    # As for particles, the first of two times is the run cut to half its length.
    halves = xr.concat([study["early_share"], study["share"]], "time").assign_coords(time=[1, 2])
    share, densities = study["share"].mean("replica"), study["rho"]
    shown = PAPERS_DENSITY if PAPERS_DENSITY in densities else float(densities[0])

    def fitted(fit: TailFit, mean: xr.DataArray, variant: Variant) -> xr.DataArray:
        beyond = mean.sel(time=variant.end, drop=True)
        return _in_window(fit, beyond, _window(share.sel(rho=mean["rho"]), variant.window))

    def power_of(coefficients: xr.DataArray) -> xr.DataArray:
        centred = np.log(densities) - np.log(densities).mean()
        weights = centred / (float((centred**2).sum()) or np.nan)
        return xr.DataArray(weights * np.log(coefficients)).sum("rho", skipna=False)

    def at_one_density(fit: TailFit) -> xr.DataArray:
        return estimate(halves.sel(rho=shown), partial(fitted, fit)).drop_vars("rho")

    coefficient: Fit = partial(fitted, fit_coefficient)
    power = estimate(halves, lambda mean, variant: power_of(coefficient(mean, variant)))
    exact = xr.apply_ufunc(exact_coefficient, densities, study["alpha"], vectorize=True)
    departures = changes_from_paper(study)
    variables = {
        "coefficient": described(estimate(halves, coefficient), "coefficient c of the far tail"),
        "bare_coefficient": described(at_one_density(fit_bare_coefficient), "c, for K = χ^(−α)"),
        "shape": described(at_one_density(fit_shape), "best-fitting shape β of the far tail"),
        "power": described(power, "power of ϱ by which the coefficient grows"),
        "exact_coefficient": described(exact.where(not departures), "exact limit of c"),
        "exact_power": described(power_of(exact).where(not departures), "that power, exactly"),
        **_curves(study["share"].sel(rho=shown, drop=True), shown, not departures),
    }
    attrs = {"shown_rho": shown, "departures": departures, "replicas": study.sizes["replica"]}
    return xr.Dataset(variables, attrs=attrs | {"paper_coefficient": paper.tail_coefficient(shown)})


def _curves(samples: xr.DataArray, rho: float, has_theory: bool) -> dict[str, xr.DataArray]:
    samples = samples.reindex(distance=[x for x in samples["distance"].values if x > 0] or [1.0])
    share, distance = samples.mean("replica"), samples["distance"]
    window = _window(share)
    mean_field, papers, stretched = (share * np.nan for _ in range(3))
    for alpha in share["alpha"].values:
        at = {"alpha": alpha}
        stretched.loc[at] = paper.tail_coordinate(distance, alpha) - paper.tail_coordinate(1, alpha)
        curve = distance.copy(data=paper.cumulative_tail(distance, rho, alpha))
        first = distance.values[window.sel(at).values][:1]
        papers.loc[at] = with_fitted_offset(curve, share.sel(at), first)
        with suppress(InputError):  # the cloud is too wide for the grid
            if has_theory:
                profile = stationary_profile(rho, alpha, depth=_DEPTH)
                mean_field.loc[at] = profile.share_beyond(distance)
    mean_field, fitted = mean_field.where(share.notnull()), distance.where(window)
    return averaged("share", samples, "share of particles beyond the distance") | {
        "stretched": described(stretched, "stretched distance u(χ) − u(1)"),
        "mean_field": described(mean_field, "that share in the stationary mean field"),
        "paper": described(papers, "that share by the paper's tail, with a fitted height"),
        "window_start": described(fitted.min("distance"), "inner end of the fit's window", "δ₀"),
        "window_end": described(fitted.max("distance"), "outer end of the fit's window", "δ₀"),
        "least_share": described(share.min("distance"), "smallest share that was sampled"),
        "mean_field_coefficient": described(
            _in_window(fit_coefficient, mean_field, window), "c of the mean field, in that window"
        ),
    }


def summarise(result: xr.Dataset) -> pd.DataFrame:
    shown = result["rho"] == result.shown_rho
    beside = {name: result[name] for name in ("exact_coefficient", "exact_power")}
    for name in ("power", "shape", "bare_coefficient"):
        where = shown | (name == "power")
        beside[name] = part(result[name]).where(where)
        beside[f"{name}_error"] = part(result[name], "error").where(where)
    for name in ("mean_field_coefficient", "window_start", "window_end", "least_share"):
        beside[name] = result[name].where(shown)
    table = as_table(result["coefficient"], "coefficient", **beside)
    table.attrs["note"] = (
        "The coefficient c of a density exp(−c·∫√K dχ), or exp(−cχ) at α = 0, fitted to tracers. "
        "The bare one takes K as χ^(−α), as the paper's formula does. The power is the b in "
        "c ∝ ϱ^b, and the shape is the α whose formula fits best. Distances are in δ₀."
    )
    return table
