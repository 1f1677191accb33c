"""Extension 2b: how the measured critical density moves with the number of particles."""

import xarray as xr

from selfreset.analysis.fitting import part
from selfreset.analysis.localization import critical
from selfreset.analysis.setting import departures, described

summarise = critical.root_table


def analyse(ensemble_size: xr.Dataset) -> xr.Dataset:
    root = critical.critical_root(ensemble_size)
    variables = {"critical_root": root}
    if not departures(ensemble_size):
        limit = part(critical.critical_root(critical.mean_field_twin(ensemble_size)))
        variables["mean_field_root"] = described(
            limit.broadcast_like(root["n"]), "that √ϱ at infinite N, for an equally long run"
        )
    return xr.Dataset(variables, attrs=critical.transition_circumstances(ensemble_size))
