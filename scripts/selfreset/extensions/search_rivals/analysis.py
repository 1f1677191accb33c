"""Mean search times, and the least of each curve, under the run's time cap and shorter ones."""

import json

import numpy as np
import pandas as pd
import xarray as xr

from selfreset.analysis.estimates import inherit, tabulate
from selfreset.analysis.passage import WIDE_WINDOW, WINDOW, mean_times, optima
from selfreset.analysis.setting import described, setting

_CAP_SHARES = 2.0 ** np.arange(-5, 1)  # of the run's own cap
_USUAL_SHARE = 1 / 8
# Pairs and returns differ in these keywords, and must agree in all others to be rivals.
_OF_THE_SCHEME = {"scheme", "n", "alpha", "rho", "waiting", "runs", "first_run", "replicas"}


def analyse(study: xr.Dataset) -> xr.Dataset:
    caps = xr.DataArray(study.time_cap * _CAP_SHARES, dims="cap")
    result = xr.concat([_stopped_at(study, cap) for cap in caps.values], "cap", data_vars="all")
    result = inherit({str(name): each for name, each in result.items()}, study)
    searches = {
        case: {
            key: value for key, value in (setting(study) | own).items() if key not in _OF_THE_SCHEME
        }
        for case, own in json.loads(study.attrs["cases"]).items()
    }
    return result.assign_coords(cap=described(caps, "time cap", "δ₀²/D")).assign_attrs(
        usual_cap=study.time_cap * _USUAL_SHARE, searches=json.dumps(searches)
    )


def _stopped_at(study: xr.Dataset, cap: float) -> xr.Dataset:
    """The same searches, as if they had been given up at an earlier time."""
    times = study["passage_time"].reset_coords(drop=True)
    # A case with fewer runs than another is padded with NaN.
    stopped = {"passage_time": times.clip(max=cap), "censored": (times >= cap).where(times >= 0)}
    variables = mean_times(xr.Dataset(stopped, attrs={"time_cap": cap}))
    return xr.Dataset(variables | optima(variables))


def table(result: xr.Dataset) -> pd.DataFrame:
    note = (
        "Times are in δ₀²/D. A search that has not ended by the cap counts with that time. Each "
        f"optimum is fitted to the means within a factor {WINDOW} of the least (wide: "
        f"{WIDE_WINDOW}), and is missing if the swept densities do not bracket it."
    )
    return tabulate(result, note)
