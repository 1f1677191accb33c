"""What a search looks for: exits on a line, discs or balls, or any shape."""

import math
from collections.abc import Mapping
from typing import Annotated, Any, ClassVar

from pydantic import BeforeValidator, Field

from selfreset.parameters.functions import BY_NAME, Function, Role, UserFunction
from selfreset.parameters.parts import Part
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import Count, Positive, read_list, read_real


def _read_target(value: Any) -> Any:
    if isinstance(value, UserFunction):
        return value
    points = [[read_real(part) for part in read_list(point)] for point in read_list(value)]
    if any(point[1:] for point in points):
        return points
    return [x for (x,) in points] if points[1:] else points[0][0]


Places = Annotated[
    float | list[float] | list[list[float]] | Function,
    BeforeValidator(_read_target),
    BY_NAME,
    Role(("x",)),
]


class Target(Part):
    labels: ClassVar = {
        "target": ("target distance l", "δ₀"),
        "target_radius": ("radius of the target a", "δ₀"),
        "searchers": ("searchers k", "1"),
    }
    unlisted: ClassVar[Mapping[str, Any]] = {
        "target": lambda place: isinstance(place, float) and place > 0
    }

    target: Places = Field(
        description="Where the target is, in δ₀. On a line it is everything beyond this point, and "
        "two points are exits on both sides of the start. With target_radius it is the centre, or "
        "a list of centres; a number lies on the first axis. Or your own function (x), as "
        "module:function, which gives the distance to any shape, and at most 0 inside it."
    )
    target_radius: Positive | None = Field(
        default=None, description="Radius of each disc or ball, or half an interval, in δ₀."
    )
    searchers: Count = Field(
        default=1,
        description="How many of the N particles search; a run ends when the first arrives.",
    )

    def check(self) -> None:
        if self.searchers > self.n:
            raise RefusedKeyError("searchers", f"must be at most n, which is {self.n}")
        if callable(self.target):
            if self.target_radius:
                raise RefusedKeyError("target_radius", "is for points, and target is a function")
            return
        if any(len(point) != self.dim for point in self.targets):
            example = [1, *[0] * (self.dim - 1)]
            raise RefusedKeyError("target", f"must be points of dim {self.dim}, such as {example}")
        can_miss_a_point = self.dim > 1 or (self.space == "ring" and self.law.leaps)
        if can_miss_a_point and not self.target_radius:
            raise RefusedKeyError("target_radius", "is required, since a point would never be met")
        self.refuse_tiny("target_radius")
        self.refuse_beyond_the_ends("target", self.targets)
        sides = [self.side_of(x) for (x,) in self.targets] if self.has_exits else []
        if (self.gap <= 0 and not self.starts_at_random) or 0 in sides:
            may_be_a_point = self.dim == 1 and len(self.targets) in (2, 3)
            hint = f"; for one point, give dim: {len(self.targets)}" if may_be_a_point else ""
            raise RefusedKeyError(
                "target", f"must not hold the start, where a searcher begins{hint}"
            )
        if 0 < self.gap < 1e-100:
            raise RefusedKeyError(
                "target", "is too small; it must be at least 1e-100 from the start"
            )
        if len(set(sides)) < len(sides):
            problem = "holds two exits on one side of the start; for intervals, give target_radius"
            raise RefusedKeyError("target", problem)

    @property
    def targets(self) -> list[list[float]]:
        """The points or centres; none for a function."""
        target: Any = self.target
        if isinstance(target, float):
            return [[target, *[self.law.origin] * (self.dim - 1)]]
        if callable(target):
            return []
        if isinstance(target[0], list):
            return target
        return [[x] for x in target] if self.dim == 1 else [target]

    @property
    def has_exits(self) -> bool:
        """Whether each target is all that lies beyond it. On a ring it is just the point."""
        return not (callable(self.target) or self.target_radius or self.space == "ring")

    @property
    def starts_at_random(self) -> bool:
        return self.start == "reset" and callable(self.reset_to)

    @property
    def starts_of_searchers(self) -> list[list[float]]:
        """The searchers are the first particles."""
        return self.start_points[: math.ceil(self.searchers * len(self.start_points) / self.n)]

    def side_of(self, exit: float) -> int:
        """1 if it lies above all the searchers' starts, −1 if below, and 0 if among them."""
        starts = [x for (x,) in self.starts_of_searchers]
        return (exit > max(starts)) - (exit < min(starts))

    def gap_from(self, point: list[float]) -> float:
        """To the nearest target; NaN for a function."""
        turn = self.length if self.space == "ring" else math.inf
        ways = (
            math.hypot(*(math.remainder(a - b, turn) for a, b in zip(point, centre, strict=True)))
            for centre in self.targets
        )
        return min(ways, default=math.nan) - (self.target_radius or 0)

    @property
    def gap(self) -> float:
        return min(map(self.gap_from, self.starts_of_searchers))

    @property
    def target_size(self) -> float:
        """The shortest length that a search must resolve; δ₀ if none is known."""
        return min((x for x in (self.gap, self.target_radius) if x and x > 0), default=1.0)
