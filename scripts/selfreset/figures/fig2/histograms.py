"""Fig. 2b: the stationary densities of both schemes at α = 0, and how their tails compare."""

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis import tail_fit
from selfreset.analysis.estimates import mean_and_error
from selfreset.analysis.fitting import Variant, as_table, estimate
from selfreset.analysis.setting import (
    changes_from_paper,
    counts,
    described,
    run_attributes,
    setting,
)
from selfreset.figures.fig2.tails import tail_shape
from selfreset.theory import paper, stationary

_SCHEMES = ["cooperative", "extrinsic"]
_DENSITY = "1/δ₀"


def analyse(histograms: xr.Dataset) -> xr.Dataset:
    rho = setting(histograms)["rho"]
    binned = counts(histograms, "histogram") / histograms["bin_width"]
    density, error = mean_and_error(tail_fit.in_blocks(binned).isel(time=-1, drop=True))
    shares = tail_fit.in_blocks(counts(histograms, "tail")).reindex(scheme=_SCHEMES)
    cooperative, extrinsic = (shares.sel(scheme=each, drop=True) for each in _SCHEMES)
    variables = {
        "density": described(density, "density", _DENSITY),
        "density_error": described(error, "standard error of the density", _DENSITY),
        "rate": described(tail_fit.tail_coefficient(cooperative, 0), "cooperative rate", _DENSITY),
        "extrinsic_rate": described(
            tail_fit.tail_coefficient(extrinsic, 0), "extrinsic rate", _DENSITY
        ),
        "shape": described(tail_shape(cooperative), "best-fitting shape β"),
        **_comparisons(shares),
        "origin_ratio": described(_origin_ratio(binned), "extrinsic over cooperative density at 0"),
        **_curves(
            density, cooperative, rho, has_theory=not changes_from_paper(histograms, alpha=0)
        ),
    }
    numbers = {
        "replicas": shares.sizes["replica"],
        "exact_rate": stationary.tail_rate(rho),
        "exact_excess": stationary.tail_excess(),
        "exact_origin_ratio": _exact_origin_ratio(histograms, rho),
        "paper_rate": paper.tail_coefficient(rho),
    }
    return xr.Dataset(variables, attrs=run_attributes(histograms, alpha=0) | numbers)


def summarise(result: xr.Dataset) -> pd.DataFrame:
    exact = {
        "rate": result.exact_rate,
        "extrinsic_rate": result.exact_rate,
        "rate_ratio": 1,
        "excess": result.exact_excess,
        "excess_change": 1,
        "shape": 0,
        "origin_ratio": result.exact_origin_ratio,
    }
    estimates = xr.concat([result[name] for name in exact], "quantity")
    estimates["quantity"] = [result[name].long_name for name in exact]
    known = estimates["quantity"].copy(data=list(exact.values())).where(not result.departures)
    table = as_table(estimates, "value", exact=known)
    table.attrs["note"] = f"Rates are per δ₀. The paper's rate is {result.paper_rate:.3g}."
    return table


def _comparisons(shares: xr.DataArray) -> dict[str, xr.DataArray]:
    """Cooperative over extrinsic, both in the window of the cooperative tail."""

    def edges_of(variant: Variant) -> np.ndarray:
        return tail_fit.window_edges(shares.sel(scheme="cooperative"), variant)

    def ratio(values: xr.DataArray) -> xr.DataArray:
        above, below = (values.sel(scheme=each, drop=True) for each in _SCHEMES)
        return above / below.where(below > 0)

    def excess_between(edges: np.ndarray, mean: xr.DataArray, variant: Variant) -> xr.DataArray:
        beyond = mean.sel(time=variant.end, drop=True).sel(distance=edges)
        return (
            ratio(-beyond.diff("distance").sum("distance"))
            if edges.size
            else ratio(beyond.sum("distance"))
        )

    def rate_ratio(mean: xr.DataArray, variant: Variant) -> xr.DataArray:
        beyond = mean.sel(time=variant.end, drop=True)
        return ratio(tail_fit.coefficient_between(edges_of(variant), beyond, alpha=0))

    def excess(mean: xr.DataArray, variant: Variant) -> xr.DataArray:
        return excess_between(edges_of(variant), mean, variant)

    def excess_change(mean: xr.DataArray, variant: Variant) -> xr.DataArray:
        inner, outer = np.array_split(edges_of(variant), 2)
        return excess_between(outer, mean, variant) / excess_between(inner, mean, variant)

    names = {
        rate_ratio: "cooperative rate over extrinsic",
        excess: "cooperative tail over extrinsic",
        excess_change: "that factor in the window's outer half over its inner",
    }
    return {fit.__name__: described(estimate(shares, fit), name) for fit, name in names.items()}


def _origin_ratio(binned: xr.DataArray) -> xr.DataArray:
    """In the bin nearest the origin; the neighbouring windows are the bins beside it."""
    blocks, nearest = tail_fit.in_blocks(binned), int(abs(binned["bin"]).to_numpy().argmin())

    def fit(mean: xr.DataArray, variant: Variant) -> xr.DataArray:
        index = np.clip(nearest + variant.window, 0, binned.sizes["bin"] - 1)
        there = mean.sel(time=variant.end, drop=True).isel(bin=index, drop=True)
        cooperative, extrinsic = (there.sel(scheme=each, drop=True) for each in _SCHEMES)
        return extrinsic / cooperative.where(cooperative > 0)

    return estimate(blocks.reindex(scheme=_SCHEMES), fit)


def _exact_origin_ratio(histograms: xr.Dataset, rho: float) -> float:
    if not rho:
        return np.nan
    nearest = histograms.isel(bin=int(abs(histograms["bin"]).to_numpy().argmin()))
    points = float(nearest["bin"]) + float(nearest["bin_width"].max()) * np.linspace(-0.5, 0.5, 101)
    extrinsic = np.trapezoid(stationary.extrinsic_density(points, rho))
    return float(extrinsic / np.trapezoid(stationary.cooperative_density(points, rho)))


def _curves(
    density: xr.DataArray, cooperative: xr.DataArray, rho: float, has_theory: bool
) -> dict[str, xr.DataArray]:
    reach = float(abs(density["bin"]).max())
    points = np.linspace(-reach, reach, 401)
    position = described(xr.DataArray(points, {"position": points}), "position", "δ₀")
    position["position"].attrs = position.attrs

    rate, distance = paper.tail_coefficient(rho), cooperative["distance"]
    beyond = cooperative.isel(time=-1, drop=True).mean("replica")
    decay = distance.copy(data=paper.cumulative_tail(distance, rho, alpha=0))
    edges = tail_fit.window_edges(cooperative)
    height = float(tail_fit.with_fitted_offset(decay, beyond, edges)[0] / decay[0]) * rate / 2
    far = np.where(abs(points) >= tail_fit.DRAWN_FROM * min(edges, default=0), abs(points), np.nan)
    curves = {"paper": (height * np.exp(-rate * far), "the paper's tail, offset fitted")}
    if has_theory and rho > 0:
        curves["exact_cooperative"] = stationary.cooperative_density(points, rho), "exact density"
        curves["exact_extrinsic"] = stationary.extrinsic_density(points, rho), "exact density"
    return {
        key: described(position.copy(data=values), name, _DENSITY)
        for key, (values, name) in curves.items()
    }
