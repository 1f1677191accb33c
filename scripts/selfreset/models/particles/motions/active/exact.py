"""What is exactly known of active particles, if their time step is short."""

from typing import Any

import numpy as np

from selfreset.parameters.parts import ANY
from selfreset.theory.motion import Motion


def known(given: Any) -> Motion:
    return Motion(
        {"motion": "active", "speed": ANY, "rotational_diffusion": ANY},
        diffusion=float(np.mean(given.diffusion)),
        square_speed=given.speed**2,
        forgetting=(given.dim - 1) * given.rotational_diffusion,
    )
