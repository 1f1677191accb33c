"""What is exactly known of Lévy flights. At the index 2 they are Brownian, with D = 1."""

from typing import Any

import numpy as np

from selfreset.parameters.parts import ANY
from selfreset.theory.motion import Motion


def known(given: Any) -> Motion:
    thermal = float(np.mean(given.diffusion))
    return Motion(
        {"motion": "levy", "levy_index": ANY},
        diffusion=thermal + 1 if given.levy_index == 2 else np.inf,
        exponent=lambda k: k**given.levy_index + thermal * k**2,
    )
