"""What `first_passage` accepts."""

import math
from typing import TYPE_CHECKING, ClassVar, Self

from pydantic import Field, model_validator

from selfreset.models.particles.engines.scopes import ENGINES, refuse_outside
from selfreset.models.particles.parts.scheme import TIME
from selfreset.models.particles.resetting import ResettingParameters
from selfreset.parameters.base import Cost, first_of
from selfreset.parameters.parts import ANY, Part
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import Count, Positive, Real, Whole

if TYPE_CHECKING:
    import xarray as xr

_SECONDS_PER_SEGMENT = {"cooperative": 70e-9, "extrinsic": 20e-9, "free": 20e-9}


class SearchParameters(ResettingParameters, Part):
    repeat: ClassVar = "run"
    result_names: ClassVar = frozenset({"passage_time", "censored", "censored_share", "resets"})
    labels: ClassVar = {
        "drift": ("drift v", "D/δ₀"),
        "time_cap": ("time cap", TIME),
        "target": ("target distance l", "δ₀"),
        "searchers": ("searchers k", "1"),
    }
    unlisted: ClassVar = dict.fromkeys(("target", "runs", "first_run", "time_cap"), ANY)
    unbounded: ClassVar = ("time_cap",)

    target: Positive = Field(description="Distance l from the start to the target, in δ₀.")
    runs: Count = Field(default=1000, description="Independent searches.")
    first_run: Whole = first_of("run")
    time_cap: Positive = Field(
        default=10.0,
        description="The longest that a search may last, in δ₀²/D. One that has not found the "
        "target by then is stopped and marked censored, and this time counts as its passage time.",
    )
    drift: Real = Field(
        default=0.0,
        description="Constant force on all particles, as a velocity in D/δ₀; positive is towards "
        "the target.",
    )
    searchers: Count = Field(
        default=1,
        description="How many of the N particles search; a run ends when the first arrives.",
    )

    @model_validator(mode="after")
    def _check_search(self) -> Self:
        refuse_outside(ENGINES["search"], self, "a search")
        self.refuse_tiny("target")
        if self.searchers > self.n:
            raise RefusedKeyError("searchers", f"must be at most n, which is {self.n}")
        return self

    @property
    def typical_time(self) -> float:
        """A rough length of one run: the lesser of the extrinsic and the free capped means."""
        pairs = self.scheme == "cooperative"
        rate = (0.0 if self.scheme == "free" else self.rho / 2) + self.extrinsic_rate
        # A cooperative cloud follows the drift as a whole, so only extrinsic resets oppose it.
        opposed = 0.0 if pairs and not self.extrinsic_rate and self.drift > 0 else self.drift / 2
        depth = self.target * (math.sqrt(opposed * opposed + rate) - opposed)
        time = math.expm1(min(depth, 700)) / rate if rate and depth else math.inf
        if rate and self.waiting in ("periodic", "gamma") and (self.waiting_shape or 2) > 1:
            # Regular resets leave no long wait in which to get far.
            left = max(0.0, self.target - self.drift / rate) * math.sqrt(rate) / 2
            time = max(time, (1 / max(math.erfc(left), 1e-300) - 1) / rate)
        if depth < 1 and self.drift >= 0:
            time = min(time, 2 * self.target * math.sqrt(self.time_cap / math.pi))
        if self.drift > 0 and not (opposed and rate):
            time = min(time, self.target / self.drift)
        soonest = min(time, self.target**2 / (4 * math.log(1 + self.searchers)))
        return min(self.time_cap, max(soonest, time / self.searchers))

    @property
    def events_per_run(self) -> float:
        """Only the searchers are simulated, unless others can move them."""
        if self.scheme == "cooperative":
            resets = self.crowding * self.total_rate * self.typical_time
            return resets + self.n / 8 + self._scanning
        own = self.crowding * self.event_rate / self.n * self.typical_time + 1
        return self.searchers * own + self._scanning

    @property
    def _segments(self) -> float:
        """The stretches between the searchers' resets, in one run."""
        return self.searchers * (1 + 2 * self.total_rate / self.n * self.typical_time)

    @property
    def _scanning(self) -> float:
        """Finding the earliest of the searchers in each stretch, as a number of events."""
        return (self._segments - self.searchers + 1) * (self.searchers - 1) / 8

    def finish(self, result: "xr.Dataset") -> "xr.Dataset":
        return result.assign_attrs(censored_share=float(result["censored"].mean()))

    def result_bytes(self) -> float:
        return 25 * self.runs

    def cost(self) -> Cost:
        cooperative = self.scheme == "cooperative"
        events = self.runs * self.events_per_run
        looped = events if cooperative else self.runs * self._scanning
        seconds = self.runs * self._segments * _SECONDS_PER_SEGMENT[self.scheme]
        seconds += looped * self.seconds_per_event()
        working = cooperative * (20 * self.n + 24 * self.group_size) + 32 * self.searchers
        return Cost(events, 25 * self.runs + working * (self.threads or 1), seconds)
