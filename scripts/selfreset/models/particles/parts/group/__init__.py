"""How many particles reset together."""

from typing import Annotated, Any, ClassVar, Literal

from pydantic import BeforeValidator, Field

from selfreset.parameters.parts import Part
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import read_whole


def _read_group(value: Any) -> int | str:
    if isinstance(value, str) and value == "all":
        return value
    try:
        size = read_whole(value)
    except ValueError:
        size = 0
    if size < 2:
        raise ValueError("must be a whole number from 2 up, or all")
    return size


class Group(Part):
    labels: ClassVar = {"group": ("group size k", "1")}

    group: Annotated[int | Literal["all"], BeforeValidator(_read_group)] = Field(
        default=2,
        description="How many particles reset together, k: from 2 up to n, or all. They go to "
        "their mean. A particle is proposed equally often for any k, and a group resets with the "
        "probability K(δ), where δ² is the mean squared distance over its pairs.",
    )

    def check(self) -> None:
        self.refuse_without_partners("group")
        if self.scheme == "cooperative" and self.group_size > self.n:
            raise RefusedKeyError("group", f"must be at most n, which is {self.n}")
        if self.group_size > 2 and not (self.rule == "midpoint" or self.rule_may_take_a_group):
            problem = "is for pairs; a group above 2 takes midpoint, or a function (positions, u)"
            raise RefusedKeyError("rule", problem)
        if self.partition_noise and (self.group_size > 2 or self.rule_takes_a_group):
            problem = "is for pairs and their rules; it takes no group above 2, and no group's rule"
            raise RefusedKeyError("partition_noise", problem)

    @property
    def group_size(self) -> int:
        return self.n if self.group == "all" else self.group
