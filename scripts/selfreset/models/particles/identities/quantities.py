"""Names the rates and exponents of a particle job by the code that they pass through."""

from collections.abc import Callable

import numpy as np

from selfreset.models.particles.parameters import ParticleParameters
from selfreset.verification.check import Slopes, slope

DIFFUSION = "particles: diffusion constant"


def slopes_of(
    expected: Callable[[ParticleParameters], float], given: ParticleParameters, *keys: str
) -> Slopes:
    """How ``expected`` responds to each of these parameters."""

    def response(key: str) -> float:
        value = getattr(given, key)
        if not value or (key in ("fraction", "diffusion") and not given.is_set(key)):
            return 0.0

        def changed(factor: float) -> ParticleParameters:
            scaled = (factor * np.array(value)).tolist()
            return given if factor == 1 else given.model_copy(update={key: scaled})

        return slope(lambda factor: expected(changed(factor)))

    return {quantity(key, given): response(key) for key in keys}


def quantity(key: str, given: ParticleParameters) -> str:
    motion = _motion(given)
    names = {
        "rho": _reset_rate(given),
        "diffusion": "unequal diffusion constants",
        "length": f"length of a {given.space}",
        "alpha": "kernel exponent α, at α = 2" if given.alpha == 2 else "kernel exponent α",
        "extrinsic_rate": "extrinsic rate beside cooperative resets",
        "speed": f"speed {motion}",
        "drift": f"drift {motion}".strip(),
        "trap": f"trap stiffness {motion}" if given.law.columns else "trap stiffness",
    }
    return "particles: " + names.get(key, key.replace("_", " "))


def _reset_rate(given: ParticleParameters) -> str:
    if given.has_clocks:
        return f"{given.scheme} rate of ticks, with {given.waiting} waits"
    if given.scheme == "extrinsic":
        return "extrinsic reset rate"
    if given.length:
        return f"reset rate with space: {given.space}"
    if given.group_size > 2:
        return "reset rate in groups"
    if given.method == "plain":
        return "reset rate in the plain engine"
    if not given.meets_halfway or given.extrinsic_rate:
        return "reset rate under another rule"
    if given.force:
        return "reset rate under a force"
    if motion := _motion(given):
        return f"reset rate {motion}"
    if given.dim > 1:
        return "reset rate in two or three dimensions"
    if given.kernel != "algebraic":
        return f"reset rate with the {'given' if callable(given.kernel) else given.kernel} kernel"
    return (
        f"reset rate at α = {given.alpha:g}" if given.alpha in (0, 2) else "reset rate at other α"
    )


def _motion(given: ParticleParameters) -> str:
    if isinstance(given.motion, str) and given.motion != "brownian":
        return f"with {given.motion} motion"
    if given.noise == "geometric" or given.correlation_time:
        return f"with {given.noise} noise"
    return "in a trap" if given.trap else ""
