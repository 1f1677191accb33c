"""Extension 6: the paper's text names one reset probability. We ask about the others."""

import numpy as np
import xarray as xr

from selfreset.claims.confidence import all_positive
from selfreset.claims.verdict import Claim, provided
from selfreset.figures.fig5.claims import SETTLING_TIMES, about_munich
from selfreset.figures.fig5.demand import HALFWAY


def judge(vehicle_costs: xr.Dataset) -> list[Claim]:
    runs = vehicle_costs.reindex(scheme=["cooperative"]).isel(scheme=0)
    facts = vehicle_costs.attrs
    settled = facts["rides"] / 2 * facts["preference"] >= SETTLING_TIMES
    claims = [_tightens(runs, settled), _follows_at_any_rate(runs, settled)]
    return about_munich(claims, vehicle_costs, quarter=True)


def _tightens(runs: xr.Dataset, settled: bool) -> Claim:
    variance, error = runs["variance"].to_numpy(), runs["variance_error"].to_numpy()
    falls = all_positive(
        -np.diff(variance), np.hypot(error[1:], error[:-1]), runs.attrs["replicas"]
    )
    note = "Measured is how far the variance falls over the whole sweep, in km²."
    if runs["cost_ratio"].notnull().any():
        least, most = float(runs["cost_ratio"].min()), float(runs["cost_ratio"].max())
        note += (
            f" At equal spread, cooperative resetting moves vehicles {least:.2f} to {most:.2f} "
            "times as far as extrinsic resetting does."
        )
    return Claim(
        id="fleet-spread-tunable",
        own_question=True,
        panel="a",
        claim="More cooperative resets hold a fleet tighter, so an operator can choose its spread.",
        paper="",
        measured=float(variance[0] - variance[-1]),
        error=float(np.hypot(error[0], error[-1])),
        verdict=provided(settled, falls),
        rule="The variance falls from each reset probability to the next.",
        note=note,
    )


def _follows_at_any_rate(runs: xr.Dataset, settled: bool) -> Claim:
    progress, error = runs["progress"].to_numpy(), runs["progress_error"].to_numpy()
    worst, times = int(progress.argmin()), runs["following_time"]
    note = "Measured is the least share of the way to the quarter that a fleet covers."
    if times.notnull().any():
        note += f" Halfway takes {float(times.min()):.0f} to {float(times.max()):.0f} rides."
    return Claim(
        id="fleet-follows-at-any-rate",
        own_question=True,
        panel="b",
        claim="A cooperative fleet follows demand however tightly it is held.",
        paper="",
        measured=float(progress[worst]),
        error=float(error[worst]),
        verdict=provided(settled, all_positive(progress - HALFWAY, error, runs.attrs["replicas"])),
        rule=f"At every reset probability the fleet's centre covers a share above {HALFWAY} of the "
        "way to the quarter.",
        note=note,
    )
