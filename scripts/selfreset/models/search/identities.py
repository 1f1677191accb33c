"""Identities of a search. There are exact results only where the searcher is on its own."""

from collections.abc import Iterator

import xarray as xr

from selfreset.theory.search import capped_mean_time, survival
from selfreset.verification.check import Check, check_mean, check_share, mean_is_gaussian


def checks(job: xr.Dataset) -> Iterator[Check]:
    scheme, target, cap = job.attrs["scheme"], job.attrs["target"], job.attrs["time_cap"]
    rho = 0.0 if scheme == "free" else job.attrs["rho"]
    if scheme == "cooperative" and rho:
        return
    times = job["passage_time"].values.ravel()
    for time in sorted({min(cap, target**2 * factor) for factor in (0.5, 2, 8)}):
        name = f"share still searching at t = {time:.3g}"
        yield check_share(name, int((times >= time).sum()), times.size, survival(time, rho, target))
    if mean_is_gaussian(times):
        yield check_mean("mean time, up to the cap", times, capped_mean_time(rho, target, cap))
