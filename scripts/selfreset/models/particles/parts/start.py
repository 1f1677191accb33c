"""Where the particles begin."""

from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from selfreset.models.particles.parts.motion import Motion
from selfreset.parameters.parts import Part
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import read_list, read_real


def _read_points(value: Any) -> list[list[float]]:
    return [[read_real(part) for part in read_list(point)] for point in read_list(value)]


Points = Annotated[list[list[float]], BeforeValidator(_read_points)]


class Start(Motion, Part):
    start: Points | None = Field(
        default=None,
        description="Starting points, in δ₀; the origin by default. Give one for each particle, or "
        "a few that share the particles equally: [-5, 5] or [[-5, 0], [5, 0]] is two clouds. As "
        "a flag, the latter is -5,0 5,0.",
    )

    @model_validator(mode="after")
    def _check_start(self) -> Self:
        if self.start and any(len(point) != self.dim for point in self.start):
            example = [[0] * self.dim, [1] * self.dim]
            raise RefusedKeyError("start", f"must be points of dim {self.dim}, such as {example}")
        if self.start and self.n % len(self.start):
            problem = f"has {len(self.start)} points, which cannot share {self.n} particles equally"
            raise RefusedKeyError("start", problem)
        return self
