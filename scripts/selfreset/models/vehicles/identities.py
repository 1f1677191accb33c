"""Fleets against the exact walk on their own network."""

import json
from collections.abc import Iterator

import numpy as np
import xarray as xr

from selfreset.models.vehicles.parameters import VehicleParameters
from selfreset.streets.network import Streets
from selfreset.theory.street_walk import extrinsic_relocation, free_walk, with_extrinsic_resets
from selfreset.verification.check import Check, check_mean, check_share

# Squared distances are skewed, the more so if few vehicles have left the start or gone far. With
# these many fleets, and vehicles of the rarest kind, their mean is Gaussian enough.
_LEAST_FLEETS = 100
_LEAST_VEHICLES = 10_000
_LEAST_RARE_VEHICLES = 2_000
_EARLY_RIDE = 10


def checks(job: xr.Dataset, streets: xr.Dataset) -> Iterator[Check]:
    fleet = VehicleParameters.checked(json.loads(job.attrs["parameters"]))
    vehicles = fleet.vehicles * fleet.replicas
    resetting = 0 if fleet.scheme == "free" else fleet.reset_probability
    if resetting:
        triggered = int(job["resets"].sum())
        yield check_share("share of rides that reset", triggered, vehicles * fleet.rides, resetting)
    pair = fleet.vehicles == 2
    if fleet.scheme == "cooperative" and resetting and not pair:
        return
    free = free_walk(Streets.from_dataset(streets), fleet)
    if fleet.scheme == "cooperative" and resetting:
        # If either of the two triggers a reset, both end on one junction.
        apart = (1 - resetting) ** 2
        if _gaussian(fleet, 1, apart):
            exact = apart * free.variance[1]
            yield check_mean("variance of a pair after 1 ride", job["variance"].sel(ride=1), exact)
        return

    expected = with_extrinsic_resets(free, resetting)
    last = job.sel(ride=fleet.rides)
    if "quarter_share" in job:
        inside = round(float(last["quarter_share"].sum()) * fleet.vehicles)
        yield check_share("share in the quarter", inside, vehicles, expected.in_quarter[-1])
    for ride in sorted({min(_EARLY_RIDE, fleet.rides), fleet.rides}):
        if _gaussian(fleet, min(ride, 1 / resetting if resetting else ride), 1 - resetting):
            variance = job["variance"].sel(ride=ride)
            yield check_mean(f"variance after {ride} rides", variance, expected.variance[ride])
    routed = "relocation" in job and vehicles * fleet.rides * resetting >= _LEAST_VEHICLES
    if routed and _gaussian(fleet, fleet.rides, 1):
        exact = fleet.vehicles * extrinsic_relocation(free, resetting)[-1]
        yield check_mean("kilometres of relocation", last["relocation"], exact)


def _gaussian(fleet: VehicleParameters, remembered_rides: float, share_away: float) -> bool:
    away = fleet.vehicles * fleet.replicas * share_away
    diverted = away * np.minimum(1, fleet.preference * remembered_rides)
    rare_enough = not fleet.preference or diverted >= _LEAST_RARE_VEHICLES
    return bool(fleet.replicas >= _LEAST_FLEETS and away >= _LEAST_VEHICLES and rare_enough)
