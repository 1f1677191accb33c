"""Where partners go when they reset."""

from typing import Annotated, ClassVar, Literal, get_args

from pydantic import BeforeValidator, Field

from selfreset.parameters.functions import BY_NAME, Function, Role, read_name_or_function
from selfreset.parameters.parts import Part
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import NonNegative, read_real

RuleName = Literal["midpoint", "one-sided", "uniform", "copy"]
NameOrFunction = Annotated[
    RuleName | Function,
    BeforeValidator(lambda value: read_name_or_function("rule", get_args(RuleName), value)),
    BY_NAME,
    Role(("x, y, u", "positions, u")),
]


class Rule(Part):
    labels: ClassVar = {
        "rule": ("resetting rule", "1"),
        "fraction": ("fraction f of the jump", "1"),
        "partition_noise": ("partition noise σ", "δ₀"),
    }

    rule: NameOrFunction = Field(
        default="midpoint",
        description="Where a pair goes. midpoint: both meet halfway; one-sided: only one goes "
        "there; uniform: both meet at a random point between them; copy: one joins the other. "
        "Or your own, as module:function: on a line (x, y, u) -> (x, y), with u uniform in (0, 1); "
        "or (positions, u), which changes a whole group's positions in place, in any dimension, "
        "with a uniform number for each member.",
    )
    fraction: Annotated[float, Field(ge=0, le=1), BeforeValidator(read_real)] = Field(
        default=1.0, description="Share f of the rule's jump that the partners make."
    )
    partition_noise: NonNegative = Field(
        default=0.0,
        description="σ, in δ₀: a reset also moves the partners by +σξ and −σξ, with ξ a standard "
        "normal number for each axis.",
    )

    def check(self) -> None:
        self.refuse_without_partners("rule", "fraction", "partition_noise")
        if callable(self.rule) and self.dim > 1 and not self.rule_may_take_a_group:
            problem = "a function needs dim: 1 if it takes (x, y, u); (positions, u) takes any dim"
            raise RefusedKeyError("rule", problem)

    @property
    def meets_halfway(self) -> bool:
        """Whether pairs follow the paper's rule."""
        return self.rule == "midpoint" and self.fraction == 1 and not self.partition_noise

    @property
    def rule_takes_a_group(self) -> bool:
        """Whether it is a user's function of ``(positions, u)``."""
        return getattr(self.rule, "arity", 0) == 2

    @property
    def rule_may_take_a_group(self) -> bool:
        """A stored result does not say which kind its function was."""
        return self.rule_takes_a_group or not getattr(self.rule, "known", True)
