"""Run and tumble: straight runs at one speed, each in a new random direction."""

from typing import ClassVar

from pydantic import Field

from selfreset.models.particles.motions.law import Law
from selfreset.parameters.parts import Part
from selfreset.parameters.values import NonNegative


class Keywords(Part):
    labels: ClassVar = {"speed": ("speed v", "D/δ₀"), "tumble_rate": ("tumble rate λ", "D/δ₀²")}

    speed: NonNegative | None = Field(
        default=None, description="Speed v of run-and-tumble and active particles, in D/δ₀."
    )
    tumble_rate: NonNegative | None = Field(
        default=None,
        description="Rate λ, in D/δ₀², at which a run-and-tumble particle draws a new, uniform "
        "heading. On a line it thus reverses at the rate λ/2.",
    )


class RunAndTumble(Law):
    name, chosen_by = "run-and-tumble", "motion: run-and-tumble"
    needs = ("speed", "tumble_rate")
    remembers = "velocity"

    @property
    def legs_per_time(self) -> float:
        return self.given.tumble_rate

    @property
    def top_speed(self) -> float:
        return self.given.speed

    def spreading(self, rate: float) -> float:
        turning = rate + self.given.tumble_rate
        return max(self.given.diffusion) + self.given.speed**2 / (turning or 1.0)


LAW = RunAndTumble
