"""Fleets against the exact walk on their own network."""

import json
from collections.abc import Iterator

import numpy as np
import xarray as xr
from scipy.spatial import KDTree

from selfreset.models.vehicles.parameters import VehicleParameters
from selfreset.streets.network import Streets
from selfreset.theory.small_fleet import Outcomes, first_round
from selfreset.theory.street_walk import extrinsic_relocation, free_walk, with_extrinsic_resets
from selfreset.verification.check import (
    ENOUGH_TO_TELL,
    Check,
    check_agreement,
    check_counts,
    check_estimate,
    check_mean,
    check_share,
    gaussian_error,
    slope,
)

# Squared distances are skewed, the more so if few vehicles have left the start or gone far. With
# these many fleets, and vehicles of the rarest kind, their mean is Gaussian enough.
_LEAST_FLEETS = 100
_LEAST_VEHICLES = 10_000
_LEAST_RARE_VEHICLES = 2_000
_EARLY_RIDE = 10
_UNSEEN_ROUTES = 20
_PREFERENCE = "vehicles: preference for the quarter"


def checks(job: xr.Dataset, streets: xr.Dataset) -> Iterator[Check]:
    fleet = VehicleParameters.checked(json.loads(job.attrs["parameters"]))
    network = Streets.from_dataset(streets)
    resetting = 0 if fleet.scheme == "free" else fleet.reset_probability
    yield from _records(job, fleet)
    if resetting:
        triggered, rides = int(job["resets"].sum()), fleet.vehicles * fleet.replicas * fleet.rides
        slopes = {f"vehicles: {fleet.scheme} reset probability": resetting}
        yield check_share("share of rides that reset", triggered, rides, resetting, slopes)
    if fleet.scheme != "cooperative" or not resetting:
        yield from _independent_vehicles(job, fleet, network, resetting)
    elif fleet.replicas >= ENOUGH_TO_TELL and (outcomes := first_round(network, fleet)):
        yield from _small_fleet(job, fleet, network, outcomes)


def _records(job: xr.Dataset, fleet: VehicleParameters) -> Iterator[Check]:
    """What was recorded after the last ride, against where the vehicles then stand."""
    if "position" not in job or fleet.vehicles < 2:
        return
    last, points = job.sel(ride=fleet.rides), job["position"]
    found = {"variance": points.var("vehicle", ddof=1).sum("axis"), "mean": points.mean("vehicle")}
    for name, value in found.items():
        identity = f"largest gap between the recorded {name} and that of the vehicles"
        yield from check_agreement(
            identity, last[name].values, value.transpose(*last[name].dims).values
        )


def _independent_vehicles(
    job: xr.Dataset, fleet: VehicleParameters, streets: Streets, resetting: float
) -> Iterator[Check]:
    free = free_walk(streets, fleet)
    expected = with_extrinsic_resets(free, resetting)
    remembered = min(fleet.rides, 1 / resetting) if resetting else fleet.rides
    if fleet.preference:
        yield from _quarter(job, fleet, streets, resetting, expected.in_quarter)
    for ride in sorted({min(_EARLY_RIDE, fleet.rides), fleet.rides}):
        # A walk that can only end on one junction has no spread but that of its rare resets.
        spreads = free.variance[1 : ride + 1].min() > 1e-6 * free.square[1 : ride + 1].max()
        if spreads and _gaussian(fleet, min(ride, remembered), 1 - resetting):
            variance = job["variance"].sel(ride=ride)
            yield check_mean(f"variance after ride {ride}", variance, expected.variance[ride])
    if fleet.route_resets and _gaussian(fleet, remembered, fleet.rides * resetting):
        exact = fleet.vehicles * extrinsic_relocation(free, resetting)[-1]
        # On a tiny network every route may be alike, but for a kind that is too rare to be seen.
        unseen = (
            _UNSEEN_ROUTES * exact / (fleet.vehicles * fleet.replicas * fleet.rides * resetting)
        )
        kilometres = job["relocation"].sel(ride=fleet.rides)
        yield check_mean("kilometres of relocation", kilometres, exact, allowance=unseen)


def _quarter(
    job: xr.Dataset, fleet: VehicleParameters, streets: Streets, resetting: float, exact: np.ndarray
) -> Iterator[Check]:
    def in_quarter(factor: float) -> np.ndarray:
        if factor == 1:
            return exact
        changed = fleet.model_copy(update={"preference": factor * fleet.preference})
        return with_extrinsic_resets(free_walk(streets, changed), resetting).in_quarter

    shares = job["quarter_share"].transpose("replica", "ride").values
    vehicles, mean = fleet.vehicles * fleet.replicas, exact[1:].mean()
    rarest = vehicles * min(mean, 1 - mean, fleet.preference * fleet.rides)
    if fleet.replicas >= _LEAST_FLEETS and rarest >= _LEAST_RARE_VEHICLES:
        slopes = {_PREFERENCE: slope(lambda factor: in_quarter(factor)[1:].mean())}
        name = "share in the quarter, averaged over the rides"
        yield check_mean(name, shares[:, 1:].mean(axis=1), mean, slopes)
    else:
        inside = round(shares[:, -1].sum() * fleet.vehicles)
        slopes = {_PREFERENCE: slope(lambda factor: in_quarter(factor)[-1])}
        yield check_share("share in the quarter", inside, vehicles, exact[-1], slopes)


def _gaussian(fleet: VehicleParameters, remembered_rides: float, share_away: float) -> bool:
    away = fleet.vehicles * fleet.replicas * share_away
    diverted = away * np.minimum(1, fleet.preference * remembered_rides)
    rare_enough = not fleet.preference or diverted >= _LEAST_RARE_VEHICLES
    return bool(fleet.replicas >= _LEAST_FLEETS and away >= _LEAST_VEHICLES and rare_enough)


def _small_fleet(
    job: xr.Dataset, fleet: VehicleParameters, streets: Streets, outcomes: Outcomes
) -> Iterator[Check]:
    """The first round, in which it is known whom each vehicle may meet and where they land."""
    if fleet.replicas * (outcomes.chance @ outcomes.tied) > 1:  # the rules leave too much open
        return
    first, start = job.sel(ride=1), job["start_position"].values
    offset = (streets.position - start)[outcomes.junction]
    laws = {
        "variance": (first["variance"], offset.var(axis=1, ddof=1).sum(axis=1)),
        "squared shift of the centre": (
            ((first["mean"] - job["start_position"]) ** 2).sum("axis", skipna=False),
            (offset.mean(axis=1) ** 2).sum(axis=1),
        ),
    }
    if fleet.route_resets:
        laws["kilometres of relocation"] = (first["relocation"], outcomes.relocation)
    who = "a pair" if fleet.vehicles == 2 else f"{fleet.vehicles} vehicles"
    for name, (samples, values) in laws.items():
        if error := gaussian_error(values, outcomes.chance, fleet.replicas):
            identity, measured = f"{name} of {who} after ride 1", samples.values.mean()
            yield check_estimate(identity, measured, error, outcomes.chance @ values)
    if fleet.rides == 1:
        places, size = KDTree(streets.position), streets.n_junctions
        seen = places.query(job["position"].isel(vehicle=0).transpose("replica", "axis"))[1]
        place_of = places.query(streets.position)[1]  # two junctions may share one position
        chances = np.bincount(place_of[outcomes.junction[:, 0]], outcomes.chance, size)
        name = f"junction at which the first of {fleet.vehicles} vehicles ends (χ² ratio)"
        if check := check_counts(name, np.bincount(seen, minlength=size), chances):
            yield check
