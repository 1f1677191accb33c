"""What `first_passage` accepts: the parts of the process, a target, and how long to search."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Annotated, Any, ClassVar

from pydantic import BeforeValidator, Field

from selfreset.models.particles import fast
from selfreset.models.particles.parts.scheme import TIME
from selfreset.models.particles.parts.target import Target
from selfreset.models.particles.resetting import RESERVED, ResettingParameters
from selfreset.parameters.base import Cost, first_of
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import Count, Whole, read_real

if TYPE_CHECKING:
    import xarray as xr

_USUAL_CAP = 10.0
_MANY_CENSORED = 0.05
_LONGEST_FOR_A_FORCE = 1e3  # how long its step allows particles to explore it
_SECONDS_PER_SEGMENT = {"cooperative": 70e-9, "extrinsic": 20e-9, "free": 20e-9}


def _read_cap(value: Any) -> float:
    is_infinite = str(value).strip().lower().lstrip("+.") in ("inf", "infinity")
    return math.inf if is_infinite else read_real(value)


class SearchParameters(Target, ResettingParameters):
    repeat: ClassVar = "run"
    result_names: ClassVar = frozenset({"passage_time", "censored", "censored_share", "resets"})
    reserved: ClassVar = frozenset(
        [*RESERVED.split(), "target", "runs", "first_run", "time_cap", "searchers"]
    )
    meant: ClassVar = ResettingParameters.meant | {"replicas": "runs"}
    labels: ClassVar = {"time_cap": ("time cap", TIME), "time_step": ("time step", TIME)}

    runs: Count = Field(default=1000, description="Independent searches.")
    first_run: Whole = first_of("run")
    time_cap: Annotated[float, Field(gt=0), BeforeValidator(_read_cap)] = Field(
        default=_USUAL_CAP,
        description="The longest that a search may last, in δ₀²/D, or inf. One that has not found "
        "the target by then is stopped and marked censored, and this time counts as its passage "
        "time. With rate and no rho the default is inf, unless the rate is 0, or rate or reset_to "
        "is a function.",
    )

    def implied(self) -> dict[str, Any]:
        if self.rate is None:
            return super().implied()
        alone = self.scheme != "cooperative"
        has_a_mean = alone and self.return_rate and not callable(self.rate)
        cap = math.inf if has_a_mean and not callable(self.reset_to) else _USUAL_CAP
        return super().implied() | {"time_cap": cap} | ({"n": self.searchers} if alone else {})

    def complete(self) -> None:
        if self.n is None and self.scheme != "cooperative":
            self.__dict__["n"] = self.searchers
        super().complete()

    def check(self) -> None:
        if self.engine == "all-pairs":
            raise RefusedKeyError("engine", "all-pairs is for a cloud; choose tuned or plain")
        if self.time_cap == math.inf and (reason := self._why_endless()):
            raise RefusedKeyError("time_cap", f"must be given, and finite, since {reason}")

    def _why_endless(self) -> str:
        """Empty if a search can end, or if only running it can tell."""
        if self.force is not None or self.trap or not self.targets:
            return ""
        is_enclosed = self.space != "open" or (self.dim == 1 and len(self.targets) > 1)
        if not self.return_rate and not is_enclosed and (self.dim > 1 or self._drift_towards < 0):
            return "a searcher that never returns may wander off for ever"
        if self.scheme == "cooperative" or any(self.diffusion) or callable(self.reset_to):
            return ""
        longest = self.mean_wait if self.waiting == "periodic" else math.inf
        speed = self.law.top_speed + abs(self.drift)
        if not speed or speed * longest <= self.gap_from(self.home):
            return "a searcher is too slow to reach the target"
        return ""

    def ignored(self) -> dict[str, str]:
        shares_out = len(self.start_points) > 1 or len(self.diffusion) > 1
        if self.simulated == self.n or shares_out:
            return super().ignored()
        return super().ignored() | {
            "n": "only searchers count without pairs, and runs repeats them"
        }

    def cautions(self, result: "xr.Dataset") -> Iterator[str]:
        if self.return_rate and self.reset_to is None and self._holds_the_origin:
            yield "returns lead to the origin, which is in the target; for the start, give reset_to"
        times, censored = result["passage_time"].values, result["censored"].values.astype(bool)
        if not censored.any():
            return
        count = f"{censored.sum()} of {censored.size} searches are censored"
        if self.time_cap == math.inf:
            yield (
                f"{count}: each was stopped when it had used its share of limits.events. The mean "
                "passage_time is therefore too low, and may be infinite"
            )
            return
        # Those that were cut off would have lasted about as much longer as the late ones did.
        late = times > self.time_cap / 2
        rest = (times[late] - self.time_cap / 2).sum() / max(1, (late & ~censored).sum())
        error = times.std() / math.sqrt(times.size)
        is_held = self.return_rate or self.drift or self.trap or self.force or self.length
        is_free = not (is_held or self.rho) and self.searchers < 3 and len(self.targets) == 1
        remedy = "without resets it is infinite" if is_free else "raise time_cap"
        if censored.mean() > _MANY_CENSORED or censored.mean() * rest > error:
            yield (
                f"{count}: they had not found the target by the time_cap of {self.time_cap:g}, "
                "and count with that time. The mean passage_time is therefore too low, by more "
                f"than its error; {remedy}"
            )

    @property
    def _holds_the_origin(self) -> bool:
        if self.has_exits:
            return any((self.law.origin - x) * self.side_of(x) >= 0 for (x,) in self.targets)
        return self.gap_from(self.home) <= 0

    @property
    def is_fast(self) -> bool:
        return self.engine == "tuned" and any(scope.covers(self) for scope in fast.SEARCHES)

    @property
    def duration(self) -> float:
        return min(self.time_cap, _LONGEST_FOR_A_FORCE)

    @property
    def step_of_motion(self) -> float:
        """A trap bends the path, which a search takes as straight within a step."""
        return min(super().step_of_motion, 0.05 / self.trap if self.trap else math.inf)

    @property
    def step_of_force(self) -> float:
        """An escape is more sensitive to the step than a variance is."""
        return super().step_of_force / 4

    @property
    def simulated(self) -> int:
        """Only the searchers are, unless others can move them."""
        return self.n if self.scheme == "cooperative" else self.searchers

    @property
    def work_rate(self) -> float:
        """Resets, steps and tumbles in a unit of time."""
        return self.simulated * (self.crowding * self.total_rate / self.n + self.leg_rate)

    @property
    def _drift_towards(self) -> float:
        """The drift towards the target that it favours most."""
        start = self.start_points[0][0]
        return max(self.drift if point[0] > start else -self.drift for point in self.targets)

    @property
    def typical_time(self) -> float:
        """A rough length of one run, for the estimate of its cost and for nothing else."""
        pairs = self.scheme == "cooperative"
        rate = self.return_rate + (self.rho / 2 if pairs else 0.0)
        spreading, gap = self.law.spreading(rate), min(self.gap, self.gap_from(self.home))
        is_plain = self.force is None and not callable(self.rate) and not callable(self.reset_to)
        if not (is_plain and gap > 0 and 0 < spreading < math.inf):
            return min(self.time_cap, 3.0)
        target, drift = gap / math.sqrt(spreading), self._drift_towards / math.sqrt(spreading)
        # A cooperative cloud follows the drift as a whole, so only returns oppose it.
        opposed = 0.0 if pairs and not self.return_rate and drift > 0 else drift / 2
        depth = target * (math.sqrt(opposed * opposed + rate) - opposed)
        missing = (self.dim - 1) / 2 * math.log1p(gap / (self.target_radius or gap))
        time = math.expm1(min(depth + missing, 700)) / rate if rate and depth else math.inf
        if rate and self.waiting in ("periodic", "gamma") and (self.waiting_shape or 2) > 1:
            # Regular resets leave no long wait in which to get far.
            left = max(0.0, target - drift / rate) * math.sqrt(rate) / 2
            time = max(time, (1 / max(math.erfc(left), 1e-300) - 1) / rate)
        cap = self.time_cap if rate else min(self.time_cap, 1e4 * target**2)
        if depth < 1 and drift >= 0 and self.dim == 1:
            time = min(time, 2 * target * math.sqrt(cap / math.pi))
        if drift > 0 and not (opposed and rate):
            time = min(time, target / drift)
        soonest = min(time, target**2 / (4 * math.log(1 + self.searchers)))
        return min(cap, max(soonest, time / self.searchers))

    def finish(self, result: "xr.Dataset") -> "xr.Dataset":
        return result.assign_attrs(censored_share=float(result["censored"].mean()))

    def result_bytes(self) -> float:
        return 29 * self.runs

    def cost(self) -> Cost:
        time, k = self.typical_time, self.searchers
        # The stretches between the searchers' resets. In each, all searchers are looked at.
        segments = k * (1 + 2 * self.total_rate / self.n * time)
        scanning = (segments - k + 1) * (k - 1) / (8 if self.is_fast else 1)
        events = self.work_rate * time + self.simulated / 8 + k + scanning
        looped = scanning if self.is_fast and self.scheme != "cooperative" else events
        seconds = looped * self.seconds_per_event()
        seconds += segments * (_SECONDS_PER_SEGMENT[self.scheme] if self.is_fast else 200e-9)
        columns = 2 * (self.dim + self.law.columns + 1) + 4 + self.dim
        working = 8 * (self.simulated * (3 if self.is_fast else columns) + 3 * self.group_size)
        size = self.result_bytes() + working * (self.threads or 1)
        return Cost(self.runs * events, size, self.runs * seconds)
