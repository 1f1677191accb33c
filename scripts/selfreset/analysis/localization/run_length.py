"""Extension 2c: how the measured critical density moves with the length of the run."""

import numpy as np
import xarray as xr

from selfreset.analysis.fitting import part
from selfreset.analysis.localization import critical
from selfreset.analysis.setting import departures, described

_MOST_HALVINGS = 20
_FINE_STEP = 0.04  # a long run spreads into cells wider than δ₀, where the error is of first order

summarise = critical.root_table


def analyse(run_length: xr.Dataset) -> xr.Dataset:
    """Cut the run to a half, a quarter and so on, while its times still resolve the fit."""
    times = run_length["time"].values
    halved = times[-1] / 2.0 ** np.arange(_MOST_HALVINGS, 0, -1)
    lengths = [*(end for end in halved if np.count_nonzero(times <= end / 4)), times[-1]]
    length = described(xr.DataArray(lengths, dims="length"), "length of the run", "δ₀²/D")

    def roots(study: xr.Dataset) -> xr.DataArray:
        each = [critical.critical_root(study, end) for end in lengths]
        return xr.concat(each, "length").assign_coords(length=length)

    variables = {"critical_root": roots(run_length)}
    if not departures(run_length):
        limit = part(roots(critical.mean_field_twin(run_length, _FINE_STEP)))
        variables["mean_field_root"] = described(limit, "that √ϱ at infinite N")
    return xr.Dataset(variables, attrs=critical.transition_circumstances(run_length))
