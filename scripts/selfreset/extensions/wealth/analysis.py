"""Inequality under multiplicative noise and pairwise sharing: the Gini coefficient and the tail."""

from typing import Any

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import NDArray

from selfreset.analysis.estimates import averaged, inherit, tabulate
from selfreset.analysis.setting import described, run_attributes
from selfreset.theory import wealth as theory

Floats = NDArray[np.float64]

TAIL_SHARE, WIDE_TAIL_SHARE = 0.002, 0.01  # the richest, to whom the Pareto index is fitted
_LEAST_IN_TAIL = 10
_SETTLED = 20  # the σ²t after which a run counts as stationary
_CURVE_POINTS = 30
_MULTIPLES = np.geomspace(0.1, 1000, 41)


def gini(wealth: Floats) -> float:
    """The mean difference of two fortunes, over twice the mean fortune.

    >>> gini(np.array([2.0, 2, 2])), gini(np.array([0.0, 0, 6]))
    (0.0, 1.0)
    """
    size = wealth.size
    return float((2 * np.arange(size) - (size - 1)) @ np.sort(wealth) / wealth.sum() / (size - 1))


def hill_index(wealth: Floats, share: float) -> float:
    """Hill's estimate of a in P(wealth > χ) ∝ χ⁻ᵃ from the richest ``share``; NaN if too few."""
    count = int(share * wealth.size)
    richest = np.sort(wealth)[-count - 1 :]
    if count < _LEAST_IN_TAIL or not 0 < richest[0] < richest[-1]:
        return np.nan
    return float((count - 1) / np.log(richest[1:] / richest[0]).sum())


def _share_richer(wealth: Floats) -> Floats:
    return 1 - np.searchsorted(np.sort(wealth), _MULTIPLES * wealth.mean()) / wealth.size


def analyse(wealth: xr.Dataset) -> xr.Dataset:
    noise = wealth.attrs.get("volatility", 0) ** 2
    each: dict[str, Any] = {"input_core_dims": [["particle"]], "vectorize": True}
    fortunes = wealth["position"]
    richer = xr.apply_ufunc(_share_richer, fortunes, output_core_dims=[["multiple"]], **each)
    variables = averaged("gini", xr.apply_ufunc(gini, fortunes, **each), "Gini coefficient")
    for name, share in (("index", TAIL_SHARE), ("index_wide", WIDE_TAIL_SHARE)):
        index = xr.apply_ufunc(hill_index, fortunes, kwargs={"share": share}, **each)
        variables |= averaged(name, index, f"Pareto index of the richest {share:.1%}")
    variables |= averaged("richer", richer, "share with more than this multiple of the mean")

    result = inherit(variables, wealth).assign_attrs(
        run_attributes(wealth, noise="geometric", alpha=0),
        settled=int(noise * float(wealth["time"][-1]) >= _SETTLED),
        condensation=theory.CONDENSATION,
        finite_variance=theory.FINITE_VARIANCE,
    )
    sharing = result["rho"] / noise
    low, high = np.clip(sharing.values[[0, -1]], 1, None)
    fine = np.union1d(
        np.geomspace(low, high, _CURVE_POINTS), np.clip(theory.CONDENSATION, low, high)
    )
    result = result.assign_coords(
        sharing=described(sharing, "sharing rate ϱ/σ²"),
        curve=described(xr.DataArray(fine, dims="curve"), "sharing rate ϱ/σ²"),
        multiple=described(xr.DataArray(_MULTIPLES, dims="multiple"), "wealth over the mean"),
    )
    return _with_theory(result)


def _with_theory(result: xr.Dataset) -> xr.Dataset:
    solvable = xr.DataArray(not result.attrs["departures"])
    for name, solve in (("gini", theory.gini), ("index", theory.pareto_index)):
        for suffix, where in (("exact", "sharing"), ("curve", "curve")):
            exact = xr.apply_ufunc(solve, result[where], vectorize=True).where(solvable)
            result[f"{name}_{suffix}"] = described(exact, f"stationary {name}, at large N")
    # Theory gives the slope of the tail but not its height: pin it where the fit's window starts.
    far = result["multiple"].where((result["richer"] > 0) & (result["richer"] < TAIL_SHARE))
    start = far.min("multiple")
    height = result["richer"].where(far == start).max("multiple")
    slope = height * (far / start) ** -result["index_exact"]
    return result.assign(richer_exact=described(slope, "tail with the exact slope"))


def summarise(result: xr.Dataset) -> pd.DataFrame:
    note = (
        f"The Pareto index is Hill's, from the richest {TAIL_SHARE:.1%} (wide: "
        f"{WIDE_TAIL_SHARE:.0%}). Exact values are stationary limits at large N; a finite "
        "population lacks the rarest fortunes, which lowers its Gini coefficient at weak sharing. "
        "At strong sharing the power law sets in late, and the estimate is a few percent low."
    )
    return tabulate(result.drop_dims(["multiple", "curve"]), note)
