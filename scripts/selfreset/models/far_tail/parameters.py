"""What `far_tail` accepts."""

from typing import ClassVar, Self

from pydantic import Field, model_validator

from selfreset.models.far_tail.shells import (
    FARTHEST,
    SMALLEST_SHARE,
    Guess,
    Shell,
    crossing_flights,
    shells_for,
)
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.parts import kernel as kernels
from selfreset.models.particles.parts import rule as rules
from selfreset.parameters.base import Cost, Parameters, first_of
from selfreset.parameters.strict import RefusedKeyError
from selfreset.parameters.values import (
    Count,
    NonNegative,
    NonNegativeGrid,
    Positive,
    Probability,
    Whole,
)

# The equally likely shares of the way to its partner that a particle jumps.
_JUMPS = {"midpoint": [0.5], "one-sided": [0.5, 0], "uniform": [(k + 0.5) / 8 for k in range(8)]}
_FAR = 1e9  # a user's kernel has its final form here, and is still tabulated
_FEWEST_SWEEPS = 150  # in each half of the measurement
_SECONDS_PER_FLIGHT = 180e-9
_RESULT = {"share", "early_share", "sweeps", "distance"}
_SHARED = ("rho", "alpha", "kernel", "rule", "fraction", "partition_noise", "dim")


class FarTailParameters(Parameters):
    repeat: ClassVar = "replica"
    result_names: ClassVar = frozenset(ParticleParameters.taken_names() | _RESULT)
    labels: ClassVar = ParticleParameters.labels | {"tracers": ("tracers in a shell", "1")}

    rho: Positive = Field(ge=1e-6, le=1e12, description="Density ϱ, as for particles.")
    distances: NonNegativeGrid = Field(
        description="Distances from the cloud's centre beyond which to find the share of "
        "particles, in δ₀."
    )
    alpha: NonNegative = Field(
        default=0.0, description="Exponent α in the kernel K(δ) = 1/(1 + δ^α); at most 2."
    )
    kernel: kernels.NameOrFunction = Field(
        default="algebraic",
        description="algebraic, or a function of δ that falls no faster than 1/δ². The kernels "
        "exponential, gaussian and cutoff hold no stationary cloud, and are refused.",
    )
    rule: rules.NameOrFunction = Field(
        default="midpoint", description="midpoint, one-sided or uniform; copy is refused."
    )
    fraction: Probability = Field(
        default=1.0, description="Share f of the rule's jump that the partners make."
    )
    partition_noise: NonNegative = Field(
        default=0.0, le=1e6, description="σ of the partition noise, in δ₀, as for particles."
    )
    dim: Count = Field(default=1, le=3, description="Dimensions of space: 1, 2 or 3.")
    smallest_share: Positive | None = Field(
        default=None,
        ge=SMALLEST_SHARE,
        lt=1,
        description="Sample only about as far as this share, and give NaN at the distances "
        "beyond. One list of distances then serves a sweep whose tails differ widely.",
    )
    tracers: Count = Field(
        default=32,
        ge=16,
        description="Tracers in each shell of distance. Four times as many halve the error.",
    )
    replicas: Count = Field(
        default=1, description="Independent repeats of the simulation; two or more give error bars."
    )
    first_replica: Whole = first_of("replica")

    @model_validator(mode="after")
    def _refuse_what_is_not_stationary(self) -> Self:
        none = "holds no stationary cloud"
        if not isinstance(self.rule, str):
            raise RefusedKeyError("rule", f"must be one of {', '.join(_JUMPS)}, not a function")
        if self.rule not in _JUMPS:
            raise RefusedKeyError("rule", f"{self.rule} {none}; choose from {', '.join(_JUMPS)}")
        if self.fraction < 1e-6:
            raise RefusedKeyError("fraction", f"{self.fraction:g} {none} that can be sampled")
        if isinstance(self.kernel, str) and self.kernel != "algebraic":
            raise RefusedKeyError("kernel", f"{self.kernel} {none}: far particles never return")
        if self.kernel == "algebraic" and self.alpha > 2:
            raise RefusedKeyError("alpha", f"must be at most 2, since a steeper kernel {none}")
        least = 8 * self.dim / self.strength
        if self.kernel == "algebraic" and self.alpha == 2 and self.rho <= least:
            raise RefusedKeyError("rho", f"must be above {least:.4g}; at alpha = 2, less {none}")
        if not self._known_kernel:
            return self
        if callable(self.kernel) and not self._rate(_FAR) * _FAR**2 > least:
            raise RefusedKeyError("kernel", f"{none}: far out, ϱδ²K(δ) must be above {least:.4g}")
        if not self._rate(0.0) > 0:
            raise RefusedKeyError("kernel", "must be above 0 at δ = 0, and must not rise")
        deepest = self.shells()[-1]
        if deepest.start > (1e3 * _FAR if callable(self.kernel) else FARTHEST):
            raise RefusedKeyError("distances", "reach too far, or the cloud is too wide to sample")
        if not self.smallest_share and self.reach < self.distances[-1]:
            raise RefusedKeyError(
                "distances",
                f"must be at most {self.reach:.3g}, where the share is about {SMALLEST_SHARE:g}; "
                "or set smallest_share",
            )
        if self.reach < self.distances[0]:
            raise RefusedKeyError("distances", f"must start below {self.reach:.3g} at this share")
        return self

    @property
    def _known_kernel(self) -> bool:
        """False for a function that a stored result only names."""
        return isinstance(self.kernel, str) or self.kernel.known

    @property
    def strength(self) -> float:
        """How strongly the rule contracts a large cloud, relative to the midpoint."""
        f = self.fraction
        by_rule = {"one-sided": f * (1 - f / 2), "uniform": 2 * f * (1 - 2 * f / 3)}
        return by_rule.get(str(self.rule), f * (2 - f))

    def as_particles(self) -> ParticleParameters:
        """A pair that follows the same kernel and rule."""
        shared = {key: getattr(self, key) for key in _SHARED}
        return ParticleParameters.checked(
            shared | (self.model_extra or {}) | {"n": 2, "times": [0]}
        )

    def _rate(self, distance: float) -> float:
        if not callable(self.kernel):
            return float(self.rho / (1 + distance**self.alpha))
        try:
            return self.rho * float(self.kernel(distance))
        except OverflowError:  # as in 1/(1 + math.exp(δ))
            return 0.0
        except Exception as error:
            problem = f"fails at δ = {distance:.3g} with {type(error).__name__}: {error}"
            raise RefusedKeyError("kernel", problem) from error

    @property
    def _guess(self) -> Guess:
        jumps = [self.fraction * jump for jump in _JUMPS[str(self.rule)]]
        return Guess(self._rate, jumps, self.partition_noise, self.dim, self.strength)

    @property
    def _least_share(self) -> float:
        return (self.smallest_share or SMALLEST_SHARE) / 100  # the guess may be that far off

    def shells(self) -> list[Shell]:
        return shells_for(self._guess, self.distances[-1], self._least_share)

    @property
    def reach(self) -> float:
        """The farthest distance that gets a share."""
        beyond = (shell.start for shell in self.shells() if shell.share < self._least_share)
        return next(beyond, self.distances[-1])

    def sweeps(self) -> tuple[int, int]:
        """For settling, and for each half of measuring. In a sweep each tracer flies once."""
        crossing = round(crossing_flights(self._guess, self.shells()))
        return 2 * crossing, max(crossing, _FEWEST_SWEEPS)

    def result_bytes(self) -> float:
        return 8 * (self.replicas * (2 + 2 * len(self.distances)) + len(self.distances))

    def cost(self) -> Cost:
        (settling, half), shells = self.sweeps(), len(self.shells())
        flights = self.replicas * shells * self.tracers * (settling + 2.0 * half)
        working = 8 * shells * (shells + 14 * self.tracers) * min(self.threads or 1, self.replicas)
        return Cost(flights, working + self.result_bytes(), flights * _SECONDS_PER_FLIGHT)
