import numpy as np
import pytest


@pytest.fixture(scope="session")
def score():
    """The largest gap, in standard errors, between means over replicas and a value or sample."""

    def largest_gap(samples, other):
        sides = [np.asarray(side, dtype=float) for side in (samples, other)]
        if sides[1].ndim < sides[0].ndim:
            gap, sides = sides[0].mean(axis=0) - sides[1], sides[:1]
        else:
            gap = sides[0].mean(axis=0) - sides[1].mean(axis=0)
        error = np.sqrt(sum(side.var(axis=0, ddof=1) / len(side) for side in sides))
        return np.abs(gap / error).max()

    return largest_gap
