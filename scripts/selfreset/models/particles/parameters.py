"""What `simulate` accepts: the parts of the process, how to run it, and what to record."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, ClassVar

from pydantic import Field

from selfreset.models.particles import fast
from selfreset.models.particles.checksum import with_checksum
from selfreset.models.particles.parts.observables import Observables
from selfreset.models.particles.parts.scheme import TIME
from selfreset.models.particles.resetting import RESERVED, ResettingParameters
from selfreset.parameters.base import Cost, first_of
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import Count, Grid, NonNegativeGrid, Whole

if TYPE_CHECKING:
    import xarray as xr

MOST_FOR_ALL_PAIRS = 10_000  # one step then takes about a second
CONTRACTION_PAIRS = 16_384
_MOST_LENGTHS = 1e10  # a free path across so many still ends within 10⁻⁶ of the right place
_RESULT_NAMES = """time particle axis variance mean skewness kurtosis contraction coherence position
velocity snapshot histogram bin bin_width tail distance trajectory reset partner reset_time
reset_position reset_particle reset_origin reset_destination next_tick mean_square stepping"""
_RESERVED = """dim trap noise correlation_time volatility start force space length diffusion times
replicas first_replica engine time_step keep_positions snapshots trajectories histogram_edges
tail_edges observe"""


class ParticleParameters(ResettingParameters):
    repeat: ClassVar = "replica"
    result_names: ClassVar = frozenset(_RESULT_NAMES.split())
    reserved: ClassVar = frozenset([*RESERVED.split(), *_RESERVED.split()])
    labels: ClassVar = {"times": ("time", TIME), "time_step": ("time step", TIME)}

    times: NonNegativeGrid = Field(description="Times at which to measure, in δ₀²/D.")
    replicas: Count = Field(
        default=1, description="Independent repeats of the simulation; two or more give error bars."
    )
    first_replica: Whole = first_of("replica")
    keep_positions: bool = Field(
        default=True,
        description="Keep the positions at the last time, and all else that the particles "
        "remember. A run needs them to be extended.",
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
        "quantiles (of 5, 25, 50, 75 and 95 %), radius (which holds the share `quantile` of the "
        "particles, 0.5 by default), or your own NumPy functions of the positions, as "
        "module:function. They do not change the sample.",
    )

    def check(self) -> None:
        for key in fast.OPEN_CLOUD.keys_outside(self) if self.engine == "all-pairs" else ():
            problem = f"the all-pairs engine cannot run with {fast.OPEN_CLOUD.outside(self)}"
            raise RefusedKeyError(key, problem)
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
        for name in {each.variable for each in self.observe or ()} & {*self.state_variables}:
            raise RefusedKeyError("observe", f"{name} is a name that the result uses; rename it")

    def cautions(self, result: "xr.Dataset") -> Iterator[str]:
        return self.law.cautions()

    @property
    def method(self) -> str:
        """Only the plain engine logs resets."""
        return "plain" if self.trajectories else self.engine

    @property
    def is_fast(self) -> bool:
        return self.method == "tuned" and any(scope.covers(self) for scope in fast.CLOUDS)

    @property
    def duration(self) -> float:
        return self.times[-1]

    @property
    def state_variables(self) -> list[str]:
        """What a result must hold beside the positions, for the run to be extended."""
        returning = self.return_rate > 0
        wanted = {
            self.law.remembers: self.law.columns,
            "next_tick": self.clock_has_a_state,
            "last_departure": returning and (self.rests or callable(self.rate)),
            "return_arrival": returning and self.return_speed,
            "return_destination": returning and self.return_speed,
        }
        return [name for name, is_needed in wanted.items() if is_needed]

    @property
    def ordered(self) -> int:
        """How many particles are kept in an order, from which groups are drawn."""
        is_needed = self.scheme == "cooperative" and (self.has_clocks or not self.is_fast)
        return self.n if is_needed else 0

    @property
    def plan_columns(self) -> int:
        """How many numbers the general loop keeps for each particle's returns."""
        has_own_clock = self.has_clocks and not self.has_shared_clock
        in_use = (self.return_rate or has_own_clock) and self.method != "all-pairs"
        return 3 + self.dim if in_use and not self.is_fast else 0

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
        resets = 2 * self.return_rate + (self.rho if self.scheme == "cooperative" else 0.0)
        return max(resets, 2 * self.trap, 2 * memory, 2 * (self.volatility or 0) ** 2)

    @property
    def step(self) -> float:
        """The default of all-pairs biases the variance by about half a percent."""
        if self.engine == "all-pairs" and not self.time_step:
            return min(0.02 / max(self.fastest_rate, 1.0), self.step_of_force / 10)
        return super().step

    @property
    def reset_rate(self) -> float:
        """Resets, or pairs visited, that the engine goes through per unit time."""
        if self.method == "all-pairs":
            return self.n * ((self.n + 1) / 2 if self.scheme == "cooperative" else 1) / self.step
        if self.scheme == "extrinsic" and self.returns_erase and not self.trajectories:
            # Only the last return is applied, but the clocks still have to tick.
            clocks = self.clock_count if self.is_fast or self.has_clocks else self.n
            return self.crowding * clocks / self.mean_wait
        return self.crowding * self.total_rate

    @property
    def push_rate(self) -> float:
        """Steps and tumbles of single particles, per unit time."""
        is_euler = self.method == "all-pairs" and self.force is None
        return 0.0 if is_euler else self.n * self.leg_rate

    @property
    def work_rate(self) -> float:
        return self.reset_rate + self.push_rate

    def finish(self, result: "xr.Dataset") -> "xr.Dataset":
        result = with_checksum(result)
        if not self.trajectories:
            return result
        longest = int(result["reset_time"].count("reset").max())  # the others are padded to it
        return result.isel(reset=slice(longest))

    @property
    def _kept_numbers(self) -> int:
        """Of one replica's last state."""
        widths = {self.law.remembers: self.law.columns, "return_destination": self.dim}
        if self.has_shared_clock:
            widths["next_tick"] = 0
        columns = self.dim + sum(widths.get(name, 1) for name in self.state_variables)
        return self.n * columns * self.keep_positions

    def result_bytes(self) -> float:
        counts = len(self.histogram_edges or ()) + len(self.tail_edges or ())
        particles = self.n * (self.dim * self.snapshots + self.trajectories)
        numbers: float = len(self.times) * (4 + self.dim + counts + particles)
        numbers += self._kept_numbers
        numbers += 8 * self.reset_rate * self.times[-1] * self.trajectories
        return 8 * self.replicas * (1 + numbers)

    def cost(self) -> Cost:
        events = self.replicas * self.reset_rate * self.times[-1]
        pushes = self.replicas * self.push_rate * self.times[-1]
        outputs = self.replicas * len(self.times)
        counts = len(self.histogram_edges or ()) + len(self.tail_edges or ())

        # A thread holds one ensemble and its snapshot, for which a kept position can stand in.
        working: float = self.n * (self.dim + self.law.columns + 1 + self.plan_columns)
        working += self.ordered / 2 + 3 * self.group_size * self.dim
        working += self.n * self.dim * (not self.keep_positions)
        numbers: float = working * min(self.threads or 1, self.replicas)
        numbers += self.replicas * self._kept_numbers
        numbers += outputs * self.n * self.dim * self.snapshots
        numbers += outputs * (4 + self.dim + counts + self.n * self.trajectories)
        numbers += 36 * events * self.trajectories

        seconds = events * self._seconds_per_event() + outputs * self._seconds_per_output()
        seconds += pushes * self._seconds_per_push()
        return Cost(events + pushes + outputs * self.n, 8 * numbers, seconds)

    def _seconds_per_event(self) -> float:
        if self.method == "all-pairs":
            return 22e-9
        return self.seconds_per_event()

    def _seconds_per_push(self) -> float:
        per_step = 90e-9 if self.scheme == "cooperative" else 30e-9
        slower = 6e-9 * callable(self.force) + (0.0 if self.is_fast else 15e-9)
        return self.seconds_per_move() + per_step / self.n + slower

    def _seconds_per_output(self) -> float:
        per_particle = self.seconds_per_move() + (9e-9 if self.scheme == "extrinsic" else 0.0)
        per_particle += 3e-9 * bool(self.histogram_edges) + 10e-9 * bool(self.tail_edges)
        per_pair = 8e-9 if self.kernel == "algebraic" and self.alpha in (0, 2) else 28e-9
        pairs = min(self.n, CONTRACTION_PAIRS) * (self.scheme == "cooperative")
        own = len(self.observe or ()) * (1e-5 + 5e-9 * self.n * self.dim)
        return self.n * per_particle + pairs * per_pair + own + 2e-7
