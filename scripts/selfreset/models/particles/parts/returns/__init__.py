"""Returns of single particles: how often they happen, where they lead, and how long they take."""

from typing import Annotated, Any, ClassVar

from pydantic import BeforeValidator, Field

from selfreset.models.particles.parts.scheme import TIME
from selfreset.parameters.functions import BY_NAME, Function, Role, UserFunction
from selfreset.parameters.parts import Part
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import NonNegative, Positive, read_list, read_real


def _read_amount(value: Any) -> Any:
    if value is None or isinstance(value, UserFunction):
        return value
    if isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0:
        raise ValueError("must be one number; for several, use sr.sweep or a study")
    if (number := read_real(value)) < 0:
        raise ValueError("must be at least 0, or a function")
    return number


def _read_place(value: Any) -> Any:
    if value is None or isinstance(value, UserFunction):
        return value
    point = [read_real(part) for part in read_list(value)]
    return point if point[1:] else point[0]


_AMOUNT = BeforeValidator(_read_amount)
Rate = Annotated[float | Function | None, _AMOUNT, BY_NAME, Role(("x", "x, age"))]
Pause = Annotated[float | Function | None, _AMOUNT, BY_NAME, Role(("rng",))]
Place = Annotated[
    float | list[float] | Function | None, BeforeValidator(_read_place), BY_NAME, Role(("x, rng",))
]


class Returns(Part):
    labels: ClassVar = {
        "rate": ("rate r", "D/δ₀²"),
        "extrinsic_rate": ("extrinsic rate r₀", "D/δ₀²"),
        "reset_to": ("place of return", "δ₀"),
        "pause": ("pause", TIME),
        "return_speed": ("speed of return w", "D/δ₀"),
    }

    rate: Rate = Field(
        default=None,
        description="Rate r, in D/δ₀², at which each particle returns on its own. Beside rho, "
        "pairs reset as well. Or your own function (x) or (x, age), as module:function, where the "
        "age is the time since the particle last set out.",
    )
    rate_bound: Positive | None = Field(
        default=None,
        description="The most that a function for rate can be. A run takes time in proportion to "
        "it, and stops with an error if the function exceeds it.",
    )
    extrinsic_rate: NonNegative = Field(
        default=0.0, description="The same as a number for rate, beside the cooperative resets."
    )
    reset_to: Place = Field(
        default=None,
        description="The point to which a return leads, in δ₀; the origin by default. A number "
        "lies on the first axis. Or your own function (x, rng), as module:function, which returns "
        "the new position.",
    )
    pause: Pause = Field(
        default=None,
        description="How long a particle rests after each return, in δ₀²/D. Or your own function "
        "(rng), as module:function. Meanwhile it is not reset, and finds no target.",
    )
    return_speed: Positive | None = Field(
        default=None,
        description="The speed, in D/δ₀, at which a particle travels home in a straight line; at "
        "once by default. On the way it is not reset, and finds no target.",
    )

    def check(self) -> None:
        if self.rate is not None and self.extrinsic_rate:
            raise RefusedKeyError("extrinsic_rate", "says the same as rate; give only rate")
        self.refuse_without_partners("extrinsic_rate")
        if self.rate is not None and self.scheme == "extrinsic" and self.rho:
            raise RefusedKeyError(
                "rate", "and rho both set the rate of scheme: extrinsic; give one"
            )
        if callable(self.rate) and not self.rate_bound:
            raise RefusedKeyError("rate_bound", "is required when rate is a function")
        if self.rate_bound and not callable(self.rate):
            raise RefusedKeyError("rate_bound", "needs a function for rate")
        self.refuse_tiny("return_speed")
        if len(self.home) != self.dim:
            raise RefusedKeyError("reset_to", f"must be a number, or a point of dim {self.dim}")
        if self.scheme != "cooperative":
            return
        for key in ("pause", "return_speed"):
            if getattr(self, key):
                problem = "has no single meaning for pairs, which might meet a resting partner"
                raise RefusedKeyError(key, f"{problem}; give rate, and no rho")
        has_returns = self.rate is not None or self.extrinsic_rate
        if self.reset_to is not None and not has_returns and self.start != "reset":
            raise RefusedKeyError("reset_to", "needs a rate; where pairs go is decided by rule")

    @property
    def return_rate(self) -> float:
        """Of each particle, however it was asked for. Of a function, it is the bound."""
        if self.scheme == "free":
            return 0.0
        if self.rate is not None:
            return self.rate if isinstance(self.rate, float) else self.rate_bound or 0.0
        return self.rho / 2 if self.scheme == "extrinsic" else self.extrinsic_rate

    @property
    def home(self) -> list[float]:
        """Where a return leads; the origin, if a function decides that."""
        origin = [self.law.origin] * self.dim
        if isinstance(self.reset_to, float):
            return [self.reset_to, *origin[1:]]
        return self.reset_to if isinstance(self.reset_to, list) else origin

    @property
    def rests(self) -> bool:
        """Whether a return takes time."""
        return bool(self.pause or self.return_speed)

    @property
    def returns_erase(self) -> bool:
        """Whether a return leaves no trace of the earlier ones."""
        return not (self.rests or callable(self.rate) or callable(self.reset_to))
