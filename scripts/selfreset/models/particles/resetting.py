"""Who resets, and how often: what the particle and search models have in common."""

from collections.abc import Callable
from typing import Annotated, Any, ClassVar, Literal, Self, get_args

from pydantic import BeforeValidator, Field, PlainSerializer, model_validator
from pydantic.json_schema import SkipJsonSchema

from selfreset.parameters.base import Parameters
from selfreset.parameters.strict import RefusedKeyError, suggestion
from selfreset.parameters.values import NonNegative, read_real, read_whole

Scheme = Literal["cooperative", "extrinsic", "free"]
KernelName = Literal["algebraic", "exponential", "gaussian", "cutoff"]
RuleName = Literal["midpoint", "one-sided", "uniform", "copy"]

TIME = "δ₀²/D"
STORED_FUNCTION = "Python function "
_SECONDS_PER_EVENT = ((5e3, 12e-9), (8e5, 13.5e-9), (5e6, 25e-9), (2**31, 31e-9))  # up to each N


def refuse_stored_function(key: str, value: Any) -> None:
    if isinstance(value, str) and value.startswith(STORED_FUNCTION):
        raise ValueError(f"was a Python function, which no file can hold; pass it again as {key}=")


def _read_name_or_function(key: str, names: tuple[str, ...], value: Any) -> Any:
    if callable(value) or (isinstance(value, str) and value in names):
        return value
    refuse_stored_function(key, value)
    hint = suggestion(str(value), names)
    raise ValueError(f"must be the name of a {key}, or from Python a function; {hint}")


def store_function(value: Any) -> Any:
    if not callable(value):
        return value
    return STORED_FUNCTION + getattr(value, "__name__", type(value).__name__)


Kernel = Annotated[
    KernelName | SkipJsonSchema[Callable[[float], float]],
    BeforeValidator(lambda value: _read_name_or_function("kernel", get_args(KernelName), value)),
    PlainSerializer(store_function),
]
Rule = Annotated[
    RuleName | SkipJsonSchema[Callable[[float, float, float], Any]],
    BeforeValidator(lambda value: _read_name_or_function("rule", get_args(RuleName), value)),
    PlainSerializer(store_function),
]


class ResettingParameters(Parameters):
    labels: ClassVar[dict[str, tuple[str, str]]] = {
        "n": ("number of particles N", "1"),
        "rho": ("density ϱ", "1"),
        "alpha": ("kernel exponent α", "1"),
        "rule": ("resetting rule", "1"),
        "fraction": ("fraction f of the jump", "1"),
        "partition_noise": ("partition noise σ", "δ₀"),
        "extrinsic_rate": ("extrinsic rate r₀", "D/δ₀²"),
        "drift": ("drift v", "D/δ₀"),
    }

    n: Annotated[int, Field(ge=2, lt=2**31), BeforeValidator(read_whole)] = Field(
        description="Number of particles N."
    )
    rho: NonNegative = Field(
        description="Density ϱ, which sets how frequent resets are. A pair at the distance δ "
        "resets at the rate (ϱ/N)·K(δ), in D/δ₀². Under extrinsic resetting, each particle resets "
        "at the rate ϱ/2. Free particles ignore it. In the paper's symbols, ϱ = 2Nδ₀²μ₀/D."
    )
    alpha: NonNegative = Field(
        default=0.0,
        description="Exponent α in the kernel K(δ) = 1/(1 + δ^α). The larger it is, the more "
        "rarely distant pairs reset; at 0 the distance does not matter. Other kernels and schemes "
        "ignore it.",
    )
    scheme: Scheme = Field(
        default="cooperative",
        description="cooperative: pairs jump to their midpoint, or by another rule; extrinsic: "
        "each particle returns to the origin; free: no resets.",
    )
    kernel: Kernel = Field(
        default="algebraic",
        description="How a pair's rate of resetting falls with its distance δ, as a factor K(δ). "
        "algebraic: 1/(1 + δ^α); exponential: exp(−δ); gaussian: exp(−δ²); cutoff: 1 for δ < 1, "
        "else 0. From Python also a function of δ that lies between 0 and 1 and never rises.",
    )
    rule: Rule = Field(
        default="midpoint",
        description="Where a pair goes. midpoint: both meet halfway; one-sided: only one goes "
        "there; uniform: both meet at a random point between them; copy: one joins the other. "
        "From Python, on a line, also a function (x, y, u) -> (x, y), with u uniform in (0, 1).",
    )
    fraction: Annotated[float, Field(ge=0, le=1), BeforeValidator(read_real)] = Field(
        default=1.0, description="Share f of the rule's jump that the partners make."
    )
    partition_noise: NonNegative = Field(
        default=0.0,
        description="σ, in δ₀: a reset also moves the partners by +σξ and −σξ, with ξ a standard "
        "normal number for each axis.",
    )
    extrinsic_rate: NonNegative = Field(
        default=0.0,
        description="Rate r₀, in D/δ₀², at which each particle also returns to the origin, "
        "beside the cooperative resets.",
    )

    @model_validator(mode="after")
    def _refuse_rules_without_pairs(self) -> Self:
        for key in ("rule", "fraction", "partition_noise", "extrinsic_rate"):
            is_set = getattr(self, key) != ResettingParameters.model_fields[key].default
            if is_set and self.scheme != "cooperative":
                problem = f"needs scheme: cooperative, and scheme is {self.scheme}"
                raise RefusedKeyError(key, problem)
        return self

    @property
    def meets_halfway(self) -> bool:
        """Whether pairs follow the paper's rule."""
        return self.rule == "midpoint" and self.fraction == 1 and not self.partition_noise

    @property
    def kernel_bound(self) -> float:
        """The most that K can be. Pairs are proposed as if it always were."""
        return 0.5 if self.kernel == "algebraic" and self.alpha == 0 else 1.0

    @property
    def event_rate(self) -> float:
        """Resets that the scheme proposes per unit time, in the whole ensemble."""
        if self.scheme == "cooperative":
            return self.rho * self.kernel_bound * (self.n - 1) / 2
        return self.rho * self.n / 2 if self.scheme == "extrinsic" else 0.0

    @property
    def total_rate(self) -> float:
        """As `event_rate`, with the further extrinsic resets."""
        return self.event_rate + self.n * self.extrinsic_rate

    @property
    def seconds_per_event(self) -> float:
        """Of the tuned engine, on a line; it rises as the particles outgrow the caches."""
        rule = 0.0 if self.meets_halfway and not self.extrinsic_rate else 2.5e-9
        rule += 3e-9 * callable(self.rule)
        return rule + next(seconds for most, seconds in _SECONDS_PER_EVENT if self.n <= most)
