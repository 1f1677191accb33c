"""Coloured noise: a velocity that is an Ornstein–Uhlenbeck process, of variance D/τ."""

import math
from typing import ClassVar

from pydantic import Field

from selfreset.models.particles.motions.law import Law
from selfreset.models.particles.parts.scheme import TIME
from selfreset.parameters.parts import Part
from selfreset.parameters.values import NonNegative


class Keywords(Part):
    labels: ClassVar = {"correlation_time": ("correlation time τ", TIME)}

    correlation_time: NonNegative | None = Field(
        default=None, description="τ of coloured noise, in δ₀²/D; 0 is the white limit."
    )


class Coloured(Law):
    name, chosen_by = "coloured", "noise: coloured"
    hint = "; a correlation_time of 0 is white noise"
    needs = ("correlation_time",)
    remembers, renews, thermal, seconds = "velocity", False, 1.0, 40e-9

    def spreading(self, rate: float) -> float:
        return max(self.given.diffusion)

    def step(self, size: float | None) -> float:
        """A search takes the path as straight within a step."""
        return math.inf if size is None else 0.05 * self.given.correlation_time

    def check(self) -> None:
        self.given.refuse_tiny("correlation_time")


LAW = Coloured
