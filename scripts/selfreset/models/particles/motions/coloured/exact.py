"""What is exactly known of coloured noise: its velocity has the variance D/τ on each axis."""

from typing import Any

import numpy as np

from selfreset.parameters.parts import ANY
from selfreset.theory.motion import Motion


def known(given: Any) -> Motion:
    forgetting = 1 / given.correlation_time
    return Motion(
        {"noise": "coloured", "correlation_time": ANY},
        diffusion=0,
        square_speed=given.dim * float(np.mean(given.diffusion)) * forgetting,
        forgetting=forgetting,
        keeps_velocity=True,
    )
