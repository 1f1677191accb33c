"""Converts between physical parameters and the units of the simulations."""

from dataclasses import dataclass
from typing import Self

from selfreset.parameters.strict import StrictModel
from selfreset.parameters.values import Count, NonNegative, Positive


class _System(StrictModel):
    n: Count
    diffusion: Positive
    delta0: Positive
    mu0: NonNegative = 0
    rho: NonNegative = 0


@dataclass(frozen=True, kw_only=True)
class Units:
    """A physical system of ``n`` particles, in any consistent units.

    ``diffusion`` is D, and each ordered pair at distance δ resets at the rate
    μ0/(1 + (δ/δ0)^α). The simulations measure length in δ0 and time in δ0²/D, and take the one
    parameter ϱ = 2Nδ0²μ0/D. Divide a physical value by `length`, `time`, `speed` or `rate` to
    get ours; multiply to go back.

    >>> units = Units(n=1000, diffusion=0.5, mu0=0.002, delta0=2.0)  # µm and s
    >>> units.rho
    32.0
    >>> 60 / units.time  # a minute, in our time
    7.5
    >>> 0.25 * units.length**2  # a variance of 0.25, in µm²
    1.0
    >>> Units.from_rho(rho=32, n=1000, diffusion=0.5, delta0=2.0).mu0
    0.002
    """

    n: int
    diffusion: float
    mu0: float
    delta0: float

    def __post_init__(self) -> None:
        checked = _System.checked(vars(self))
        for name in vars(self):
            object.__setattr__(self, name, getattr(checked, name))

    @classmethod
    def from_rho(cls, *, rho: float, n: int, diffusion: float, delta0: float) -> Self:
        """The system whose μ0 = ϱD/(2Nδ0²) gives the density ``rho``."""
        given = _System.checked({"rho": rho, "n": n, "diffusion": diffusion, "delta0": delta0})
        mu0 = given.rho * given.diffusion / (2 * given.n * given.delta0**2)
        return cls(n=n, diffusion=diffusion, mu0=mu0, delta0=delta0)

    @property
    def rho(self) -> float:
        """ϱ = 2Nδ0²μ0/D."""
        return 2 * self.n * self.mu0 * self.time

    @property
    def length(self) -> float:
        """δ0."""
        return self.delta0

    @property
    def time(self) -> float:
        """δ0²/D."""
        return self.delta0**2 / self.diffusion

    @property
    def speed(self) -> float:
        """D/δ0, the unit of drift."""
        return self.length / self.time

    @property
    def rate(self) -> float:
        """D/δ0², the unit of a trap's stiffness and of the extrinsic rate."""
        return 1 / self.time
