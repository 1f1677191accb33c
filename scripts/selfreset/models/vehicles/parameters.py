"""The arguments of a fleet of shared vehicles."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Field

from selfreset.parameters.base import Cost, Parameters, first_of
from selfreset.parameters.city import Location
from selfreset.parameters.values import Count, Probability, Whole, read_whole

_SECONDS_PER_STEP = 2e-9
_SECONDS_PER_ROUTE = 4e-6

FleetSize = Annotated[int, Field(ge=2), BeforeValidator(read_whole)]
# Ctrl-C takes effect between rounds, so one round must stay short.
RideLength = Annotated[int, Field(ge=1, le=100_000), BeforeValidator(read_whole)]


class VehicleParameters(Parameters):
    repeat: ClassVar = "replica"

    streets: Any = Field(
        default=None, exclude=True, description="The street network, from `load_streets`."
    )
    start: Location | None = Field(
        default=None,
        description="(latitude, longitude) where all start; the network's centre if absent.",
    )
    vehicles: FleetSize = Field(default=100, description="Vehicles in a fleet.")
    rides: Count = Field(default=100, description="Rounds, in each of which every vehicle rides.")
    scheme: Literal["cooperative", "extrinsic", "free"] = Field(
        default="cooperative",
        description="A reset moves a pair to its midpoint (cooperative), moves one vehicle to the "
        "start (extrinsic), or never happens (free).",
    )
    replicas: Count = Field(default=1, description="Independent fleets.")
    first_replica: Whole = first_of("replica")
    steps: RideLength = Field(default=10, description="Streets in one ride.")
    reset_probability: Probability = Field(
        default=0.1, description="Chance that a vehicle triggers a reset after a round."
    )
    preference: Probability = Field(
        default=0.0,
        description="Chance that a ride ends at a random junction of the quarter, a district "
        "that riders favour. The quarter is named when the streets are loaded.",
    )
    one_way: bool = Field(
        default=False,
        description="Whether vehicles obey one-way streets. They then keep to the largest part of "
        "the city in which every junction can be reached from every other.",
    )
    route_resets: bool = Field(
        default=False,
        description="Whether to measure each reset's shortest route along the streets (slower).",
    )
    trajectories: bool = Field(
        default=False, description="Whether to keep the first fleet's positions after every ride."
    )

    def ignored(self) -> dict[str, str]:
        if self.scheme != "free":
            return {}
        given = self.model_dump(
            include={"reset_probability", "route_resets"}, exclude_defaults=True
        )
        return dict.fromkeys(given, "a free fleet is never reset")

    def cost(self) -> Cost:
        rides = self.replicas * self.rides * self.vehicles
        routes = 2 * rides * self.reset_probability * (self.route_resets and self.scheme != "free")
        kept = self.replicas * (6 * (self.rides + 1) + 4 * self.vehicles)
        kept += self.trajectories * 3 * (self.rides + 1) * self.vehicles
        return Cost(
            events=rides * self.steps,
            bytes=8 * (kept + 8 * self.vehicles),
            seconds=rides * self.steps * _SECONDS_PER_STEP + routes * _SECONDS_PER_ROUTE,
        )
