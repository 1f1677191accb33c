"""Where the particles begin."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from selfreset.parameters.parts import Part
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import read_list, read_real


def _read_start(value: Any) -> Any:
    if value is None or (isinstance(value, str | list) and value in ("reset", ["reset"])):
        return value and "reset"
    return [[read_real(part) for part in read_list(point)] for point in read_list(value)]


Points = Annotated[list[list[float]] | Literal["reset"] | None, BeforeValidator(_read_start)]


class Start(Part):
    start: Points = Field(
        default=None,
        description="Starting points, in δ₀; the origin by default. Give one for each particle, or "
        "a few that share the particles equally: [-5, 5] or [[-5, 0], [5, 0]] is two clouds. As "
        "a flag, the latter is -5,0 5,0. With reset, each begins where a return from the origin "
        "leads.",
    )

    def check(self) -> None:
        if any(len(point) != self.dim for point in self.start_points):
            example = [[0] * self.dim, [1] * self.dim]
            raise RefusedKeyError("start", f"must be points of dim {self.dim}, such as {example}")
        if self.n % (count := len(self.start_points)):
            problem = f"has {count} points, which cannot share {self.n} particles equally"
            raise RefusedKeyError("start", problem)

    @property
    def start_points(self) -> list[list[float]]:
        """If a function decides the start, these are the points that it is given."""
        if self.start == "reset":
            return [self.home]
        return self.start or [[self.law.origin] * self.dim]
