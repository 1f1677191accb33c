"""Extension 6: the paper's text names one reset probability. We ask about the others."""

import numpy as np
import xarray as xr

from selfreset.analysis.following import HALFWAY
from selfreset.claims.confidence import all_positive
from selfreset.claims.fleets import SETTLING_TIMES, about_munich
from selfreset.claims.verdict import Claim, provided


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
    note = "Resets have a cost, since the operator must move the vehicles."
    if runs["cost_ratio"].notnull().any():
        least, most = float(runs["cost_ratio"].min()), float(runs["cost_ratio"].max())
        note += (
            f" For a fleet of the same variance, cooperative resetting moves them {least:.2f} to "
            f"{most:.2f} times as far as extrinsic resetting does."
        )
    return Claim(
        id="fleet-spread-tunable",
        own_question=True,
        panel="a",
        claim="More cooperative resets hold a fleet tighter, so an operator can choose its spread.",
        paper="",
        quantity="the drop in the fleet's variance from the lowest reset probability to the "
        "highest, in km²",
        measured=float(variance[0] - variance[-1]),
        error=float(np.hypot(error[0], error[-1])),
        verdict=provided(settled, falls),
        rule="Reproduced if the variance falls from each reset probability to the next.",
        note=note,
    )


def _follows_at_any_rate(runs: xr.Dataset, settled: bool) -> Claim:
    progress, error = runs["progress"].to_numpy(), runs["progress_error"].to_numpy()
    worst, times = int(progress.argmin()), runs["following_time"]
    note = "The share is 0 at the start and 1 at the centre of the preferred quarter."
    if times.notnull().any():
        note += (
            f" Depending on the reset probability, the fleet takes {float(times.min()):.0f} to "
            f"{float(times.max()):.0f} rides to get halfway."
        )
    return Claim(
        id="fleet-follows-at-any-rate",
        own_question=True,
        panel="b",
        claim="A cooperative fleet follows demand however tightly it is held.",
        paper="",
        quantity="the share of the way to the quarter that the fleet's centre covers, at the reset "
        "probability where it is smallest",
        measured=float(progress[worst]),
        error=float(error[worst]),
        verdict=provided(settled, all_positive(progress - HALFWAY, error, runs.attrs["replicas"])),
        rule=f"Reproduced if that share is above {HALFWAY} at every reset probability.",
        note=note,
    )
