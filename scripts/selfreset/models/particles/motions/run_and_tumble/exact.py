"""What is exactly known of run-and-tumble motion."""

from typing import Any

import numpy as np

from selfreset.parameters.parts import ANY
from selfreset.theory.laplace import Complexes
from selfreset.theory.motion import Decay, Motion


def known(given: Any) -> Motion:
    def decay(s: Complexes) -> Decay:
        """From the telegrapher's equation. Half of the particles start in the wrong direction."""
        root, slowed = np.sqrt(s), np.sqrt(s + given.tumble_rate)
        return Decay(root * slowed / given.speed, lag=root / slowed)

    only_runs = given.dim == 1 and given.speed and not (given.drift or any(given.diffusion))
    return Motion(
        {"motion": "run-and-tumble", "speed": ANY, "tumble_rate": ANY},
        diffusion=float(np.mean(given.diffusion)),
        square_speed=given.speed**2,
        forgetting=given.tumble_rate,
        decay=decay if only_runs else None,
    )
