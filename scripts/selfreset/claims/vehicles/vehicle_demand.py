"""Figs. 5b and 5c: only the cooperative fleet follows demand."""

import xarray as xr

from selfreset.analysis.vehicles.fleet_progress import HALFWAY
from selfreset.claims.confidence import errors_for
from selfreset.claims.vehicles.fleets import (
    SETTLING_TIMES,
    about_munich,
    exact_or_none,
    longest_run,
)
from selfreset.claims.verdict import Claim, exceeds, provided

COMPACT_SHARE = 0.1  # of the whole city's variance


def judge(vehicle_demand: xr.Dataset) -> list[Claim]:
    extrinsic, cooperative = (longest_run(vehicle_demand, s) for s in ("extrinsic", "cooperative"))
    claims = [_moves(extrinsic, False), _moves(cooperative, True), _stays_compact(cooperative)]
    return about_munich(claims, vehicle_demand, quarter=True)


def _settled(run: xr.Dataset) -> bool:
    return bool(int(run["rides"]) * run.attrs["preference"] >= SETTLING_TIMES)


def _moves(run: xr.Dataset, follows: bool) -> Claim:
    progress, error = float(run["final_progress"]), float(run["final_progress_error"])
    more, less = (progress, HALFWAY) if follows else (HALFWAY, progress)
    note = (
        f"After {int(run['rides'])} rides its centre is {float(run['to_quarter']):.2f} km from "
        f"that of {run.attrs['quarter']}, which holds {float(run['in_quarter']):.0%} of the fleet."
    )
    return Claim(
        id="fleet-cooperative-follows" if follows else "fleet-extrinsic-stays",
        figure="5c" if follows else "5b",
        claim="A cooperative fleet moves to the quarter that a few rides prefer."
        if follows
        else "A fleet that is reset to the station stays there despite the preferred rides.",
        paper="moves there" if follows else "stays",
        measured=progress,
        error=error,
        exact=exact_or_none(run["final_progress_exact"]),
        verdict=provided(
            _settled(run), exceeds(more, less, error, errors_for(run.attrs["replicas"]))
        ),
        rule=f"After at least {SETTLING_TIMES} preferred rides a vehicle, the fleet's centre has "
        f"covered a share {'above' if follows else 'below'} {HALFWAY} of the way to the quarter.",
        note=note if run["final_progress"].notnull() else "",
    )


def _stays_compact(run: xr.Dataset) -> Claim:
    widest = run.isel(ride=int(run["variance"].fillna(0).to_numpy().argmax()))
    variance, error = float(widest["variance"]), float(widest["variance_error"])
    bound = COMPACT_SHARE * run.attrs["city_variance"]
    verdict = exceeds(bound, variance, error, errors_for(run.attrs["replicas"]))
    return Claim(
        id="fleet-compact-while-moving",
        figure="5c",
        claim="The cooperative fleet stays localized while it moves.",
        paper="localized",
        measured=variance,
        error=error,
        verdict=provided(_settled(run), verdict),
        rule=f"Its largest variance on the way, in km², is below {COMPACT_SHARE:.0%} of the whole "
        f"city's, {bound:.3g} km².",
    )
