"""The mean time of a cooperative search at α = 0, in an infinitely large cloud.

With r = ϱ/2, the cloud's density p obeys ∂p/∂t = p″ − rp + r∫p(y)·2p(2χ − y) dy. The marked
particle meets partners from that cloud, so its density q obeys the same equation with q(y) in place
of p(y), and is absorbed at and beyond the target l. The mean time is the integral of what is left
of q. In the units 1/√r and 1/r only the depth z = l√r remains, so one solution serves all ϱ and l.
"""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike
from scipy.fft import irfft, rfft
from scipy.interpolate import CubicSpline
from scipy.special import exprel

from selfreset.theory.particles import Floats, extrinsic_rate

DEEPEST = 8.0  # a search then takes hundreds of resets
_DEPTHS = np.array([0.4, 0.8, 1.3, 1.9, 2.6, 3.4, 4.3, 5.4, 6.6, DEEPEST])
# The grid's far end absorbs too, so it lies much farther from the start than the target does.
_HALF_WIDTH = 2 * DEEPEST + 8
_RELAXED = 20.0  # the cloud's variance is then within e⁻¹⁰ of its limit


def mean_field_time(rho: ArrayLike, target: float) -> Floats:
    """In δ₀²/D. Infinite without resets, and NaN for a depth l√r beyond `DEEPEST`.

    It is good to 0.5 % above a depth of 0.3, and to 2 % below.

    >>> mean_field_time([32, 64], target=0.4).round(3).tolist()
    [0.241, 0.214]
    """
    rate = extrinsic_rate(1) * np.asarray(rho, dtype=float)
    with np.errstate(divide="ignore"):
        depth = target * np.sqrt(rate)
        time = np.exp(_log_resets_per_depth()(np.minimum(depth, DEEPEST))) * target / np.sqrt(rate)
    return np.where(depth <= DEEPEST, time, np.nan)


@cache
def _log_resets_per_depth() -> CubicSpline:
    return CubicSpline(_DEPTHS, np.log(resets_until_arrival(_DEPTHS) / _DEPTHS))


def resets_until_arrival(depths: Floats, nodes: int = 640, steps: int = 100) -> Floats:
    """The mean number of resets in a search, rT, for each depth l√r.

    Two solutions, with ``steps`` steps and with twice as many, are extrapolated to no step at all.
    """
    coarse, fine = (_solve(depths, nodes, count) for count in (steps, 2 * steps))
    return fine * (fine / coarse) ** (1 / 3)


def _solve(depths: Floats, nodes: int, steps: int) -> Floats:
    """Integrate the equations for the cloud and the marked particle together.

    Positions are measured back from the target, on a periodic grid. The marked particle has a
    negative mirror image beyond the target, which absorbs it exactly. Diffusion and the loss to
    resets are exact in Fourier space; the gain takes second-order exponential Runge–Kutta steps.
    """
    spacing = 2 * _HALF_WIDTH / nodes
    wavenumber = 2 * np.pi * np.fft.rfftfreq(nodes, spacing)
    decay = wavenumber**2 + 1
    before_target = np.arange(nodes) > nodes // 2

    def gain(modes: np.ndarray) -> np.ndarray:
        cloud, marked = irfft(modes)
        # Left to itself, an error in the cloud's mass would grow exponentially.
        partner = rfft(cloud / cloud.sum(axis=-1, keepdims=True), 2 * nodes)
        movers = rfft([cloud, marked * before_target], 2 * nodes)
        landed = 2 * irfft(movers * partner)[..., ::2]  # a midpoint is half of a sum
        landed[1] *= before_target
        landed[1] -= np.roll(landed[1, :, ::-1], 1, axis=-1)
        return rfft(landed)

    start, image = (
        np.exp(-1j * np.outer(_HALF_WIDTH + side * depths, wavenumber)) for side in (1, -1)
    )
    modes = np.array([start, start - image])
    times = _RELAXED * np.linspace(0, 1, steps + 1) ** 3  # short steps while the cloud is narrow
    searching = [np.ones(len(depths))]
    for step in np.diff(times):
        first_order, gained = exprel(-decay * step), gain(modes)
        guess = np.exp(-decay * step) * modes + step * first_order * gained
        modes = guess + (1 - first_order) / decay * (gain(guess) - gained)
        searching.append(irfft(modes[1])[:, before_target].sum(axis=-1))
    # In the relaxed cloud, the share that still searches falls exponentially.
    last_rate = np.log(searching[-2] / searching[-1]) / (times[-1] - times[-2])
    return np.trapezoid(searching, times, axis=0) + searching[-1] / last_rate
