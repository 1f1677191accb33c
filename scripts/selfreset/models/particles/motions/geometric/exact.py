"""What is exactly known of geometric noise."""

from typing import Any

from selfreset.parameters.parts import ANY
from selfreset.theory.motion import Motion
from selfreset.theory.particles import geometric_variance


def known(given: Any) -> Motion:
    return Motion(
        {"noise": "geometric", "volatility": ANY},
        variance=lambda rho: (
            given.dim * geometric_variance(given.times, rho, given.volatility, given.n)
        ),
    )
