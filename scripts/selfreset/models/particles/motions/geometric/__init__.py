"""Geometric noise: dχ = −kχ dt + σχ dW, in Itô's sense."""

import math
from typing import ClassVar

from pydantic import Field

from selfreset.models.particles.motions.law import Law
from selfreset.parameters.parts import Part
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import NonNegative


class Keywords(Part):
    labels: ClassVar = {"volatility": ("volatility σ", "√D/δ₀")}

    volatility: NonNegative | None = Field(
        default=None, description="σ of geometric noise, in √D/δ₀."
    )


class Geometric(Law):
    name, chosen_by = "geometric", "noise: geometric"
    needs = ("volatility",)
    thermal, origin = 1.0, 1.0

    def step(self, size: float | None) -> float:
        """A search takes the noise as equally strong throughout a step, and along every axis."""
        if size is None or not self.given.volatility:
            return math.inf
        return (
            0.002 * min(1, size) if self.given.dim == 1 else 1e-3 * min(1, size**2)
        ) / self.given.volatility**2

    def check(self) -> None:
        if self.given.drift:
            raise RefusedKeyError("drift", "cannot be sampled exactly with geometric noise")
        if self.given.is_set("diffusion"):
            raise RefusedKeyError("diffusion", "is set by the volatility for noise: geometric")


LAW = Geometric
