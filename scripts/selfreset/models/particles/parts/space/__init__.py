"""Where the particles live: in open space, on a ring, or between walls."""

from typing import ClassVar, Literal

from pydantic import Field

from selfreset.parameters.parts import Part
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import Positive

# A free path is wrapped around a ring, or folded into a box. These would make that inexact.
_NOT_IN = {"ring": ("trap", "force"), "box": ("drift", "trap", "force")}
_NOISES = {"ring": ("white", "coloured"), "box": ("white",)}


class Space(Part):
    labels: ClassVar = {"length": ("length L", "δ₀")}

    space: Literal["open", "ring", "box"] = Field(
        default="open",
        description="open: no bounds; ring: each axis closes on itself, and distances and "
        "midpoints are those of the shorter arc; box: walls reflect. A ring's result holds the "
        "coherence in place of the mean and the moments about it.",
    )
    length: Positive | None = Field(
        default=None, description="L of a ring or box, in δ₀. Each axis runs from −L/2 to L/2."
    )

    def check(self) -> None:
        if self.space == "open":
            if self.length:
                raise RefusedKeyError("length", "needs space: ring or box, and space is open")
            return
        if not self.length:
            raise RefusedKeyError("length", f"is required for space: {self.space}")
        self.refuse_tiny("length")
        for key in filter(self.is_set, _NOT_IN[self.space]):
            raise RefusedKeyError(key, f"cannot be sampled exactly with space: {self.space}")
        if self.noise not in _NOISES[self.space]:
            raise RefusedKeyError("noise", f"{self.noise} is not offered with space: {self.space}")
        if self.space == "ring" and self.group_size > 2:
            problem = "must be 2 with space: ring, where more points have no single mean"
            raise RefusedKeyError("group", problem)
        if self.space == "box" and self.memory:
            raise RefusedKeyError("memory", "has no known mirror image, which a box's walls need")
        self.refuse_beyond_the_ends("reset_to", [self.home])
        self.refuse_beyond_the_ends("start", self.start_points)

    def refuse_beyond_the_ends(self, key: str, points: list[list[float]]) -> None:
        if self.length and any(abs(x) > self.length / 2 for point in points for x in point):
            edge = f"{self.length / 2:g}"
            raise RefusedKeyError(key, f"must lie in the {self.space}, from -{edge} to {edge}")

    @property
    def reports_moments(self) -> bool:
        """Whether the moments about the cloud's mean have a meaning."""
        return self.space != "ring" and self.n > 1
