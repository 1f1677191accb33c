"""Where a ring's coherence ends up, and the density above which a small one grows."""

import math

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import averaged, inherit, tabulate
from selfreset.analysis.fitting import Variant, as_table, estimate
from selfreset.analysis.growth import increase
from selfreset.analysis.setting import described, run_attributes, setting
from selfreset.theory import ring_mean_field as theory

# The fit takes growth rates up to this, in units of (2π/L)². A faster change soon saturates, or
# sinks into the noise.
FITTED_BELOW = 0.5
_SPARE_E_FOLDS = 1.5
_CURVE_POINTS = 16


def late_coherence(study: xr.Dataset) -> xr.Dataset:
    """Averaged over the last half of the run, beside the mean field."""
    end, length, threshold = float(study["time"][-1]), study.length, _threshold(study)
    late = study["coherence"].sel(time=slice(end / 2, None)).mean("time")
    # A cloud has to grow out of the coherence 1/√N that chance gives to a uniform state.
    e_folds = abs(_exact_rate(study)) * end / 2
    settled = e_folds >= math.log(study.n) / 2 + _SPARE_E_FOLDS
    # The coherence rises like the root of the distance from the threshold.
    steps = xr.DataArray(np.linspace(0, 1, _CURVE_POINTS) ** 2, dims="curve")
    curve = threshold + steps * (1.03 * study["rho"].max() - threshold).clip(0)

    def mean_field(rho: xr.DataArray) -> xr.DataArray:
        def solve(rho: float, alpha: float, threshold: float) -> float:
            return theory.stationary_coherence(rho, alpha, length) if rho > threshold else 0.0

        solved = xr.apply_ufunc(solve, rho, study["alpha"], threshold, vectorize=True)
        return described(solved, "stationary coherence at infinite N")

    variables = averaged("coherence", late, "late coherence") | {
        "coherence_exact": mean_field(study["rho"]),
        "threshold_exact": threshold,
        "settled": described(1 * settled, "1 if the run is long enough to settle"),
        "curve_rho": described(curve, "density ϱ"),
        "curve_coherence": mean_field(curve),
    }
    return inherit(variables, study).assign_attrs(_attributes(study))


def early_growth(study: xr.Dataset) -> xr.Dataset:
    """The growth rate of a small coherence, and where a line through the slow rates is zero."""
    samples, unit = study["coherence"], (2 * math.pi / study.length) ** 2
    slow = (
        abs(_rate(samples.mean("replica"), Variant(float(study["time"][-1])))) < FITTED_BELOW * unit
    )
    rho = study["rho"].where(slow & (slow.sum("rho") > 1))
    offset = rho - rho.mean("rho")

    def zero(coherence: xr.DataArray, variant: Variant) -> xr.DataArray:
        rate = _rate(coherence, variant).where(slow)
        slope = (offset * rate).sum("rho") / (offset**2).sum("rho", min_count=1)
        return rho.mean("rho") - rate.mean("rho") / slope.where(slope > 0)

    alphas = np.linspace(0, float(study["alpha"].max()) + 0.1, 4 * _CURVE_POINTS)
    curve = xr.DataArray(alphas, {"curve": ("curve", alphas, study["alpha"].attrs)})
    variables = {
        "rate": described(estimate(samples, _rate), "growth rate of the coherence", "D/δ₀²"),
        "rate_exact": described(_exact_rate(study), "exact rate of a small coherence", "D/δ₀²"),
        "fitted": described(1 * slow, "1 if the rate is slow enough for the fit"),
        "threshold": described(estimate(samples, zero), "density at which the rate is zero"),
        "threshold_exact": _threshold(study),
        "threshold_curve": _threshold(study, curve),
    }
    return inherit(variables, study).assign_attrs(_attributes(study))


def _rate(coherence: xr.DataArray, variant: Variant) -> xr.DataArray:
    """From ¼ of the run on, when finer ripples have died out; the neighbours start at ⅛ and ⅜."""
    start = variant.end * (1 / 4 + variant.window / 8)
    logarithm = xr.apply_ufunc(np.log, coherence.where(coherence > 0))
    return increase(logarithm, start, variant.end) / (variant.end - start)


def _exact_rate(study: xr.Dataset) -> xr.DataArray:
    arguments = study["rho"], study["alpha"], study.length
    return xr.apply_ufunc(theory.growth_rate, *arguments, vectorize=True)


def _threshold(study: xr.Dataset, alpha: xr.DataArray | None = None) -> xr.DataArray:
    alpha = study["alpha"] if alpha is None else alpha
    exact = xr.apply_ufunc(theory.threshold_density, alpha, study.length, vectorize=True)
    return described(exact, "exact threshold density")


def _attributes(study: xr.Dataset) -> dict[str, object]:
    start = setting(study)["start"]
    phases = 2 * math.pi / study.length * np.array(start or [[0]])[:, 0]
    attributes = run_attributes(study, space="ring", length=study.length, start=start)
    return attributes | {"first_coherence": float(abs(np.exp(1j * phases).mean()))}


def late_table(result: xr.Dataset) -> pd.DataFrame:
    note = "The coherence is 0 for a uniform ring, and 1 if all particles are at one point."
    return tabulate(result.drop_dims("curve"), note)


def threshold_table(result: xr.Dataset) -> pd.DataFrame:
    table = as_table(result["threshold"], "threshold", exact=result["threshold_exact"])
    table.attrs["note"] = "The density ϱ above which a small coherence grows."
    return table
