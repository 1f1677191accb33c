"""How many particles there are, and whether they reset together, to the origin, or not at all."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from selfreset.parameters.parts import ANY, Part
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import NonNegative, read_whole

TIME = "δ₀²/D"
_SECONDS_PER_EVENT = ((5e3, 12e-9), (8e5, 13.5e-9), (5e6, 25e-9), (2**31, 31e-9))  # up to each N


class Scheme(Part):
    """Every other part builds on this one, and adds its own share to the times that it costs."""

    labels: ClassVar[dict[str, tuple[str, str]]] = {
        "n": ("number of particles N", "1"),
        "rho": ("density ϱ", "1"),
    }
    unlisted: ClassVar[Mapping[str, Any]] = {"n": lambda n: n > 1, "rho": ANY}

    n: Annotated[int, Field(ge=1, lt=2**31), BeforeValidator(read_whole)] = Field(
        description="Number of particles N; at least 2 for cooperative resets."
    )
    rho: NonNegative = Field(
        description="Density ϱ, which sets how frequent resets are. A pair at the distance δ "
        "resets at the rate (ϱ/N)·K(δ), in D/δ₀². Under extrinsic resetting, each particle resets "
        "at the rate ϱ/2. Free particles ignore it. In the paper's symbols, ϱ = 2Nδ₀²μ₀/D."
    )
    scheme: Literal["cooperative", "extrinsic", "free"] = Field(
        default="cooperative",
        description="cooperative: pairs jump to their midpoint, or by another rule; extrinsic: "
        "each particle returns to the origin; free: no resets.",
    )

    @model_validator(mode="before")
    @classmethod
    def _free_particles_need_no_density(cls, given: Any) -> Any:
        if isinstance(given, Mapping) and str(given.get("scheme")) == "free":
            return {"rho": 0, **given}
        return given

    @model_validator(mode="after")
    def _check_scheme(self) -> Self:
        if self.n == 1 and self.scheme == "cooperative":
            problem = "must be greater than or equal to 2 for scheme: cooperative"
            raise RefusedKeyError("n", f"{problem}, where a particle needs a partner")
        return self

    def is_set(self, key: str) -> bool:
        return bool(getattr(self, key) != type(self).model_fields[key].default)

    def refuse_without_partners(self, *keys: str) -> None:
        for key in keys:
            if self.is_set(key) and self.scheme != "cooperative":
                problem = f"needs scheme: cooperative, and scheme is {self.scheme}"
                raise RefusedKeyError(key, problem)

    def seconds_per_event(self) -> float:
        """Of the tuned engine. It rises as the particles outgrow the caches."""
        return next(seconds for most, seconds in _SECONDS_PER_EVENT if self.n <= most)

    def seconds_per_move(self) -> float:
        """Of bringing one particle up to date outside the tuned event loop."""
        return 13e-9 if self.scheme == "extrinsic" else 4e-9
