"""What a formula needs to know of free motion. Each motion says it in its own ``exact.py``."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from selfreset.theory.laplace import Complexes
from selfreset.theory.particles import Floats


class Decay(NamedTuple):
    """On a line, the Laplace transform of the density falls like exp(tilt·χ − rate·|χ|).

    That of the arrival at l > 0 is exp((tilt − rate)·l)/(1 + lag).
    """

    rate: Complexes
    lag: Complexes | float = 0
    tilt: float = 0


class Motion(NamedTuple):
    """Whatever is left out is not known, and gives no theory."""

    keywords: Mapping[str, Any]  # the motion's own, with their values as in a `Scope`
    is_diffusion: bool = False  # whether the diffusion equation holds
    # The variance grows by white noise, and by a velocity u with ⟨u(0)·u(t)⟩ = v²·exp(−λt).
    diffusion: float | None = None
    square_speed: float = 0
    forgetting: float = 0
    keeps_velocity: bool = False  # through a return
    variance: Callable[[float], Floats] | None = None  # or else s² by time, from the pairs' ϱ
    exponent: Callable[[Floats], Floats] | None = None  # ψ(k), if E cos kχ = exp(−ψt)
    decay: Callable[[Complexes], Decay] | None = None  # of s
