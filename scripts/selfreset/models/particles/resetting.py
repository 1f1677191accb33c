"""Who resets, and how often: what the particle and search models have in common."""

from collections.abc import Callable
from typing import Annotated, Any, ClassVar, Literal, get_args

from pydantic import BeforeValidator, Field, PlainSerializer
from pydantic.json_schema import SkipJsonSchema

from selfreset.parameters.base import Parameters
from selfreset.parameters.strict import suggestion
from selfreset.parameters.values import NonNegative, read_whole

Scheme = Literal["cooperative", "extrinsic", "free"]
KernelName = Literal["algebraic", "exponential", "gaussian", "cutoff"]

TIME = "δ₀²/D"
STORED_FUNCTION = "Python function "


def _read_kernel(kernel: Any) -> Any:
    if callable(kernel) or (isinstance(kernel, str) and kernel in get_args(KernelName)):
        return kernel
    if str(kernel).startswith(STORED_FUNCTION):
        raise ValueError("was a Python function, which no file can hold; pass it again as kernel=")
    hint = suggestion(str(kernel), get_args(KernelName))
    raise ValueError(f"must be the name of a kernel, or from Python a function; {hint}")


def _store_kernel(kernel: Any) -> str:
    if isinstance(kernel, str):
        return kernel
    return STORED_FUNCTION + getattr(kernel, "__name__", type(kernel).__name__)


Kernel = Annotated[
    KernelName | SkipJsonSchema[Callable[[float], float]],
    BeforeValidator(_read_kernel),
    PlainSerializer(_store_kernel),
]


class ResettingParameters(Parameters):
    labels: ClassVar[dict[str, tuple[str, str]]] = {
        "n": ("number of particles N", "1"),
        "rho": ("density ϱ", "1"),
        "alpha": ("kernel exponent α", "1"),
    }

    n: Annotated[int, Field(ge=2, lt=2**31), BeforeValidator(read_whole)] = Field(
        description="Number of particles N."
    )
    rho: NonNegative = Field(
        description="Density ϱ = 2Nδ₀²μ₀/D. A pair resets at rate (ϱ/N)·K(δ); under extrinsic "
        "resetting a particle does at rate ϱ/2. It has no effect on free particles."
    )
    alpha: NonNegative = Field(
        default=0.0,
        description="Exponent α of the algebraic kernel. Only the cooperative scheme has a kernel.",
    )
    scheme: Scheme = Field(
        default="cooperative",
        description="cooperative: pairs jump to their midpoint; extrinsic: each particle returns "
        "to the origin; free: no resets.",
    )
    kernel: Kernel = Field(
        default="algebraic",
        description="K(δ): algebraic 1/(1 + δ^α), exponential exp(−δ), gaussian exp(−δ²), cutoff "
        "(1 for δ < 1, else 0), or from Python any function of δ that falls within [0, 1].",
    )

    @property
    def kernel_bound(self) -> float:
        """The most that K can be. Pairs are proposed as if it always were."""
        return 0.5 if self.kernel == "algebraic" and self.alpha == 0 else 1.0

    @property
    def event_rate(self) -> float:
        """Proposed resets per unit time, in the whole ensemble."""
        if self.scheme == "cooperative":
            return self.rho * self.kernel_bound * (self.n - 1) / 2
        return self.rho * self.n / 2 if self.scheme == "extrinsic" else 0.0

    @property
    def seconds_per_event(self) -> float:
        """Of the tuned engine, in one dimension; it rises once the particles outgrow the cache."""
        lookup = 80e-9 if callable(self.kernel) else 0.0
        return lookup + (13e-9 if self.n <= 5e5 else 22e-9)
