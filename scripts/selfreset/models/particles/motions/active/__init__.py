"""Active Brownian particles: one speed, and a heading that diffuses."""

import math
from typing import ClassVar

from pydantic import Field

from selfreset.models.particles.motions.law import Law
from selfreset.parameters.parts import Part
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import NonNegative

_TURNING_PER_STEP = 0.02  # the variance is then too low by at most a sixth of this


class Keywords(Part):
    labels: ClassVar = {"rotational_diffusion": ("rotational diffusion constant", "D/δ₀²")}

    rotational_diffusion: NonNegative | None = Field(
        default=None,
        description="Diffusion constant of an active particle's heading, in D/δ₀². The motion "
        "needs dim 2 or 3, and takes steps of time_step.",
    )


class Active(Law):
    name, chosen_by = "active", "motion: active"
    needs = ("speed", "rotational_diffusion")
    remembers, seconds = "velocity", 25e-9

    @property
    def _turning(self) -> float:
        """The rate at which it forgets its heading."""
        return (self.given.dim - 1) * self.given.rotational_diffusion

    @property
    def top_speed(self) -> float:
        return self.given.speed

    @property
    def takes_a_step(self) -> bool:
        return True

    def spreading(self, rate: float) -> float:
        return max(self.given.diffusion) + self.given.speed**2 / (rate + self._turning or 1.0)

    def step(self, size: float | None) -> float:
        return _TURNING_PER_STEP / self._turning if self._turning else math.inf

    def check(self) -> None:
        if self.given.dim == 1:
            problem = "must be 2 or 3 for a heading to turn; on a line, use motion: run-and-tumble"
            raise RefusedKeyError("dim", problem)


LAW = Active
