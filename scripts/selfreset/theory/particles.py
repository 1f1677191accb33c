"""Moments of the particle models: identities that hold at any N and at every time.

Lengths are in δ₀ and times in δ₀²/D. The variance s² is the sample variance about the ensemble's
own mean, summed over the axes. ``trap`` is the k of a force −kχ. With ``rho=0`` each result is
that of free particles, and ``time=inf`` gives the stationary value where there is one.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.linalg import expm

Floats = NDArray[np.float64]


def extrinsic_rate(rho: float) -> float:
    """r = μ₀N = ϱ/2, the rate at which extrinsic resetting returns a particle to 0.

    >>> extrinsic_rate(21)
    10.5
    """
    return rho / 2


def algebraic_kernel(distance: ArrayLike, alpha: float) -> Floats:
    """K(δ) = 1/(1 + δ^α), which at α = 0 is ½ everywhere.

    >>> algebraic_kernel([0, 3], alpha=2).tolist()
    [1.0, 0.1]
    """
    with np.errstate(over="ignore"):
        return 1 / (1 + np.asarray(distance, dtype=float) ** alpha)


def variance_growth(contraction: ArrayLike, rho: float, dim: int = 1) -> Floats:
    """ds²/dt = 2d − (ϱ/4)⟨δ²K(δ)⟩ for any kernel, given that average over pairs.

    >>> float(variance_growth(1.0, rho=8))
    0.0
    """
    return 2 * dim - rho / 4 * np.asarray(contraction, dtype=float)


def cooperative_variance(
    time: ArrayLike, rho: float, dim: int = 1, trap: float = 0, start_variance: float = 0
) -> Floats:
    """s²(t) at α = 0, from ds²/dt = 2d − (2k + ϱ/4)s². A drift does not change it.

    >>> cooperative_variance([0, np.inf], rho=16).tolist()
    [0.0, 0.5]
    >>> float(cooperative_variance(3, rho=0, dim=2))
    12.0
    """
    return _relaxation(time, source=2 * dim, rate=2 * trap + rho / 4, start=start_variance)


def cloud_mean(time: ArrayLike, drift: float, trap: float = 0, start_mean: float = 0) -> Floats:
    """The expected mean of a cooperative or free cloud, from dm/dt = v − km, for any kernel.

    >>> float(cloud_mean(2, drift=1.5))
    3.0
    """
    return _relaxation(time, source=drift, rate=trap, start=start_mean)


def variance_of_mean(time: ArrayLike, n: int, trap: float = 0) -> Floats:
    """The variance of that mean along one axis, which is Gaussian: 2t/N without a trap.

    >>> float(variance_of_mean(50, n=100))
    1.0
    """
    return _relaxation(time, source=2 / n, rate=2 * trap, start=0)


def extrinsic_mean(time: ArrayLike, rho: float, drift: float, trap: float = 0) -> Floats:
    """The mean under extrinsic resetting, from dm/dt = v − (r + k)m and a start at 0.

    >>> float(extrinsic_mean(np.inf, rho=20, drift=1))
    0.1
    """
    return _relaxation(time, source=drift, rate=extrinsic_rate(rho) + trap, start=0)


def extrinsic_variance(
    time: ArrayLike, rho: float, drift: float = 0, dim: int = 1, trap: float = 0
) -> Floats:
    """s² = q − m² under extrinsic resetting, with dq/dt = 2d + 2vm − (r + 2k)q, v along one axis.

    >>> extrinsic_variance([np.inf], rho=20, drift=1).round(6).tolist()  # 2/r + (v/r)²
    [0.21]
    """
    rate = extrinsic_rate(rho)
    mean, square = linear_system(
        time, [[-rate - trap, 0], [2 * drift, -rate - 2 * trap]], source=[drift, 2 * dim]
    )
    return square - mean**2


def coloured_variance(
    time: ArrayLike, rho: float, correlation_time: float, dim: int = 1, trap: float = 0
) -> Floats:
    """s²(t) at α = 0 for stationary Ornstein–Uhlenbeck velocities of variance 1/τ, from one point.

    With c the covariance of position and velocity, ds²/dt = 2c − (2k + ϱ/4)s² and
    dc/dt = d/τ − (1/τ + k + ϱ/4)c. Without a trap, s² tends to 8d/(ϱ(1 + ϱτ/4)).

    >>> round(float(coloured_variance(np.inf, rho=4, correlation_time=1)), 6)
    1.0
    """
    forgetting = 1 / correlation_time
    matrix = [[-2 * trap - rho / 4, 2], [0, -forgetting - trap - rho / 4]]
    return linear_system(time, matrix, source=[0, dim * forgetting])[0]


def geometric_variance(time: ArrayLike, rho: float, volatility: float, n: float = np.inf) -> Floats:
    """s²(t) at α = 0 for dχ = σχ dW (Itô), all starting at 1.

    With w the variance of the mean and q = 1 + w + (1 − 1/N)s² the mean square,
    ds²/dt = σ²q − (ϱ/4)s² and dw/dt = σ²q/N. Only at infinite N, and for ϱ > 4σ², is there a
    stationary value: σ²/(ϱ/4 − σ²).

    >>> round(float(geometric_variance(np.inf, rho=12, volatility=1)), 6)
    0.5
    """
    noise = volatility**2
    if np.isinf(n):
        return _relaxation(time, source=noise, rate=rho / 4 - noise, start=0)
    own = noise * (1 - 1 / n)
    matrix = [[own - rho / 4, noise], [own / n, noise / n]]
    return linear_system(time, matrix, source=[noise, noise / n])[0]


def _relaxation(time: ArrayLike, source: float, rate: float, start: float) -> Floats:
    """y(t) for dy/dt = source − rate·y."""
    elapsed = np.asarray(time, dtype=float)
    effective = elapsed if rate == 0 else -np.expm1(-rate * elapsed) / rate
    return start + (source - rate * start) * effective


def linear_system(time: ArrayLike, matrix: list[list[float]], source: list[float]) -> Floats:
    """y(t) for dy/dt = matrix·y + source and y(0) = 0; the first axis runs over y's parts."""
    elapsed = np.asarray(time, dtype=float)
    size = len(source)
    generator = np.zeros((size + 1, size + 1))
    generator[:size] = np.column_stack([matrix, source])
    forever = np.isinf(elapsed)
    states = expm(np.where(forever, 0, elapsed)[..., None, None] * generator)[..., :size, size]
    if forever.any():
        stable = np.linalg.eigvals(matrix).real.max() < 0
        states[forever] = -np.linalg.solve(matrix, source) if stable else np.inf
    return np.moveaxis(states, -1, 0)
