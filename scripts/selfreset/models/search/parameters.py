"""What `first_passage` accepts."""

import math
from typing import ClassVar

from pydantic import Field

from selfreset.models.particles.resetting import TIME, ResettingParameters
from selfreset.parameters.base import Cost
from selfreset.parameters.values import Count, Positive

_SECONDS_PER_SEGMENT = 60e-9


class SearchParameters(ResettingParameters):
    labels: ClassVar = ResettingParameters.labels | {
        "time_cap": ("time cap", TIME),
        "target": ("target distance l", "δ₀"),
    }

    target: Positive = Field(description="Distance l from the start to the target, in δ₀.")
    runs: Count = Field(default=1000, description="Independent searches.")
    time_cap: Positive = Field(
        default=10.0,
        description="Time, in δ₀²/D, at which a search is stopped and marked censored.",
    )

    @property
    def typical_time(self) -> float:
        """A rough length of one run: the lesser of the extrinsic and the free capped means."""
        rate = 0.0 if self.scheme == "free" else self.rho / 2
        depth = self.target * math.sqrt(rate)
        if depth < 1:
            free = 2 * self.target * math.sqrt(self.time_cap / math.pi)
            return min(self.time_cap, free, math.expm1(depth) / rate if depth else math.inf)
        return min(self.time_cap, math.expm1(min(depth, 700)) / rate)

    @property
    def events_per_run(self) -> float:
        """Only the marked particle is simulated, unless others can move it."""
        if self.scheme == "cooperative":
            return self.event_rate * self.typical_time + self.n / 8
        return self.event_rate / self.n * self.typical_time + 1

    def cost(self) -> Cost:
        cooperative = self.scheme == "cooperative"
        events = self.runs * self.events_per_run
        segments = self.runs * (1 + 2 * self.event_rate / self.n * self.typical_time)
        seconds = segments * _SECONDS_PER_SEGMENT + cooperative * events * self.seconds_per_event
        return Cost(
            events, 17 * self.runs + cooperative * 16 * self.n * (self.threads or 1), seconds
        )
