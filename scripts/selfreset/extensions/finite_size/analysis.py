"""The transition in more dimensions, for fewer particles and in shorter runs."""

import numpy as np
import xarray as xr

from selfreset.analysis import order_parameter as critical
from selfreset.analysis.fitting import part
from selfreset.analysis.setting import changes_from_paper, described, run_attributes
from selfreset.theory.transition import MARGINAL_ALPHA, critical_density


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
