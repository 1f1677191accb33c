"""The transition in more dimensions, for fewer particles and in shorter runs.

Two results that we derived for α = 2 follow: slow growth in 1D, and the tail in d dimensions.
"""

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis import order_parameter as critical
from selfreset.analysis import tail_fit
from selfreset.analysis.estimates import mean_and_error
from selfreset.analysis.fitting import as_table, estimate, part
from selfreset.analysis.growth import growth_exponent
from selfreset.analysis.setting import (
    changes_from_paper,
    counts,
    described,
    run_attributes,
    setting,
)
from selfreset.theory import paper, transition
from selfreset.theory.long_times import follow
from selfreset.theory.transition import MARGINAL_ALPHA, critical_density

LATE_TIME = 1e12
# This grid is √2 times as coarse as the usual one, so its error is twice as large.
_COARSER_STEP = 0.14


def by_dimension(dimensions: xr.Dataset) -> xr.Dataset:
    exact = xr.apply_ufunc(critical_density, dimensions["dim"], vectorize=True)
    variables = {
        "order": critical.order_parameter(dimensions),
        "critical_root": critical.critical_root(dimensions),
        "limit_root": critical.limit_root(dimensions),
        "exponent": critical.variance_exponent(dimensions),
        "exact_density": described(exact, "exact critical density"),
        "exact_root": described(exact**0.5, "its square root"),
    }
    return xr.Dataset(variables, attrs=run_attributes(dimensions, alpha=MARGINAL_ALPHA))


def by_size(ensemble_size: xr.Dataset) -> xr.Dataset:
    root = critical.critical_root(ensemble_size)
    variables = {"critical_root": root}
    if not changes_from_paper(ensemble_size):
        limit = part(critical.critical_root(critical.mean_field_twin(ensemble_size)))
        variables["mean_field_root"] = described(
            limit.broadcast_like(root["n"]), "that √ϱ at infinite N, for an equally long run"
        )
    return xr.Dataset(variables, attrs=critical.transition_attributes(ensemble_size))


_MOST_HALVINGS = 20
_FINE_STEP = 0.04  # a long run spreads into cells wider than δ₀, where the error is of first order


def by_run_length(run_length: xr.Dataset) -> xr.Dataset:
    """Cut the run to a half, a quarter and so on, while its times still resolve the fit."""
    times = run_length["time"].values
    halved = times[-1] / 2.0 ** np.arange(_MOST_HALVINGS, 0, -1)
    lengths = [*(end for end in halved if np.count_nonzero(times <= end / 4)), times[-1]]
    length = described(xr.DataArray(lengths, dims="length"), "length of the run", "δ₀²/D")

    def roots(study: xr.Dataset) -> xr.DataArray:
        each = [critical.critical_root(study, end) for end in lengths]
        return xr.concat(each, "length").assign_coords(length=length)

    variables = {"critical_root": roots(run_length)}
    if not changes_from_paper(run_length):
        limit = part(roots(critical.mean_field_twin(run_length, _FINE_STEP)))
        variables["mean_field_root"] = described(limit, "that √ϱ at infinite N")
    return xr.Dataset(variables, attrs=critical.transition_attributes(run_length))


def slow_growth(study: xr.Dataset) -> xr.Dataset:
    """γ for the particles at every density, and for the mean field between the two thresholds."""
    low, high = transition.critical_density(), transition.finite_variance_density()
    exponent = estimate(study["variance"], growth_exponent)
    rows = [
        _mean_field(rho, study["time"]) if low < rho < high else (np.nan,) * 4
        for rho in study["rho"].values
    ]
    labels = {
        "mean_field_exponent": "growth exponent of the mean field, over the same span",
        "late_exponent": "growth exponent of the mean field, far later",
        "late_exponent_error": "how far that moves on a coarser grid and at an earlier time",
        "exact_exponent": "exact limit of the growth exponent",
    }
    variables = {"exponent": described(exponent, "growth exponent γ")} | {
        name: described(part(exponent).copy(data=list(column)), label)
        for (name, label), column in zip(labels.items(), zip(*rows, strict=True), strict=True)
    }
    between = np.linspace(np.nextafter(low, high), high, 30)
    density = described(xr.DataArray(between, dims="between"), "density ϱ")
    line = density.copy(data=[transition.growth_between_thresholds(rho) for rho in between])
    variables["exact_line"] = described(line.assign_coords(between=density), "(3 − a)/2")
    attrs = run_attributes(study, alpha=MARGINAL_ALPHA) | {"late_time": LATE_TIME}
    return xr.Dataset(variables, attrs=attrs)


def slow_growth_table(result: xr.Dataset) -> pd.DataFrame:
    beside = {str(name): values for name, values in result.items() if values.dims == ("rho",)}
    table = as_table(result["exponent"], "growth_exponent", **beside)
    table.attrs["note"] = (
        f"γ in s² ∝ t^γ at α = 2, at t = {result.duration:g}. Between the two thresholds the mean "
        f"field is followed until t = {result.late_time:g}, and the exact limit is (3 − a)/2."
    )
    return table


def tails_by_dimension(study: xr.Dataset) -> xr.Dataset:
    """A shell's area grows like |χ|^(d − 1), which the density's exponent must make up for."""
    shares, rho = counts(study, "tail"), setting(study)["rho"]
    shares = tail_fit.in_blocks(shares.sel(distance=shares["distance"] > 0))
    rows = [_one_tail(shares.sel(dim=dim, drop=True), rho, dim) for dim in study["dim"].values]
    result = xr.concat(rows, "dim", data_vars="all").assign_coords(dim=shares["dim"])
    pooling = {
        "pooled_from": tail_fit.POOLED_FROM * float(study["time"][-1]),
        "replicas": shares.sizes["replica"],
        "paper_exponent": paper.tail_coefficient(rho),
        "exponent_in_1d": transition.tail_exponent(rho),
    }
    return result.assign_attrs(run_attributes(study, alpha=MARGINAL_ALPHA) | pooling)


def tails_table(result: xr.Dataset) -> pd.DataFrame:
    table = as_table(result["exponent"], "exponent", exact=result["exact_exponent"])
    table.attrs["note"] = f"The a of a density |χ|^(−a) at α = 2 and ϱ = {result.rho:g}."
    return table


def _mean_field(rho: float, times: xr.DataArray) -> tuple[float, ...]:
    history = follow(rho, MARGINAL_ALPHA, LATE_TIME)
    coarser = follow(rho, MARGINAL_ALPHA, LATE_TIME, _COARSER_STEP)
    twin = times.copy(data=history.variance(times)).expand_dims("replica")
    late = history.exponent(LATE_TIME)
    return (
        float(part(estimate(twin, growth_exponent))),
        late,
        abs(late - history.exponent(LATE_TIME / 1000)) + abs(late - coarser.exponent(LATE_TIME)),
        transition.growth_between_thresholds(rho),
    )


def _one_tail(shares: xr.DataArray, rho: float, dim: int) -> xr.Dataset:
    exponent = tail_fit.tail_coefficient(shares, MARGINAL_ALPHA)
    exponent.loc[{"part": "value"}] += dim - 1
    beyond, error = mean_and_error(shares.isel(time=-1, drop=True))
    exact, edges = transition.tail_exponent(rho, dim), tail_fit.window_edges(shares)
    distance = shares["distance"]
    far = distance >= tail_fit.DRAWN_FROM * min(edges, default=0)
    line = tail_fit.with_fitted_offset((distance ** (dim - exact)).where(far), beyond, edges)
    return xr.Dataset(
        {
            "exponent": described(exponent, "fitted exponent of the density's tail"),
            "exact_exponent": described(xr.DataArray(exact), "exact exponent"),
            "cumulative": described(beyond, "share of particles beyond the distance"),
            "cumulative_error": described(error, "standard error of that share"),
            "exact": described(line, "that share by the exact exponent, with a fitted offset"),
        }
    )
