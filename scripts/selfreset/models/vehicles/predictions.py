"""What the walk's transition matrix expects of vehicles that ride independently."""

from collections.abc import Collection
from typing import Any

import xarray as xr

from selfreset.errors import InputError
from selfreset.models.vehicles.parameters import VehicleParameters
from selfreset.prediction import EXACT, Theory, blank, options_beyond, predicted, unknown
from selfreset.streets.network import AXES, Streets
from selfreset.streets.roads import open_roads, quarter_junctions, start_junction
from selfreset.theory.street_walk import extrinsic_relocation, free_walk, with_extrinsic_resets

_KNOWN = (
    "start", "vehicles", "rides", "scheme", "replicas", "steps", "reset_probability", "preference",
    "one_way", "route_resets", "trajectories",
)  # fmt: skip


def predict(job: xr.Dataset, stored: dict[str, Any], _: Collection[str]) -> Theory:
    fleet = VehicleParameters.checked(stored)
    chance = 0 if fleet.scheme == "free" else fleet.reset_probability
    values: dict[str, Any] = {"resets": chance * fleet.vehicles * fleet.rides}
    streets, reason = fleet.streets, ""
    streets = Streets.from_dataset(streets) if isinstance(streets, xr.Dataset) else streets
    if streets is not None and not isinstance(streets, Streets):
        raise InputError("streets: must be a network, such as load_streets('city.graphml') returns")
    if others := options_beyond(fleet, *_KNOWN):
        values, reason = {}, f"The walk's theory does not take {others}."
    elif fleet.scheme == "cooperative" and chance:
        reason = "A cooperative fleet has no exact result, and no mean field is solved on streets."
    elif streets is None:
        reason = "Pass the street network, as streets=."
    elif streets.checksum != job.attrs.get("streets_checksum", streets.checksum):
        raise InputError("streets: pass the network that this result was made on")
    else:
        values |= _of_the_walk(streets, fleet, chance)
    note = "From the rules of one vehicle's walk on this network."
    return {
        name: predicted(like, values[name], EXACT, note)
        if name in values
        else unknown(like, reason)
        for name, like in _variables(fleet, streets).items()
    }


def _of_the_walk(streets: Streets, fleet: VehicleParameters, chance: float) -> dict[str, Any]:
    roads = open_roads(streets, fleet.one_way)
    if fleet.preference and not quarter_junctions(streets, roads).size:
        raise InputError("preference: needs a quarter that can be reached and left")
    free = free_walk(streets, fleet)
    walk = with_extrinsic_resets(free, chance)
    return {
        "variance": walk.variance,
        "mean": walk.offset + streets.position[start_junction(streets, roads, fleet.start)],
        "quarter_share": walk.in_quarter,
        "relocation": fleet.vehicles * extrinsic_relocation(free, chance),
    }


def _variables(fleet: VehicleParameters, streets: Streets | None) -> Theory:
    ride = range(fleet.rides + 1), "rides of each vehicle", "1"
    axis = AXES, "direction on the map", "1"
    found = {
        "variance": blank("variance of the fleet", "km²", ride=ride),
        "mean": blank("centre of the fleet", "km", ride=ride, axis=axis),
        "resets": blank("resets triggered in the whole run"),
    }
    if streets is None or streets.in_quarter.any():
        found["quarter_share"] = blank("share of the fleet in the quarter", ride=ride)
    if fleet.route_resets:
        label = "distance along the streets of all resets so far"
        found["relocation"] = blank(label, "km", ride=ride)
    return found
