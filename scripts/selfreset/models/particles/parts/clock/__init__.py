"""What decides when particles reset: whose clock it is, and how long it waits between ticks."""

import math
from typing import ClassVar, Literal

from pydantic import Field

from selfreset.parameters.parts import Part
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import Positive

_LEAST_GAMMA_SHAPE = 0.01  # below it, ticks come in bursts of over a hundred at one moment


class Clock(Part):
    labels: ClassVar = {
        "waiting": ("law of the waiting times", "1"),
        "waiting_shape": ("shape of the waiting times", "1"),
    }

    clock: Literal["own", "shared"] = Field(
        default="own",
        description="own: particles or groups reset independently of each other; shared: one "
        "clock ticks for the whole ensemble. At a tick, all return to the origin together, or the "
        "cloud is split at random into groups that reset.",
    )
    waiting: Literal["exponential", "periodic", "gamma", "pareto"] = Field(
        default="exponential",
        description="Law of the time between a clock's ticks. Its mean is 1/rate or 2/ϱ for "
        "returns, and 1/(ϱK(0)) for cooperative resets, which need a shared clock for any law but "
        "the exponential. Every clock starts afresh at t = 0.",
    )
    waiting_shape: Positive | None = Field(
        default=None,
        description="The shape of gamma waits, or the index of pareto waits, which must be above "
        "1. A pareto wait outlasts τ with the probability (τ₀/τ)^index.",
    )

    def check(self) -> None:
        for key in filter(self.is_set, ("clock", "waiting")):
            if self.scheme == "free":
                raise RefusedKeyError(key, "needs resets, and scheme is free")
            if callable(self.rate) and self.scheme == "extrinsic":
                problem = "cannot go with a function for rate, which decides when returns happen"
                raise RefusedKeyError(key, problem)
        if self.scheme == "cooperative" and self.clock == "own" and self.is_set("waiting"):
            problem = f"{self.waiting} needs clock: shared, or scheme: extrinsic"
            raise RefusedKeyError("waiting", f"{problem}; a pair has no single clock of its own")
        shape = self.waiting_shape
        has_shape = self.waiting in ("gamma", "pareto")
        if has_shape and shape is None:
            raise RefusedKeyError("waiting_shape", f"is required for waiting: {self.waiting}")
        if shape and not has_shape:
            problem = f"needs waiting: gamma or pareto, and waiting is {self.waiting}"
            raise RefusedKeyError("waiting_shape", problem)
        if shape and self.waiting == "pareto" and shape <= 1:
            raise RefusedKeyError("waiting_shape", "must be above 1, or pareto waits have no mean")
        if shape and shape < _LEAST_GAMMA_SHAPE:
            raise RefusedKeyError("waiting_shape", f"must be at least {_LEAST_GAMMA_SHAPE}")

    @property
    def has_shared_clock(self) -> bool:
        """Periodic clocks all tick together, unless returns take time."""
        return self.clock == "shared" or (self.waiting == "periodic" and not self.rests)

    @property
    def has_clocks(self) -> bool:
        """Whether the engines follow clocks. Independent Poisson processes need none."""
        return self.clock == "shared" or self.waiting != "exponential"

    @property
    def clock_has_a_state(self) -> bool:
        """Whether the time alone does not say when the next tick is to be expected."""
        return self.waiting in ("gamma", "pareto") or (self.waiting == "periodic" and self.rests)

    @property
    def mean_wait(self) -> float:
        """Of a clock. For a kernel of the user's, this takes K(0) as 1; the engines do not."""
        rate = self.rho * self.kernel_bound if self.scheme == "cooperative" else self.return_rate
        return 1 / rate if rate else math.inf

    @property
    def crowding(self) -> float:
        """How much more often than its mean wait says a young clock ticks.

        Near the index 1, a Pareto law owes its mean to waits that are longer than any run.
        """
        if self.waiting != "pareto" or not self.waiting_shape:
            return 1.0
        index = self.waiting_shape
        return 1 / (1 - (1 - 1 / index) ** (index - 1) / index)  # the mean over E[min(wait, mean)]
