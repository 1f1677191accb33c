"""Particles that diffuse at different speeds."""

from typing import Annotated, ClassVar, Self

from pydantic import BeforeValidator, Field, model_validator

from selfreset.models.particles.parts.motion import Motion
from selfreset.parameters.parts import Part
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import NonNegative, read_list


class Diffusion(Motion, Part):
    labels: ClassVar = {"diffusion": ("diffusion constant", "D")}

    diffusion: Annotated[list[NonNegative], BeforeValidator(read_list)] = Field(
        default=[1.0],
        description="Diffusion constant, in units of D; 0 is allowed. The values of a list share "
        "the particles equally and in order, as the points of start do.",
    )

    @model_validator(mode="after")
    def _check_diffusion(self) -> Self:
        if self.n % len(self.diffusion):
            problem = f"values, which cannot share {self.n} particles equally"
            raise RefusedKeyError("diffusion", f"has {len(self.diffusion)} {problem}")
        if self.is_set("diffusion") and self.noise == "geometric":
            raise RefusedKeyError("diffusion", "is set by the volatility for noise: geometric")
        return self
