"""How many particles there are, and whether they reset together, to the origin, or not at all."""

from collections.abc import Mapping
from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Field, model_validator

from selfreset.parameters.parts import ANY, Part
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import NonNegative, read_whole

TIME = "δ₀²/D"
NOT_GIVEN: Any = None  # the default of a keyword that is required, unless another implies it


class Scheme(Part):
    labels: ClassVar[dict[str, tuple[str, str]]] = {
        "n": ("number of particles N", "1"),
        "rho": ("density ϱ", "1"),
    }
    unlisted: ClassVar[Mapping[str, Any]] = {"n": lambda n: n > 1, "rho": ANY}

    n: Annotated[int, Field(ge=1, lt=2**31), BeforeValidator(read_whole)] = Field(
        default=NOT_GIVEN,
        description="Number of particles N; at least 2 for cooperative resets. It is required, but "
        "for a search without partners.",
    )
    rho: NonNegative = Field(
        default=NOT_GIVEN,
        description="Density ϱ, which sets how frequent resets are. A pair at the distance δ "
        "resets at the rate (ϱ/N)·K(δ), in D/δ₀². Under extrinsic resetting, each particle resets "
        "at the rate ϱ/2. Free particles ignore it. In the paper's symbols, ϱ = 2Nδ₀²μ₀/D. "
        "Give it, or rate, or both.",
    )
    scheme: Literal["cooperative", "extrinsic", "free"] = Field(
        default="cooperative",
        description="cooperative: pairs jump to their midpoint, or by another rule; extrinsic: "
        "each particle returns to the origin; free: no resets. With rate and no rho, the default "
        "is extrinsic.",
    )

    @model_validator(mode="before")
    @classmethod
    def _free_particles_need_no_density(cls, given: Any) -> Any:
        if isinstance(given, Mapping) and str(given.get("scheme")) == "free":
            return {"rho": 0, **given}
        return given

    def check(self) -> None:
        if self.n == 1 and self.scheme == "cooperative":
            problem = "must be greater than or equal to 2 for scheme: cooperative"
            raise RefusedKeyError("n", f"{problem}, where a particle needs a partner")

    def refuse_without_partners(self, *keys: str) -> None:
        for key in keys:
            if self.is_set(key) and self.scheme != "cooperative":
                problem = f"needs scheme: cooperative, and scheme is {self.scheme}"
                raise RefusedKeyError(key, problem)
