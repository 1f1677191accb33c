"""The kernel K(δ), which scales a pair's rate of resetting with its distance."""

from typing import Annotated, ClassVar, Literal, get_args

from pydantic import BeforeValidator, Field

from selfreset.parameters.functions import BY_NAME, Function, Role, read_name_or_function
from selfreset.parameters.parts import Part
from selfreset.parameters.values import NonNegative

KernelName = Literal["algebraic", "exponential", "gaussian", "cutoff"]
NameOrFunction = Annotated[
    KernelName | Function,
    BeforeValidator(lambda value: read_name_or_function("kernel", get_args(KernelName), value)),
    BY_NAME,
    Role(("distance",)),
]


class Kernel(Part):
    labels: ClassVar = {"alpha": ("kernel exponent α", "1")}
    unbounded: ClassVar = ("alpha",)

    alpha: NonNegative = Field(
        default=0.0,
        description="Exponent α in the kernel K(δ) = 1/(1 + δ^α). The larger it is, the more "
        "rarely distant pairs reset; at 0 the distance does not matter. Other kernels and schemes "
        "ignore it.",
    )
    kernel: NameOrFunction = Field(
        default="algebraic",
        description="How a pair's rate of resetting falls with its distance δ, as a factor K(δ). "
        "algebraic: 1/(1 + δ^α); exponential: exp(−δ); gaussian: exp(−δ²); cutoff: 1 for δ < 1, "
        "else 0. Or your own function of δ, as module:function, which lies between 0 and 1 and "
        "never rises.",
    )

    @property
    def kernel_bound(self) -> float:
        """The most that K can be. Pairs are proposed as if it always were."""
        return 0.5 if self.kernel == "algebraic" and self.alpha == 0 else 1.0
