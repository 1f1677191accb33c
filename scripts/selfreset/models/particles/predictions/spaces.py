"""What is known of particles in a box or on a ring."""

import numpy as np

from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.predictions.formulas import (
    CLOCKS,
    KERNELS,
    LEAST_CLOUD,
    RULES,
    SCHEMES,
    Answer,
    has_constant_rate,
    pair_density,
)
from selfreset.parameters.parts import ANY, Scope
from selfreset.prediction import MEAN_FIELD
from selfreset.theory import bounded, ring_mean_field

_ALONE = Scope(
    n=ANY,
    scheme=SCHEMES,
    kernel=KERNELS,
    alpha=ANY,
    dim=ANY,
    length=ANY,
    diffusion=ANY,
    extrinsic_rate=ANY,
)
_BOX = _ALONE.but(space="box", clock=("own", "shared"))
_SYMMETRIC_BOX = _BOX.but(
    **CLOCKS, group=(ANY, "all"), rule=RULES, fraction=ANY, partition_noise=ANY
)
_RING = _ALONE.but(space="ring", n=lambda n: n > 1, drift=ANY, start=ANY)
_RING_CLOUD = Scope(
    space="ring", length=ANY, dim=ANY, alpha=ANY, drift=ANY, start=lambda p: len(p or [0]) == 1
)
_RING_PAIR = _RING_CLOUD.but(n=2, alpha=0, diffusion=ANY)
_WIDEST_RING = 200  # L√ϱ, which sets the number of modes


def moments(given: ParticleParameters) -> dict[str, Answer]:
    if _SYMMETRIC_BOX.covers(given):
        return _in_a_box(given)
    if _RING_PAIR.covers(given):
        return _pair_on_a_ring(given)
    return _cloud_on_a_ring(given) if given.n >= LEAST_CLOUD else {}


def _in_a_box(given: ParticleParameters) -> dict[str, Answer]:
    shape = (len(given.times), given.dim)[: 1 + (given.dim > 1)]
    found = {"mean": Answer(np.zeros(shape), note="It is 0 by symmetry.")}
    run, species = (given.times, given.return_rate, given.length or 0), set(given.diffusion)
    resolved = all(bounded.is_resolved(*run, each) for each in species)
    if _BOX.covers(given) and not pair_density(given) and resolved:
        squares = {each: bounded.mean_square(*run, each) for each in species}
        square = Answer(given.dim * np.mean([squares[each] for each in given.diffusion], axis=0))
        found |= {"variance": square, "mean_square": square}
    return found


def _pair_on_a_ring(given: ParticleParameters) -> dict[str, Answer]:
    times, length, diffusion = given.times, given.length or 0, float(np.mean(given.diffusion))
    gap = times, given.rho / 4, length, 2 * diffusion
    if not bounded.is_resolved(*gap):
        return {}
    return {
        "coherence": Answer(bounded.pair_coherence(times, given.rho, length, diffusion)),
        "contraction": Answer(given.dim * bounded.mean_square(*gap) / 2),
    }


def _cloud_on_a_ring(given: ParticleParameters) -> dict[str, Answer]:
    times, length, rho = np.array(given.times), given.length or 0, pair_density(given)
    start, nearness = np.array(given.start or [[0.0]])[:, 0], 1.0
    if _RING.covers(given) and not rho:
        particles = np.arange(np.lcm(len(start), len(given.diffusion)))
        start, diffusion = (
            np.array(each)[particles * len(each) // len(particles)]
            for each in (start, given.diffusion)
        )
        motion = given.return_rate, length, start, diffusion, given.drift
        value, error = ring_mean_field.independent_coherence(times, *motion), 0 * times
    elif _RING_CLOUD.covers(given) and (given.dim == 1 or has_constant_rate(given)):
        if length * rho**0.5 > _WIDEST_RING:
            return {}
        rough, value = (
            ring_mean_field.coherence(rho, given.alpha, length, times, refinement=each)
            for each in (1, 1.5)
        )
        error = abs(value - rough)
        excess = abs(rho / ring_mean_field.threshold_density(given.alpha, length) - 1)
        nearness = 1 / np.clip(excess, given.n**-0.5, 1)
    else:
        return {}
    error += (np.hypot(value, 2 * np.sqrt(nearness / given.n)) - value) * (times > 0)
    note = (
        "The limit of infinitely many particles, from their density's modes. The error is that "
        f"of the modes left out, and the coherence that chance adds to {given.n} particles."
    )
    return {"coherence": Answer(value, MEAN_FIELD, note, error)}
