"""The arguments of a fleet that serves trips."""

from collections.abc import Mapping
from os import PathLike, fspath
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, InstanceOf, PlainSerializer, model_validator
from pydantic.json_schema import SkipJsonSchema

from selfreset.models.trips.columns import read_columns
from selfreset.models.trips.demand import Trips
from selfreset.parameters.base import Cost, Parameters, first_of
from selfreset.parameters.city import Location
from selfreset.parameters.strict import RefusedKeyError, StrictModel
from selfreset.parameters.values import Count, Probability, Whole, read_real, read_whole

if TYPE_CHECKING:
    import xarray as xr

WINDOWS = 100
SCHEMES = {
    "rebalance": "rebalancing",
    "cooperative": "resetting in pairs",
    "extrinsic": "returning to the depot",
    "free": "no moves",
}
STATION_METRES = 5
TABLE = "DataFrame "  # with the checksum, it stands for trips that came from no file
SETTLED_SHARE = 0.003  # a drift of the share served that is too small to matter
_TYPICAL_PLACES, _TYPICAL_TRIPS = 1000, 100_000  # an estimate is made without opening the file
_SECONDS_PER_REQUEST, _SECONDS_PER_RESET, _SECONDS_TO_READ = 8e-9, 60e-9, 0.3


def _read_source(value: Any) -> Any:
    if not isinstance(value, str | PathLike | Trips) or value == "":
        raise ValueError("must be the path of a CSV file, or what load_trips returns")
    return fspath(value) if isinstance(value, PathLike) else value


def _stored_source(value: str | Trips) -> str:
    return value if isinstance(value, str) else value.path or TABLE + value.timed_checksum


def _read_cell(value: Any) -> float:
    side = read_real(value)
    metres = side if side >= STATION_METRES else 1000 * side
    if not STATION_METRES <= metres <= 1e5:
        raise ValueError(f"must be from {STATION_METRES} to 100,000 metres")
    return metres


class TripFile(StrictModel):
    columns: Annotated[list[str], BeforeValidator(read_columns)] | None = Field(
        default=None,
        description="Columns whose names are unusual: those of start_lat, start_lon, end_lat and "
        "end_lon in turn, or only some, as in start_lat=NAME. Further keys are duration and, with "
        "start_ or end_, time, date, station, name and point.",
    )
    cell: Annotated[float, BeforeValidator(_read_cell)] | None = Field(
        default=None,
        description="For a fleet without stations: the side of a square that counts as one place, "
        f"in metres. A value below {STATION_METRES} is in km.",
    )
    stations: Annotated[str, BeforeValidator(_read_source)] | None = Field(
        default=None,
        description="A CSV file of the stations' ids and coordinates, if the trips hold only ids.",
    )
    date_order: Literal["day-first", "month-first"] | None = Field(
        default=None, description="day-first or month-first, for dates that do not show which."
    )


Source = Annotated[
    str | SkipJsonSchema[InstanceOf[Trips]],
    BeforeValidator(_read_source),
    PlainSerializer(_stored_source),
]


class TripParameters(TripFile, Parameters):
    repeat: ClassVar = "replica"
    input_files: ClassVar = ("trips", "stations")
    labels: ClassVar = {"cell": ("side of a cell", "m")}

    trips: Source | None = Field(
        default=None,
        description="A CSV file of trips, which may be in an archive; from Python also what "
        "`load_trips` returns. With none, the trips are generated.",
    )
    generated_trips: Count = Field(
        default=20_000, ge=20, le=10**6, description="Trips to generate, if no file is named."
    )
    order: Literal["random", "recorded", "both"] = Field(
        default="random",
        description="Requests are trips drawn at random (random), or each trip once at its start "
        "time (recorded). With both, a random run also gets the totals of a replay.",
    )
    vehicles: Count = Field(default=100, le=10**9, description="Vehicles in a fleet.")
    requests: Annotated[int, Field(ge=WINDOWS), BeforeValidator(read_whole)] = Field(
        default=1_000_000, description="Requests for a ride, in the random order."
    )
    scheme: Literal["cooperative", "extrinsic", "rebalance", "free"] = Field(
        default="cooperative",
        description="A reset moves a pair to the place nearest its midpoint (cooperative), moves "
        "one vehicle to the depot (extrinsic), moves one from the fullest place to the busiest "
        "empty one (rebalance), or never happens (free).",
    )
    reset_probability: Probability = Field(
        default=0.1, description="Chance that a vehicle triggers a reset after a ride."
    )
    depot: Location | None = Field(
        default=None,
        description="(latitude, longitude) near the depot; the place with most departures if "
        "absent.",
    )
    replicas: Count = Field(default=1, description="Independent fleets.")
    first_replica: Whole = first_of("replica")

    @model_validator(mode="before")
    @classmethod
    def _note_how_the_trips_were_loaded(cls, given: Any) -> Any:
        if isinstance(given, Mapping) and isinstance(trips := given.get("trips"), Trips):
            return {key: getattr(trips, key) for key in TripFile.model_fields} | dict(given)
        return given

    @model_validator(mode="after")
    def _refuse_contradictions(self) -> Self:
        for key in TripFile.model_fields if isinstance(self.trips, Trips) else ():
            if getattr(self, key) != getattr(self.trips, key):
                raise RefusedKeyError(key, "cannot change loaded trips; give it to load_trips")
        if self.scheme == "cooperative" and self.resetting and self.vehicles < 2:
            raise RefusedKeyError("vehicles", "must be at least 2 for resets in pairs")
        return self

    @property
    def resetting(self) -> float:
        return 0.0 if self.scheme == "free" else self.reset_probability

    def ignored(self) -> dict[str, str]:
        unused = {
            "requests": (self.order == "recorded", "a replay requests each trip once"),
            "reset_probability": (self.scheme == "free", "a free fleet is never reset"),
            "depot": (self.scheme != "extrinsic", "only the scheme extrinsic has one"),
            "generated_trips": (bool(self.trips), "trips are given"),
        }
        for key in ("columns", "stations", "date_order"):
            unused[key] = not self.trips, "no file of trips is named"
        changed = self.model_dump(exclude_defaults=True)
        return {key: why for key, (applies, why) in unused.items() if applies and key in changed}

    def cost(self) -> Cost:
        places, trips = _TYPICAL_PLACES, _TYPICAL_TRIPS if self.trips else self.generated_trips
        if isinstance(self.trips, Trips):
            places, trips = self.trips.n_places, self.trips.n_trips
        each = {"random": self.requests, "recorded": trips, "both": self.requests + trips}
        requests = self.replicas * each[self.order]
        seconds = requests * (_SECONDS_PER_REQUEST + self.resetting * _SECONDS_PER_RESET)
        numbers = self.replicas * (6 * WINDOWS + 8 * places)
        return Cost(requests, 8 * numbers, seconds + _SECONDS_TO_READ)

    def finish(self, result: "xr.Dataset") -> "xr.Dataset":
        """A fleet has not settled if its second and last quarters differ beyond their scatter."""
        served, quarter = result["served"].transpose("replica", "window").values, WINDOWS // 4
        changes = served[:, -quarter:] - served[:, quarter : 2 * quarter]
        samples = changes.mean(axis=1) if len(changes) > 2 else changes.ravel()
        error = samples.std(ddof=1) / len(samples) ** 0.5
        settled = abs(samples.mean()) <= max(SETTLED_SHARE, 3 * error)
        label = {"long_name": "whether the share served has stopped drifting", "units": "1"}
        return result.assign(settled=((), int(settled), label))
