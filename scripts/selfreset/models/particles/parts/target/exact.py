"""What is exactly known of targets: the Laplace transform of a free particle's arrival."""

from collections.abc import Callable

import numpy as np
from scipy.special import kve

from selfreset.models.search.parameters import SearchParameters
from selfreset.theory.laplace import Complexes
from selfreset.theory.motion import Decay, Motion
from selfreset.theory.search_on_line import End

# From a point and s: the transform of all arrivals, and that of the same times the target's index.
Arrivals = Callable[[list[float], Complexes], Complexes]


def arrivals(given: SearchParameters, motion: Motion) -> Arrivals | None:
    """None unless they are known from the start and from home."""
    if not (decay := motion.decay):
        return None
    if given.dim == 1:
        left, right = ends(given)
        if left.place < given.home[0] < right.place:
            return lambda point, s: _between(left, right, point[0], decay(s))
    is_one_ball = given.dim > 1 and len(given.targets) == 1 and given.space == "open"
    if is_one_ball and motion.is_diffusion and not given.drift and given.gap_from(given.home) > 0:
        return lambda point, s: _at_a_ball(given, given.gap_from(point), decay(s).rate)
    return None


def ends(given: SearchParameters) -> tuple[End, End]:
    """On a line: the nearest target or wall on each side of the start."""
    length, radius = given.length or np.inf, given.target_radius or 0
    turns = (-length, 0, length) if given.space == "ring" else (0,)
    found = [
        End(place + turn + side * radius, index)
        for index, (place,) in enumerate(given.targets)
        for turn in turns
        for side in (-1, 1)
    ]
    found += [] if given.space == "ring" else [End(-length / 2), End(length / 2)]
    start = given.start_points[0][0]  # which may lie on a wall
    left = [end for end in found if end.place < start or end == End(-length / 2)]
    right = [end for end in found if end not in left]
    return max(left, key=lambda end: end.place), min(right, key=lambda end: end.place)


def _between(left: End, right: End, point: float, decay: Decay) -> Complexes:
    # A path that a wall folds back would have reached the target's mirror image.
    left, right = (
        End(2 * end.place - other.place, other.target)
        if end.target is None and np.isfinite(end.place)
        else end
        for end, other in ((left, right), (right, left))
    )
    echo = (1 - decay.lag) / (1 + decay.lag)

    def back_from(way: float) -> Complexes:
        return np.asarray(echo * np.exp(-2 * decay.rate * way) if np.isfinite(way) else 0)

    total = np.zeros((2, *decay.rate.shape), complex)
    for end, other in ((left, right), (right, left)):
        if end.target is not None:
            way = end.place - point
            straight = np.exp(decay.tilt * way - decay.rate * abs(way)) / (1 + decay.lag)
            unhindered = 1 - back_from(abs(other.place - point))
            arrival = straight * unhindered / (1 - echo * back_from(right.place - left.place))
            total += [arrival, end.target * arrival]
    return total


def _at_a_ball(given: SearchParameters, gap: float, z: Complexes) -> Complexes:
    radius = given.target_radius or 0
    far = radius + gap
    spreading = kve(0, z * far) / kve(0, z * radius) if given.dim == 2 else radius / far
    return np.array([spreading * np.exp(-z * gap), 0 * z])
