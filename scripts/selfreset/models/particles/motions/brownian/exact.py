"""What is exactly known of Brownian motion."""

from typing import Any

import numpy as np

from selfreset.theory.laplace import Complexes
from selfreset.theory.motion import Decay, Motion


def known(given: Any) -> Motion:
    diffusion = float(np.mean(given.diffusion))

    def decay(s: Complexes) -> Decay:
        tilt = given.drift / (2 * diffusion)
        return Decay(np.sqrt(tilt**2 + s / diffusion), tilt=tilt)

    return Motion(
        {"noise": ("white", "coloured"), "correlation_time": (None, 0)},
        is_diffusion=diffusion > 0,
        diffusion=diffusion,
        exponent=lambda k: diffusion * k**2,
        decay=decay if diffusion else None,
    )
