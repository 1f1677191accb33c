"""How a particle moves between its resets, by the laws that can be sampled exactly."""

from typing import ClassVar, Literal, Self

from pydantic import Field, model_validator

from selfreset.models.particles.parts.rule import Rule
from selfreset.models.particles.parts.scheme import TIME
from selfreset.parameters.parts import Part
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import Count, NonNegative, Real


class Motion(Rule, Part):
    labels: ClassVar = {
        "dim": ("dimensions d", "1"),
        "drift": ("drift v", "D/δ₀"),
        "trap": ("trap stiffness k", "D/δ₀²"),
        "correlation_time": ("correlation time τ", TIME),
        "volatility": ("volatility σ", "√D/δ₀"),
    }

    dim: Count = Field(default=1, le=3, description="Dimensions of space: 1, 2 or 3.")
    drift: Real = Field(
        default=0.0, description="Constant force along the first axis, as a velocity in D/δ₀."
    )
    trap: NonNegative = Field(
        default=0.0, description="Stiffness k of the harmonic force −kχ, in D/δ₀²."
    )
    noise: Literal["white", "coloured", "geometric"] = Field(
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

    @model_validator(mode="after")
    def _check_motion(self) -> Self:
        for key, noise in (("correlation_time", "coloured"), ("volatility", "geometric")):
            hint = "; a correlation_time of 0 is white noise" * (noise == "coloured")
            if self.noise == noise and getattr(self, key) is None:
                raise RefusedKeyError(key, f"is required for {noise} noise{hint}")
            if self.noise != noise and getattr(self, key) is not None:
                raise RefusedKeyError(key, f"needs noise: {noise}, and noise is {self.noise}{hint}")
        if self.noise == "geometric" and self.drift:
            raise RefusedKeyError("drift", "cannot be sampled exactly with geometric noise")
        if callable(self.rule) and self.dim > 1 and not self.rule_may_take_a_group:
            problem = "a function needs dim: 1 if it takes (x, y, u); (positions, u) takes any dim"
            raise RefusedKeyError("rule", problem)
        self.refuse_tiny("correlation_time")
        return self

    def seconds_per_event(self) -> float:
        if self.correlation_time:
            own = 13e-9 * self.dim + 6e-9 * bool(self.trap)
        else:
            own = 3e-9 * bool(self.trap or self.volatility)
        return super().seconds_per_event() + own + 6e-9 * (self.dim - 1)

    def seconds_per_move(self) -> float:
        own = 34e-9 if self.correlation_time else 12e-9 * bool(self.trap or self.volatility)
        return super().seconds_per_move() + own + 6e-9 * (self.dim - 1)
