"""The means of a search's time, of `censored` and of `found`, from two Laplace transforms.

These are of one searcher's survival, and of its arrivals times the index of the target.
"""

import numpy as np
from scipy.integrate import simpson

from selfreset.theory.laplace import Complexes, Transform, inverted
from selfreset.theory.refinement import Estimate

ROUNDING = 1e-9


def outcome(transform: Transform, cap: float, terms: int = 256) -> Estimate:
    """Of one searcher."""
    if cap == np.inf:
        time, index = transform(np.zeros(1, complex))[:, 0].real
        return Estimate(np.array([time, 0, index]), np.zeros(3))

    def parts(s: Complexes) -> Complexes:
        survival, index = transform(s)
        return np.array([survival / s, survival, index / s - survival])

    values, errors = inverted(parts, cap, terms)
    errors[1:] += ROUNDING
    return Estimate(values.clip([0, 0, -1], [cap, 1, np.inf]), errors)


def of_several(transform: Transform, cap: float, count: int, scale: float, terms: int) -> Estimate:
    """Of the first of ``count`` independent searchers, without `found`. ``scale`` is a time."""

    def searching(times: np.ndarray) -> Estimate:
        one, error = inverted(lambda s: transform(s)[0], times, terms)
        one = one.clip(0, 1)
        return Estimate(one**count, count * one ** (count - 1) * (error + ROUNDING))

    # Stop at the cap, or at the first of these times that leaves hardly anything beyond it.
    ends = np.minimum(cap, scale * np.geomspace(1e-6, 1e14, 81))
    left = ends * searching(ends).value
    last = np.argmax(np.append(left[:-1] < 1e-7 * np.maximum.accumulate(left)[:-1], True))
    times = np.geomspace(1e-6 * min(ends[0], ends[last]), ends[last], 2001)
    shares, errors = searching(times)
    fine, rough = (simpson((times * shares)[::k], x=np.log(times[::k])) for k in (1, 2))
    error = (
        abs(fine - rough)
        + np.trapezoid(errors, times)
        + (10 * left[last] if ends[last] < cap else 0)
    )
    censored = (shares[-1], errors[-1]) if ends[last] == cap else (0, shares[-1])
    return Estimate(np.array([times[0] + fine, censored[0]]), np.array([error, censored[1]]))
