"""What the walk's transition matrix expects of vehicles that ride independently."""

from collections.abc import Collection
from typing import Any

import xarray as xr

from selfreset.errors import InputError
from selfreset.models.vehicles.parameters import VehicleParameters
from selfreset.prediction import EXACT, predicted, unknown
from selfreset.streets.network import Streets
from selfreset.theory.street_walk import extrinsic_relocation, free_walk, with_extrinsic_resets


def predict(job: xr.Dataset, given: dict[str, Any], _: Collection[str]) -> dict[str, xr.DataArray]:
    fleet = VehicleParameters.checked(given)
    chance = 0 if fleet.scheme == "free" else fleet.reset_probability
    values: dict[str, Any] = {"resets": chance * fleet.vehicles * fleet.rides}
    reason = "A cooperative fleet has no exact result, and no mean field is solved on streets."
    if fleet.scheme != "cooperative" or not chance:
        streets = fleet.streets
        streets = Streets.from_dataset(streets) if isinstance(streets, xr.Dataset) else streets
        if streets is None:
            reason = "Pass the network that the result was made on, as streets=."
        elif getattr(streets, "checksum", None) != job.attrs["streets_checksum"]:
            raise InputError("streets: pass the network that this result was made on")
        else:
            free = free_walk(streets, fleet)
            walk = with_extrinsic_resets(free, chance)
            values |= {
                "variance": walk.variance,
                "mean": walk.offset + job["start_position"].values,
                "quarter_share": walk.in_quarter,
                "relocation": fleet.vehicles * extrinsic_relocation(free, chance),
            }
            values |= {name: values[name][job["ride"]] for name in values if name != "resets"}
    note = "From the rules of one vehicle's walk on this network."
    return {
        name: predicted(job[name], values[name], EXACT, note)
        if name in values
        else unknown(job[name], reason)
        for name in ("variance", "mean", "quarter_share", "relocation", "resets")
        if name in job
    }
