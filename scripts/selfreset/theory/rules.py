"""Other resetting rules, both kinds of reset at once, searches with drift, and a double well.

A pair at x and y, in random order, goes to x + a(y − x) + σξ and y + b(x − y) − σξ. Arguments are
named as those of `simulate` and `first_passage`. Lengths are in δ₀ and times in δ₀²/D. The variance
s² is the sample variance about the ensemble's own mean, summed over the axes.
"""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial import Polynomial
from numpy.typing import ArrayLike
from scipy import integrate, optimize

from selfreset.errors import InputError
from selfreset.parameters.strict import suggestion
from selfreset.theory.particles import Floats, linear_system
from selfreset.theory.search import inverse_laplace, survival_transform

DOUBLE_WELL = (0.0, 2.0, 0.0, -1.0)

# The means of a + b, of a² + b² and of (a − b)², at fraction 1.
_JUMPS = {
    "midpoint": (1, 1 / 2, 0),
    "one-sided": (1 / 2, 1 / 4, 1 / 4),
    "uniform": (1, 2 / 3, 1 / 3),
    "copy": (1, 1, 1),
}
MOST_DRIFT = 200.0  # v·l, beyond which the inverse Laplace transform loses its digits
_NODES = 201
_DEPTH = 30.0  # the grid ends where a lone particle's density has fallen by e⁻³⁰


def _jump_moments(rule: str, fraction: float) -> tuple[float, float, float]:
    if rule not in _JUMPS:
        raise InputError(f"rule: only a named rule has exact results; {suggestion(rule, _JUMPS)}")
    total, squares, imbalance = _JUMPS[rule]
    return fraction * total, fraction**2 * squares, fraction**2 * imbalance


def strength(rule: str = "midpoint", fraction: float = 1, n: float = np.inf) -> float:
    """c = 2·E[a + b − a² − b² + (a − b)²/N]: the variance that a reset takes, against a midpoint's.

    >>> strength("midpoint"), strength("midpoint", fraction=0.5), strength("copy", n=100)
    (1.0, 0.75, 0.02)
    """
    total, squares, imbalance = _jump_moments(rule, fraction)
    return 2 * (total - squares + imbalance / n)


def mean_share(rule: str = "midpoint", fraction: float = 1) -> float:
    """E[a + b]/2: the share of the way to its partner that a particle goes, on average."""
    return _jump_moments(rule, fraction)[0] / 2


def imbalance(rule: str = "midpoint", fraction: float = 1) -> float:
    """E[(a − b)²]. Unless it is 0, a reset moves the ensemble's mean, though not on average.

    >>> imbalance("one-sided")
    0.25
    """
    return _jump_moments(rule, fraction)[2]


def variance_growth(
    contraction: ArrayLike,
    rho: float,
    c: float,
    dim: int = 1,
    partition_noise: float = 0,
    mean_kernel: ArrayLike = 0.5,
) -> Floats:
    """ds²/dt = 2d − c(ϱ/4)⟨δ²K⟩ + ϱdσ²⟨K⟩, for any kernel and N. At α = 0, ⟨K⟩ is ½.

    >>> float(variance_growth(2.0, rho=8, c=0.5))
    0.0
    """
    gain = dim * (2 + rho * partition_noise**2 * np.asarray(mean_kernel, dtype=float))
    return gain - c * rho / 4 * np.asarray(contraction, dtype=float)


def order_parameter(rho: ArrayLike, c: float, dim: int = 1) -> Floats:
    """max(0, 1 − cϱ/8d): at α = 2 and σ = 0, the least that (ds²/dt)/2d can settle to.

    A large cloud tends to it at late times.

    >>> order_parameter([8, 32], c=0.5).tolist()
    [0.5, 0.0]
    """
    return np.maximum(0, 1 - c * np.asarray(rho, dtype=float) / (8 * dim))


class Moments(NamedTuple):
    """The expected moments of a cloud, by time."""

    variance: Floats
    mean: Floats  # along the first axis
    square_of_mean: Floats  # the expected square of the ensemble's mean, summed over the axes


def rates(
    rho: float,
    n: float = np.inf,
    *,
    rule: str = "midpoint",
    fraction: float = 1,
    partition_noise: float = 0,
    extrinsic_rate: float = 0,
    dim: int = 1,
    trap: float = 0,
    drift: float = 0,
    diffusion: float = 1,
) -> Floats:
    """The matrix of the equations for (s², C, m, 1) at α = 0 with white noise, at any N.

    With m the mean, C = ⟨χᵢ·χⱼ⟩ over pairs, q = ϱdσ²/2 and e = E[(a − b)²]:

        ds²/dt = 2dD + q − (cϱ/4 + 2k + r₀)s² + r₀C
        dC/dt = (c/4 + e(1 − 1/N)/2)(ϱ/N)s² − q/N − 2(k + r₀)C + 2vm
        dm/dt = v − (k + r₀)m
    """
    c, uneven = strength(rule, fraction, n), imbalance(rule, fraction)
    fission, homing = rho * dim * partition_noise**2 / 2, trap + extrinsic_rate
    return np.array(
        [
            [-c * rho / 4 - trap - homing, extrinsic_rate, 0, 2 * dim * diffusion + fission],
            [(c / 4 + uneven * (1 - 1 / n) / 2) * rho / n, -2 * homing, 2 * drift, -fission / n],
            [0, 0, -homing, drift],
            [0, 0, 0, 0],
        ]
    )


def moments(
    time: ArrayLike,
    rho: float,
    n: float = np.inf,
    *,
    start_variance: float = 0,
    start_mean: ArrayLike = 0,
    **options: Any,
) -> Moments:
    """The expected moments that follow from `rates`, whose keywords are the ``options``.

    >>> moments(50, rho=16, rule="one-sided").variance.round(6).item()
    1.0
    """
    whole, centre = rates(rho, n, **options), np.atleast_1d(np.asarray(start_mean, dtype=float))
    start = np.array([start_variance, centre @ centre - start_variance / n, centre[0]])
    matrix, source = whole[:3, :3], whole[:3, 3] + whole[:3, :3] @ start
    gained = linear_system(time, matrix.tolist(), source.tolist())
    spread, product, mean = (first + gain for first, gain in zip(start, gained, strict=True))
    return Moments(spread, mean, product + spread / n)


def stationary_variance(
    rho: float,
    n: float = np.inf,
    *,
    rule: str = "midpoint",
    fraction: float = 1,
    partition_noise: float = 0,
    dim: int = 1,
    trap: float = 0,
) -> float:
    """(8 + 2ϱσ²)d/(cϱ + 8k), at α = 0. However dense the cloud, it stays above 2σ²d/c untrapped.

    With extrinsic resets too, take `moments` at ``time=inf``.

    >>> stationary_variance(16, partition_noise=0.5), stationary_variance(16, rule="copy")
    (1.0, inf)
    """
    loss = strength(rule, fraction, n) * rho + 8 * trap
    return (8 + 2 * rho * partition_noise**2) * dim / loss if loss else np.inf


def search_survival(
    time: float, rho: float, target: float, drift: float = 0, searchers: int = 1
) -> float:
    """Q(t)ᵏ: the chance that none of k searchers has arrived, under extrinsic resetting.

    Q has the Laplace transform (1 − E)/(s + rE), with E = exp(−l(√(v² + 4(r + s)) − v)/2), r = ϱ/2
    and the drift v towards the target. ``rho=0`` is a free search.

    >>> round(search_survival(1, rho=0, target=2, searchers=2), 6)  # erf(1)²
    0.710145
    """
    if drift * target > MOST_DRIFT:
        raise InputError(f"drift: times the target must be at most {MOST_DRIFT:g} for the theory")
    transform = partial(survival_transform, rho=rho, target=target, drift=drift)
    single = inverse_laplace(transform, time) if time > 0 else 1.0
    return min(1.0, max(0.0, single)) ** searchers


def search_time(
    rho: float, target: float, drift: float = 0, searchers: int = 1, time_cap: float = np.inf
) -> float:
    """The mean of min(T, cap) for the first of k searchers under extrinsic resetting: ∫ Qᵏ dt.

    For one searcher and no cap it is (exp(l(√(v² + 4r) − v)/2) − 1)/r.

    >>> round(search_time(31.7, target=0.4), 5), search_time(0, target=3, drift=2)
    (0.24706, 1.5)
    """
    if rho:
        with np.errstate(over="ignore"):
            alone = float(2 / rho * np.expm1(target * (np.sqrt(drift**2 + 2 * rho) - drift) / 2))
    else:
        alone = target / drift if drift > 0 else np.inf
    if np.isinf(time_cap) and (searchers == 1 or (np.isinf(alone) and (drift or searchers < 3))):
        return alone

    def per_log_time(logarithm: float) -> float:
        time = float(np.exp(logarithm))
        return time * search_survival(time, rho, target, drift, searchers)

    # Nobody arrives before `early`. Three free searchers leave a tail of t^(−3/2) beyond `late`.
    early = min(time_cap, target**2 / (400 + 40 * abs(drift) * target))
    late = min(
        time_cap, 1e16 * target**2 if np.isinf(alone) else 50 * (alone + 1 / (rho + drift**2))
    )
    span = np.log([early, max(early, late)])
    return early + integrate.quad(per_log_time, *span, epsabs=0, epsrel=1e-6, limit=200)[0]


def search_resets(
    mean_time: float, rho: float, n: float = np.inf, searchers: int = 1, extrinsic_rate: float = 0
) -> float:
    """The mean of ``resets``, given the mean of ``passage_time``, at α = 0 and for any rule.

    Each searcher resets at the constant rate (ϱ/2)(1 − 1/N) + r₀. Leave ``n`` out for the
    extrinsic scheme.

    >>> search_resets(0.25, rho=32)
    4.0
    """
    return searchers * (rho / 2 * (1 - 1 / n) + extrinsic_rate) * mean_time


class Cloud(NamedTuple):
    """A density per δ₀ on evenly spaced positions."""

    position: Floats
    density: Floats

    @property
    def mean(self) -> float:
        return float(np.average(self.position, weights=self.density))

    @property
    def variance(self) -> float:
        return float(np.average((self.position - self.mean) ** 2, weights=self.density))


class _MeanField:
    """∂p/∂t = p″ − (Fp)′ + (ϱ/2)(2(p ∗ p)(2χ) − p): midpoints at α = 0 in a force, at large N."""

    def __init__(self, force: Sequence[float], nodes: int) -> None:
        potential = -Polynomial(force).trim().integ()
        if potential.degree() % 2 or potential.coef[-1] <= 0:
            raise InputError("force: must hold particles on both sides, or no cloud is stationary")
        lowest = potential(potential.deriv().roots().real).min()
        ends = (potential - lowest - _DEPTH).roots()
        ends = ends[np.abs(ends.imag) < 1e-9].real
        self.position = np.linspace(ends.min(), ends.max(), nodes)
        self.spacing = self.position[1] - self.position[0]
        # Hops between neighbours at these rates have the Boltzmann distribution exactly.
        rises = np.diff(potential(self.position))
        hops = np.diag(np.exp(-rises / 2), -1) + np.diag(np.exp(rises / 2), 1)
        self.motion = (hops - np.diag(hops.sum(axis=0))) / self.spacing**2
        self.boltzmann = np.exp(lowest - potential(self.position))

    def meetings(self, masses: Floats) -> Floats:
        """Row i holds twice the mass of the partner that takes each node to the midpoint i."""
        index = np.arange(masses.size)
        return 2 * np.pad(masses, masses.size)[masses.size + 2 * index[:, None] - index]

    def jacobian(self, masses: Floats, rho: float) -> Floats:
        return self.motion + rho / 2 * (2 * self.meetings(masses) - np.eye(masses.size))

    def settle(self, rho: float, symmetric: bool) -> Floats:
        """Implicit steps of growing length, from the right-hand side unless ``symmetric``."""
        masses = self.boltzmann * (symmetric | (self.position > 0) | (self.position[-1] <= 0))
        masses /= masses.sum()
        for count in range(200):
            change = self.motion @ masses + rho / 2 * (self.meetings(masses) @ masses - masses)
            matrix = (1 + rho) * 0.8**count * np.eye(masses.size) - self.jacobian(masses, rho)
            heaviest = masses.argmax()
            matrix[heaviest], change[heaviest] = 1, 0  # conservation makes one equation redundant
            correction = np.linalg.solve(matrix, change)
            if symmetric:
                correction = (correction + correction[::-1]) / 2
            masses += correction
            if np.abs(correction).sum() < 1e-9:
                return masses
        raise ArithmeticError(f"the mean field does not settle at rho = {rho:g}")

    def critical_density(self) -> float:
        def growth_of_asymmetry(rho: float) -> float:
            full, half = self.jacobian(self.settle(rho, True), rho), self.position.size // 2
            odd = (full - full[:, ::-1])[:half, :half]
            return float(np.linalg.eigvals(odd).real.max())

        for upper in 2.0 ** np.arange(2, 9):
            if growth_of_asymmetry(upper) > 0:
                return float(optimize.brentq(growth_of_asymmetry, 0, upper, xtol=1e-6))
        return np.inf


def stationary_cloud(
    rho: float, force: Sequence[float] = DOUBLE_WELL, nodes: int = _NODES
) -> Cloud:
    """The mean field's stationary cloud in a polynomial force, for midpoints at α = 0.

    Where the cloud picks a well, this is the one that it reaches from the right. The error is of
    second order in the spacing of the ``nodes``: about 0.1 % in the double well.

    >>> round(stationary_cloud(4).mean, 2) + 0, round(stationary_cloud(12).mean, 2)
    (0.0, 1.04)
    """
    field = _MeanField(force, nodes)
    return Cloud(field.position, field.settle(rho, symmetric=False) / field.spacing)


def critical_density(force: Sequence[float] = DOUBLE_WELL) -> float:
    """The ϱ above which the mean field's symmetric cloud is unstable, for midpoints at α = 0.

    The force must be odd in χ. The result is infinite if the cloud stays stable up to ϱ = 256.

    >>> round(critical_density(), 3)
    5.735
    """
    if any(force[::2]):
        raise InputError("force: must have odd powers only, or no cloud is symmetric")
    coarse, fine = (_MeanField(force, nodes).critical_density() for nodes in (101, _NODES))
    return fine + (fine - coarse) / 3 if np.isfinite(coarse + fine) else fine  # Richardson
