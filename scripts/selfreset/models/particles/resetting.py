"""The process that a cloud and a search have in common: all its parts, and what it costs."""

import math
from typing import Any, ClassVar, Literal

from pydantic import Field

from selfreset.models.particles.motions import KeywordsOfMotions, Motion
from selfreset.models.particles.parts.clock import Clock
from selfreset.models.particles.parts.force import Force
from selfreset.models.particles.parts.force.step import default_step
from selfreset.models.particles.parts.group import Group
from selfreset.models.particles.parts.kernel import Kernel
from selfreset.models.particles.parts.returns import Returns
from selfreset.models.particles.parts.rule import Rule
from selfreset.models.particles.parts.scheme import Scheme
from selfreset.models.particles.parts.space import Space
from selfreset.models.particles.parts.start import Start
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import Positive

# The keywords that both models had in version 1.3; see `Parameters.reserved`.
RESERVED = """n rho scheme alpha kernel rule fraction partition_noise extrinsic_rate group clock
waiting waiting_shape drift"""
_SECONDS_PER_EVENT = ((5e3, 12e-9), (8e5, 13.5e-9), (5e6, 25e-9), (2**31, 31e-9))  # up to each N


class ResettingParameters(
    Space, Force, Start, Clock, Group, Rule, Kernel, Returns, KeywordsOfMotions, Motion, Scheme
):
    meant: ClassVar = {"r": "rate", "reset_rate": "rate", "D": "diffusion", "dt": "time_step"}

    engine: Literal["tuned", "plain", "all-pairs"] = Field(
        default="tuned",
        description="tuned takes a fast path where there is one, and plain always the general "
        "loop; both sample the same process. all-pairs is the paper's time-stepping method, for "
        "a cloud.",
    )
    time_step: Positive | None = Field(
        default=None,
        description="Longest step, in δ₀²/D, of whatever cannot be sampled exactly: a force, an "
        "active particle, your own motion, all-pairs, and some searches. The result names it. By "
        "default a force's step biases the variance by under 0.3 %, and that of all-pairs is 0.02 "
        "divided by the fastest rate.",
    )

    def implied(self) -> dict[str, Any]:
        alone = self.rate is not None and self.scheme == "extrinsic"
        implied = {"scheme": "extrinsic", "rho": 0.0} if alone else {}
        return implied | {"diffusion": [self.law.thermal]}

    def complete(self) -> None:
        if self.rate is not None and not {"rho", "scheme"} & self.model_fields_set:
            self.__dict__["scheme"] = "extrinsic"
        super().complete()
        if self.rho is None:
            raise RefusedKeyError("rho", "is required, or else rate for returns without partners")
        if self.n is None:
            raise RefusedKeyError("n", "is required")

    def check(self) -> None:
        self.refuse_tiny("time_step")
        if self.time_step and not self.stepped and not self.law.takes_a_step:
            problem = "needs engine: all-pairs, a force or a motion that takes steps; this is exact"
            raise RefusedKeyError("time_step", problem)

    def ignored(self) -> dict[str, str]:
        reasons = {}
        if self.kernel != "algebraic":
            reasons["alpha"] = "only the algebraic kernel has it"
        if self.scheme != "cooperative":
            reasons |= dict.fromkeys(
                ("alpha", "kernel"), f"scheme is {self.scheme}, so no pair resets"
            )
        if self.scheme == "free":
            keys = ["rho", "rate", "pause", "return_speed"]
            keys += [] if self.start == "reset" else ["reset_to"]
            reasons |= dict.fromkeys(keys, "scheme is free, so nothing resets")
        values = {key: getattr(self, key) for key in reasons}
        return {key: reasons[key] for key in reasons if values[key] and self.is_set(key)}

    @property
    def method(self) -> str:
        return self.engine

    @property
    def is_fast(self) -> bool:
        """Whether a vector loop runs it."""
        raise NotImplementedError

    def how_it_ran(self) -> dict[str, Any]:
        """Attributes of the result."""
        loop = "all-pairs" if self.method == "all-pairs" else "fast" if self.is_fast else "general"
        ran: dict[str, Any] = {"engine": self.method, "loop": loop}
        if self.step < math.inf:
            ran["time_step"] = self.step
        if self.force is not None:
            order = "first" if self.method == "all-pairs" or self.target_size else "second"
            ran["stepping"] = (
                f"The force acts in steps, with an error of {order} order in time_step."
            )
        return ran

    def lost_particles(self) -> str:
        """What is to blame if a position is no number; empty if nothing can be."""
        keys = [key for key in ("motion", "reset_to", "rule") if callable(getattr(self, key))]
        problem = "throws particles to infinity, or gives no number"
        if self.force is not None:
            others = "".join(f", or the {key} does" for key in keys)
            advice = f"if it should hold them, try a time_step below {self.step:g}"
            return f"force: {problem}{others}; {advice}"
        return (
            f"{keys[0]}: {problem}{''.join(f', or {key} does' for key in keys[1:])}" if keys else ""
        )

    @property
    def duration(self) -> float:
        """How long a run can last."""
        raise NotImplementedError

    @property
    def target_size(self) -> float | None:
        """A cloud has no target."""
        return None

    @property
    def stepped(self) -> bool:
        return (
            self.force is not None or self.step_of_motion < math.inf or self.engine == "all-pairs"
        )

    @property
    def step_of_motion(self) -> float:
        return self.law.step(self.target_size)

    @property
    def step(self) -> float:
        """The longest; infinite if there is none."""
        return self.time_step or min(self.step_of_motion, self.step_of_force)

    @property
    def step_of_force(self) -> float:
        if self.force is None:
            return math.inf
        return default_step(self.landscape(self.force, self.duration))

    @property
    def event_rate(self) -> float:
        """Resets that the scheme proposes per unit time; a group of k counts as k/2 pairs."""
        if self.scheme == "cooperative":
            return self.rho * self.kernel_bound * (self.n - 1) / 2
        return self.n * self.return_rate

    @property
    def total_rate(self) -> float:
        """As `event_rate`, with the returns beside the cooperative resets."""
        beside = self.n * self.return_rate if self.scheme == "cooperative" else 0.0
        return self.event_rate + beside

    @property
    def leg_rate(self) -> float:
        """Steps and tumbles of one particle per unit time."""
        return 1 / self.step + self.law.legs_per_time

    def seconds_per_event(self) -> float:
        """It rises as the particles outgrow the caches."""
        seconds = next(seconds for most, seconds in _SECONDS_PER_EVENT if self.n <= most)
        if not self.is_fast:
            return 2 * (seconds + self.seconds_per_move())
        has_extras = self.trap or self.volatility or self.return_rate or not self.meets_halfway
        seconds += 13e-9 * self.law.columns + 6e-9 * (self.dim - 1) + 3e-9 * callable(self.rule)
        return seconds + (3e-9 if has_extras else 0.0)

    def seconds_per_move(self) -> float:
        return self.law.seconds + 3e-9 * (self.dim - 1) + (12e-9 if self.trap else 0.0)
