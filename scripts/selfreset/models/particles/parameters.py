"""What `simulate` accepts."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from selfreset.models.particles.resetting import TIME, ResettingParameters
from selfreset.parameters.base import Cost
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import (
    Count,
    Grid,
    NonNegative,
    NonNegativeGrid,
    Positive,
    Real,
    read_list,
    read_real,
)

Noise = Literal["white", "coloured", "geometric"]

MOST_FOR_ALL_PAIRS = 10_000  # one step then takes about a second
CONTRACTION_PAIRS = 16_384


def _read_points(value: Any) -> list[list[float]]:
    return [[read_real(part) for part in read_list(point)] for point in read_list(value)]


Points = Annotated[list[list[float]], BeforeValidator(_read_points)]


class ParticleParameters(ResettingParameters):
    labels: ClassVar = ResettingParameters.labels | {
        "dim": ("dimensions d", "1"),
        "times": ("time", TIME),
        "time_step": ("time step", TIME),
        "correlation_time": ("correlation time τ", TIME),
        "drift": ("drift v", "D/δ₀"),
        "trap": ("trap stiffness k", "D/δ₀²"),
        "volatility": ("volatility σ", "√D/δ₀"),
    }

    times: NonNegativeGrid = Field(description="Times at which to measure, in δ₀²/D.")
    replicas: Count = Field(default=1, description="Independent ensembles.")
    dim: Count = Field(default=1, le=3, description="Dimensions of space: 1, 2 or 3.")
    drift: Real = Field(
        default=0.0, description="Constant force along the first axis, as a velocity in D/δ₀."
    )
    trap: NonNegative = Field(
        default=0.0, description="Stiffness k of the harmonic force −kχ, in D/δ₀²."
    )
    noise: Noise = Field(
        default="white",
        description="white: dχ = √2 dW; coloured: an Ornstein–Uhlenbeck velocity of variance 1/τ, "
        "which resets leave alone; geometric: dχ = σχ dW (Itô), whose origin is 1.",
    )
    correlation_time: NonNegative | None = Field(
        default=None, description="τ of coloured noise, in δ₀²/D; 0 is the white limit."
    )
    volatility: NonNegative | None = Field(
        default=None, description="σ of geometric noise, in √D/δ₀."
    )
    start: Points | None = Field(
        default=None,
        description="Starting points, in δ₀; the origin by default. Give one for each particle, or "
        "a few that share the particles equally: [-5, 5] or [[-5, 0], [5, 0]] is two clouds.",
    )
    engine: Literal["tuned", "plain", "all-pairs"] = Field(
        default="tuned",
        description="tuned and plain sample the process exactly; all-pairs is the paper's "
        "time-stepping method.",
    )
    time_step: Positive | None = Field(
        default=None,
        description="Longest step of all-pairs, in δ₀²/D; by default 0.02 over the fastest rate.",
    )
    keep_positions: bool = Field(default=True, description="Keep the positions at the last time.")
    trajectories: bool = Field(
        default=False,
        description="Keep all positions at all times, and every reset. For small runs in one "
        "dimension; it selects the plain engine.",
    )
    histogram_edges: Grid | None = Field(
        default=None, description="Bin edges for a histogram of the first coordinate, in δ₀."
    )
    tail_edges: NonNegativeGrid | None = Field(
        default=None, description="Distances from the mean beyond which to count particles, in δ₀."
    )

    @model_validator(mode="before")
    @classmethod
    def _fill_in_what_follows(cls, given: Any) -> Any:
        if isinstance(given, Mapping) and str(given.get("scheme")) == "free":
            return {"rho": 0, **given}
        return given

    @model_validator(mode="after")
    def _refuse_contradictions(self) -> Self:
        for key, noise in (("correlation_time", "coloured"), ("volatility", "geometric")):
            hint = "; a correlation_time of 0 is white noise" * (noise == "coloured")
            if self.noise == noise and getattr(self, key) is None:
                raise RefusedKeyError(key, f"is required for {noise} noise{hint}")
            if self.noise != noise and getattr(self, key) is not None:
                raise RefusedKeyError(key, f"needs noise: {noise}, and noise is {self.noise}{hint}")
        if self.noise == "geometric" and self.drift:
            raise RefusedKeyError("drift", "cannot be sampled exactly with geometric noise")
        if self.time_step and self.engine != "all-pairs":
            raise RefusedKeyError("time_step", "needs engine: all-pairs; the others have no step")
        if self.engine == "all-pairs" and self.n > MOST_FOR_ALL_PAIRS:
            raise RefusedKeyError("n", f"must be at most {MOST_FOR_ALL_PAIRS} for all-pairs")
        if self.time_step and self.time_step * self.fastest_rate > 1:
            longest = 1 / self.fastest_rate
            raise RefusedKeyError("time_step", f"must be well below {longest:.3g} at these rates")
        if self.trajectories and (self.dim > 1 or self.engine == "all-pairs"):
            raise RefusedKeyError("trajectories", "need dim: 1 and an exact engine")
        if self.histogram_edges and len(self.histogram_edges) < 2:
            raise RefusedKeyError("histogram_edges", "must hold at least two edges")
        if self.start and any(len(point) != self.dim for point in self.start):
            example = [[0] * self.dim, [1] * self.dim]
            raise RefusedKeyError("start", f"must be points of dim {self.dim}, such as {example}")
        if self.start and self.n % len(self.start):
            problem = f"has {len(self.start)} points, which cannot share {self.n} particles equally"
            raise RefusedKeyError("start", problem)
        return self

    @property
    def method(self) -> str:
        """The engine that runs: only the plain one logs resets."""
        return "plain" if self.trajectories else self.engine

    @property
    def fastest_rate(self) -> float:
        memory = 1 / self.correlation_time if self.correlation_time else 0.0
        resets = 0.0 if self.scheme == "free" else self.rho
        return max(resets, 2 * self.trap, 2 * memory, 2 * (self.volatility or 0) ** 2)

    @property
    def step(self) -> float:
        """Of the all-pairs method. The default biases the variance by about half a percent."""
        return self.time_step or 0.02 / max(self.fastest_rate, 1.0)

    @property
    def work_rate(self) -> float:
        """Events, or pairs visited, that the engine goes through per unit time."""
        if self.method == "all-pairs":
            return self.n * ((self.n + 1) / 2 if self.scheme == "cooperative" else 1) / self.step
        skips_resets = self.method == "tuned" and self.scheme == "extrinsic"
        return 0.0 if skips_resets else self.event_rate

    def cost(self) -> Cost:
        events = self.replicas * self.work_rate * self.times[-1]
        outputs = self.replicas * len(self.times)
        counts = len(self.histogram_edges or ()) + len(self.tail_edges or ())

        # A thread holds one ensemble and its snapshot, for which a kept position can stand in.
        working = self.n * (self.dim * (2 if self.correlation_time else 1) + 1)
        working += self.n * self.dim * (not self.keep_positions)
        numbers: float = working * min(self.threads or 1, self.replicas)
        numbers += self.replicas * self.n * self.dim * self.keep_positions
        numbers += outputs * (4 + self.dim + counts + self.n * self.trajectories)
        numbers += 32 * events * self.trajectories

        motion = 6 if self.correlation_time else 3 if self.trap or self.volatility else 1
        slowdown = motion + 0.9 * (self.dim - 1)
        exact = {"tuned": self.seconds_per_event * slowdown, "plain": 100e-9 + 20e-9 * slowdown}
        per_event = exact.get(self.method, 22e-9)
        per_particle = 7e-9 * slowdown * (3 if self.scheme == "extrinsic" else 1)
        per_particle += 5e-9 * bool(self.histogram_edges) + 25e-9 * bool(self.tail_edges)
        per_output = self.n * per_particle + min(self.n, CONTRACTION_PAIRS) * 25e-9 + 1e-7
        seconds = events * per_event + outputs * per_output
        return Cost(events + outputs * self.n, 8 * numbers, seconds)
