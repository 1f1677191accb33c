"""What `simulate` accepts."""

from collections.abc import Callable, Mapping
from importlib import import_module
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, PlainSerializer, model_validator
from pydantic.json_schema import SkipJsonSchema

from selfreset.models.particles.parts.force_step import Landscape, default_step
from selfreset.models.particles.resetting import (
    TIME,
    ResettingParameters,
    refuse_stored_function,
    store_function,
)
from selfreset.parameters.base import Cost, first_of
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import (
    Count,
    Grid,
    NonNegative,
    NonNegativeGrid,
    Positive,
    Real,
    Whole,
    read_list,
    read_real,
)

if TYPE_CHECKING:
    import xarray as xr

Noise = Literal["white", "coloured", "geometric"]

MOST_FOR_ALL_PAIRS = 10_000  # one step then takes about a second
CONTRACTION_PAIRS = 16_384


def _read_points(value: Any) -> list[list[float]]:
    return [[read_real(part) for part in read_list(point)] for point in read_list(value)]


def _read_force(value: Any) -> Any:
    refuse_stored_function("force", value)
    if hasattr(value, "convert") and hasattr(value, "basis"):  # a series of numpy.polynomial
        value = value.convert(kind=import_module("numpy.polynomial").Polynomial).coef
    if isinstance(value, Mapping):
        raise ValueError("must be a list of coefficients, lowest power first")
    return value if callable(value) else [read_real(part) for part in read_list(value)]


Points = Annotated[list[list[float]], BeforeValidator(_read_points)]
Force = Annotated[
    list[float] | SkipJsonSchema[Callable[[float], float]],
    BeforeValidator(_read_force),
    PlainSerializer(store_function),
]


class ParticleParameters(ResettingParameters):
    repeat: ClassVar = "replica"
    labels: ClassVar = ResettingParameters.labels | {
        "dim": ("dimensions d", "1"),
        "times": ("time", TIME),
        "time_step": ("time step", TIME),
        "correlation_time": ("correlation time τ", TIME),
        "force": ("force", "D/δ₀"),
        "trap": ("trap stiffness k", "D/δ₀²"),
        "volatility": ("volatility σ", "√D/δ₀"),
    }

    times: NonNegativeGrid = Field(description="Times at which to measure, in δ₀²/D.")
    replicas: Count = Field(
        default=1, description="Independent repeats of the simulation; two or more give error bars."
    )
    first_replica: Whole = first_of("replica")
    dim: Count = Field(default=1, le=3, description="Dimensions of space: 1, 2 or 3.")
    drift: Real = Field(
        default=0.0, description="Constant force along the first axis, as a velocity in D/δ₀."
    )
    trap: NonNegative = Field(
        default=0.0, description="Stiffness k of the harmonic force −kχ, in D/δ₀²."
    )
    force: Force | None = Field(
        default=None,
        description="A further force on a line, as a velocity in D/δ₀: the coefficients of a "
        "polynomial, lowest power first, so [0, 2, 0, -1] is 2χ − χ³. From Python also a function "
        "of the position. It acts in steps of time_step.",
    )
    noise: Noise = Field(
        default="white",
        description="white: dχ = √2 dW; coloured: an Ornstein–Uhlenbeck velocity of variance 1/τ, "
        "which resets leave alone; geometric: dχ = σχ dW (Itô), with the origin at 1.",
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
        "a few that share the particles equally: [-5, 5] or [[-5, 0], [5, 0]] is two clouds. As "
        "a flag, the latter is -5,0 5,0.",
    )
    engine: Literal["tuned", "plain", "all-pairs"] = Field(
        default="tuned",
        description="tuned and plain sample the process exactly; all-pairs is the paper's "
        "time-stepping method.",
    )
    time_step: Positive | None = Field(
        default=None,
        description="Longest step of a force or of all-pairs, in δ₀²/D. By default a force's step "
        "biases the variance by under 0.3 %, and that of all-pairs is 0.02 divided by the fastest "
        "rate.",
    )
    keep_positions: bool = Field(
        default=True,
        description="Keep the positions at the last time, and the velocities of coloured noise. "
        "A run needs them to be extended.",
    )
    snapshots: bool = Field(default=False, description="Keep the positions at every output time.")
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
        if callable(self.rule) and self.dim > 1:
            raise RefusedKeyError("rule", "a function needs dim: 1; the named rules take any dim")
        if self.force is not None and self.dim > 1:
            raise RefusedKeyError("force", "needs dim: 1; drift and trap take any dim")
        if self.force is not None and self.noise == "geometric":
            raise RefusedKeyError("force", "needs white or coloured noise, and noise is geometric")
        if self.time_step and not self.stepped:
            problem = "needs engine: all-pairs or a force; nothing else has a step"
            raise RefusedKeyError("time_step", problem)
        if self.engine == "all-pairs" and self.n > MOST_FOR_ALL_PAIRS:
            raise RefusedKeyError("n", f"must be at most {MOST_FOR_ALL_PAIRS} for all-pairs")
        if self.engine == "all-pairs" and (self.time_step or 0) * self.fastest_rate > 1:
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
        resets = 0.0 if self.scheme == "free" else self.rho + 2 * self.extrinsic_rate
        return max(resets, 2 * self.trap, 2 * memory, 2 * (self.volatility or 0) ** 2)

    @property
    def stepped(self) -> bool:
        return self.engine == "all-pairs" or self.force is not None

    @property
    def step(self) -> float:
        """The longest. The default of all-pairs biases the variance by about half a percent."""
        if self.time_step:
            return self.time_step
        euler = 0.02 / max(self.fastest_rate, 1.0)
        if self.force is None:
            return euler
        split = default_step(self._landscape(self.force))
        return min(euler, split / 10) if self.engine == "all-pairs" else split

    def _landscape(self, force: list[float] | Callable[[float], float]) -> Landscape:
        pairs = self.rho * self.kernel_bound / 2 if self.scheme == "cooperative" else 0.0
        homing = self.rho / 2 if self.scheme == "extrinsic" else self.extrinsic_rate
        points = sorted({point[0] for point in self.start or [[0.0]]})
        starts = {*points[:: 1 + len(points) // 8], points[-1], *([0.0] if homing else [])}
        return Landscape(
            force if callable(force) else tuple(force),
            self.drift,
            self.trap,
            tuple(starts),
            duration=self.times[-1],
            diffusion=1 + pairs * self.partition_noise**2,
            relaxation=pairs + homing + (1 / self.correlation_time if self.correlation_time else 0),
            # The trap is split from the force as well, and pulls towards the origin as resets do.
            homing=homing + self.trap,
        )

    @property
    def reset_rate(self) -> float:
        """Resets, or pairs visited, that the engine goes through per unit time."""
        if self.method == "all-pairs":
            return self.n * ((self.n + 1) / 2 if self.scheme == "cooperative" else 1) / self.step
        skips_resets = self.method == "tuned" and self.scheme == "extrinsic"
        return 0.0 if skips_resets else self.total_rate

    @property
    def push_rate(self) -> float:
        """Steps of single particles under the force, per unit time."""
        return 0.0 if self.force is None else self.n / self.step

    @property
    def work_rate(self) -> float:
        return self.reset_rate + self.push_rate

    def finish(self, result: "xr.Dataset") -> "xr.Dataset":
        if not self.trajectories:
            return result
        longest = int(result["reset_time"].count("reset").max())  # the others are padded to it
        return result.isel(reset=slice(longest))

    def result_bytes(self) -> float:
        counts = len(self.histogram_edges or ()) + len(self.tail_edges or ())
        particles = self.n * (self.dim * self.snapshots + self.trajectories)
        numbers: float = len(self.times) * (4 + self.dim + counts + particles)
        numbers += self.n * self.dim * (2 if self.correlation_time else 1) * self.keep_positions
        numbers += 8 * self.reset_rate * self.times[-1] * self.trajectories
        return 8 * self.replicas * (1 + numbers)

    def cost(self) -> Cost:
        events = self.replicas * self.reset_rate * self.times[-1]
        pushes = self.replicas * self.push_rate * self.times[-1]
        outputs = self.replicas * len(self.times)
        counts = len(self.histogram_edges or ()) + len(self.tail_edges or ())

        # A thread holds one ensemble and its snapshot, for which a kept position can stand in.
        state = self.n * self.dim * (2 if self.correlation_time else 1)
        working = state + self.n
        working += self.n * self.dim * (not self.keep_positions)
        numbers: float = working * min(self.threads or 1, self.replicas)
        numbers += self.replicas * state * self.keep_positions
        numbers += outputs * self.n * self.dim * self.snapshots
        numbers += outputs * (4 + self.dim + counts + self.n * self.trajectories)
        numbers += 36 * events * self.trajectories

        seconds = events * self._seconds_per_event() + outputs * self._seconds_per_output()
        seconds += pushes * self._seconds_per_push()
        return Cost(events + pushes + outputs * self.n, 8 * numbers, seconds)

    def _seconds_per_event(self) -> float:
        if self.method == "all-pairs":
            return 22e-9
        if self.method == "plain":
            return 80e-9 + 2.7 * self._seconds_per_move()
        if self.correlation_time:
            return (
                self.seconds_per_event + 13e-9 * self.dim + 6e-9 * (self.dim - 1 + bool(self.trap))
            )
        return (
            self.seconds_per_event
            + 6e-9 * (self.dim - 1)
            + 3e-9 * bool(self.trap or self.volatility)
        )

    def _seconds_per_move(self) -> float:
        """Of bringing one particle up to date outside the tuned event loop."""
        on_a_line = (
            38e-9 if self.correlation_time else 16e-9 if self.trap or self.volatility else 4e-9
        )
        return on_a_line + 6e-9 * (self.dim - 1) + 9e-9 * (self.scheme == "extrinsic")

    def _seconds_per_push(self) -> float:
        per_step = 90e-9 if self.scheme == "cooperative" else 30e-9
        slower = 6e-9 * callable(self.force) + 30e-9 * (self.method == "plain")
        return self._seconds_per_move() + per_step / self.n + slower

    def _seconds_per_output(self) -> float:
        per_particle = self._seconds_per_move() + 2e-9 * self.dim
        per_particle += 3e-9 * bool(self.histogram_edges) + 10e-9 * bool(self.tail_edges)
        per_pair = 8e-9 if self.kernel == "algebraic" and self.alpha in (0, 2) else 28e-9
        pairs = min(self.n, CONTRACTION_PAIRS) * (self.scheme == "cooperative")
        return self.n * per_particle + pairs * per_pair + 2e-7
