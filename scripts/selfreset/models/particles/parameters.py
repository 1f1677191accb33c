"""What `simulate` accepts: the parts of the process, how to run it, and what to record."""

from typing import TYPE_CHECKING, ClassVar, Literal, Self

from pydantic import Field, model_validator

from selfreset.models.particles.checksum import with_checksum
from selfreset.models.particles.engines.scopes import (
    CLOUD_IN_PAIRS,
    ENGINES,
    FORCES,
    refuse_outside,
)
from selfreset.models.particles.parts.diffusion import Diffusion
from selfreset.models.particles.parts.force_step import default_step
from selfreset.models.particles.parts.observables import Observables
from selfreset.models.particles.parts.scheme import TIME
from selfreset.models.particles.parts.space import Space
from selfreset.models.particles.resetting import ResettingParameters
from selfreset.parameters.base import Cost, first_of
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import Count, Grid, NonNegativeGrid, Positive, Whole

if TYPE_CHECKING:
    import xarray as xr

MOST_FOR_ALL_PAIRS = 10_000  # one step then takes about a second
CONTRACTION_PAIRS = 16_384
_MOST_LENGTHS = 1e10  # a free path across so many still ends within 10⁻⁶ of the right place
_RESULT_NAMES = """time particle axis variance mean skewness kurtosis contraction coherence position
velocity snapshot histogram bin bin_width tail distance trajectory reset partner reset_time
reset_position reset_particle reset_origin reset_destination next_tick mean_square stepping"""


class ParticleParameters(Space, Diffusion, ResettingParameters):
    repeat: ClassVar = "replica"
    result_names: ClassVar = frozenset(_RESULT_NAMES.split())
    labels: ClassVar = {"times": ("time", TIME), "time_step": ("time step", TIME)}

    times: NonNegativeGrid = Field(description="Times at which to measure, in δ₀²/D.")
    replicas: Count = Field(
        default=1, description="Independent repeats of the simulation; two or more give error bars."
    )
    first_replica: Whole = first_of("replica")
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
    observe: Observables = Field(
        default=None,
        description="Further quantities to measure at each time: minimum, maximum, first_gap, "
        "radius (which holds the share `quantile` of the particles, 0.5 by default), or your own "
        "NumPy functions of the positions, as module:function. They do not change the sample.",
    )

    @model_validator(mode="after")
    def _check_engine_and_records(self) -> Self:
        refuse_outside(ENGINES[self.method], self, f"the {self.method} engine")
        if self.force is not None:
            refuse_outside(FORCES, self, "a force")
        self.refuse_tiny("time_step")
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
        if self.trajectories and self.group_size > 2:
            raise RefusedKeyError("trajectories", "log pairs, and no larger group; use snapshots")
        if self.tail_edges and not self.reports_moments:
            problem = "count from the cloud's mean, so they need n above 1 and no space: ring"
            raise RefusedKeyError("tail_edges", problem)
        if self.space == "ring" and any(each.name == "radius" for each in self.observe or ()):
            raise RefusedKeyError("observe", "radius is about the mean, which space: ring lacks")
        if self.length and self._free_path > _MOST_LENGTHS * self.length:
            problem = f"is lost in rounding beside the {self._free_path:.2g} δ₀ that particles move"
            raise RefusedKeyError("length", problem)
        if self.histogram_edges and len(self.histogram_edges) < 2:
            raise RefusedKeyError("histogram_edges", "must hold at least two edges")
        return self

    @property
    def method(self) -> str:
        """The engine that runs. The plain one logs resets, and takes what has no fast path."""
        if self.engine == "tuned" and (self.trajectories or not ENGINES["tuned"].covers(self)):
            return "plain"
        return self.engine

    @property
    def _free_path(self) -> float:
        spread = (2 * max(self.diffusion) * self.times[-1]) ** 0.5
        return float(spread + abs(self.drift) * self.times[-1] + self.partition_noise)

    @property
    def clock_count(self) -> int:
        return (1 if self.has_shared_clock else self.n) if self.has_clocks else 0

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
        split = default_step(self.landscape(self.force, self.times[-1]))
        return min(euler, split / 10) if self.engine == "all-pairs" else split

    @property
    def reset_rate(self) -> float:
        """Resets, or pairs visited, that the engine goes through per unit time."""
        if self.method == "all-pairs":
            return self.n * ((self.n + 1) / 2 if self.scheme == "cooperative" else 1) / self.step
        if self.method == "tuned" and self.scheme == "extrinsic":  # it only winds the clocks on
            return self.crowding * self.clock_count / self.mean_wait
        return self.crowding * self.total_rate

    @property
    def push_rate(self) -> float:
        """Steps of single particles under the force, per unit time."""
        return 0.0 if self.force is None else self.n / self.step

    @property
    def work_rate(self) -> float:
        return self.reset_rate + self.push_rate

    def finish(self, result: "xr.Dataset") -> "xr.Dataset":
        result = with_checksum(result)
        if not self.trajectories:
            return result
        longest = int(result["reset_time"].count("reset").max())  # the others are padded to it
        return result.isel(reset=slice(longest))

    def result_bytes(self) -> float:
        counts = len(self.histogram_edges or ()) + len(self.tail_edges or ())
        particles = self.n * (self.dim * self.snapshots + self.trajectories)
        numbers: float = len(self.times) * (4 + self.dim + counts + particles)
        numbers += self.n * self.dim * (2 if self.correlation_time else 1) * self.keep_positions
        numbers += self.clock_count * self.clock_has_a_state * self.keep_positions
        numbers += 8 * self.reset_rate * self.times[-1] * self.trajectories
        return 8 * self.replicas * (1 + numbers)

    def cost(self) -> Cost:
        events = self.replicas * self.reset_rate * self.times[-1]
        pushes = self.replicas * self.push_rate * self.times[-1]
        outputs = self.replicas * len(self.times)
        counts = len(self.histogram_edges or ()) + len(self.tail_edges or ())

        # A thread holds one ensemble and its snapshot, for which a kept position can stand in.
        state = self.n * self.dim * (2 if self.correlation_time else 1)
        state += self.clock_count
        working = state + self.n + self.group_size * (1 + 2 * self.dim)
        working += self.n * (self.method == "plain" or not CLOUD_IN_PAIRS.covers(self))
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
            return 80e-9 + 2.7 * self.seconds_per_move()
        return self.seconds_per_event()

    def _seconds_per_push(self) -> float:
        per_step = 90e-9 if self.scheme == "cooperative" else 30e-9
        slower = 6e-9 * callable(self.force) + 30e-9 * (self.method == "plain")
        return self.seconds_per_move() + per_step / self.n + slower

    def _seconds_per_output(self) -> float:
        per_particle = self.seconds_per_move() + 2e-9 * self.dim
        per_particle += 3e-9 * bool(self.histogram_edges) + 10e-9 * bool(self.tail_edges)
        per_pair = 8e-9 if self.kernel == "algebraic" and self.alpha in (0, 2) else 28e-9
        pairs = min(self.n, CONTRACTION_PAIRS) * (self.scheme == "cooperative")
        own = len(self.observe or ()) * (1e-5 + 5e-9 * self.n * self.dim)
        return self.n * per_particle + pairs * per_pair + own + 2e-7
