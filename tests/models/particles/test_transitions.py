"""The vector loop's moves against the matrix exponential of the same linear equations."""

import numba
import numpy as np
import pytest
from scipy.integrate import quad_vec
from scipy.linalg import expm

from selfreset.models.particles.fast import transitions
from selfreset.models.particles.motions.compiled import Motion
from selfreset.models.particles.randomness import new_randomness

IDLE = np.logspace(-7, 1, 16)


@numba.njit
def find(block, motion, count):
    if len(motion.numbers):
        transitions.coloured(block, motion, np.uint64(0), np.uint64(count))
    else:
        transitions.trapped(block, motion, np.uint64(0), np.uint64(count))


def found(motion):
    block, _ = new_randomness(np.random.SeedSequence(1))
    block["idle"][:, : len(IDLE)] = IDLE
    find(block, motion, len(IDLE))
    return lambda name: block[name][1, : len(IDLE)]


@pytest.mark.parametrize("trap", [1e-9, 0.7, 300.0])
def test_a_trapped_move(trap):
    factor = found(Motion(trap=trap))
    np.testing.assert_allclose(factor("kept"), np.exp(-trap * IDLE), atol=1e-11)
    np.testing.assert_allclose(factor("drift_time"), -np.expm1(-trap * IDLE) / trap, rtol=1e-10)
    np.testing.assert_allclose(factor("variance"), -np.expm1(-2 * trap * IDLE) / trap, rtol=1e-10)


@pytest.mark.parametrize(("trap", "gamma"), [(0.0, 2.0), (0.5, 2.0), (2.0, 2.0), (3.0, 0.1)])
def test_a_coloured_move(trap, gamma):
    factor = found(Motion(trap=trap, numbers=np.array([1 / gamma])))
    rates = np.array([[-trap, 1], [0, -gamma]])

    def spread(time):
        response = expm(rates * time)[:, 1]
        return 2 * gamma**2 * np.outer(response, response)

    mean = np.array([expm(rates * idle) for idle in IDLE])
    covariance = np.array([quad_vec(spread, 0, idle, epsrel=1e-10)[0] for idle in IDLE])
    shared = factor("coupling") * factor("velocity_variance")
    np.testing.assert_allclose(factor("kept"), mean[:, 0, 0], atol=1e-11)
    np.testing.assert_allclose(factor("carried"), mean[:, 0, 1], atol=1e-11)
    np.testing.assert_allclose(factor("remembered"), mean[:, 1, 1], atol=1e-11)
    np.testing.assert_allclose(factor("velocity_variance"), covariance[:, 1, 1], rtol=1e-6)
    np.testing.assert_allclose(shared, covariance[:, 0, 1], rtol=1e-6)
    whole = factor("variance") + factor("coupling") * shared
    np.testing.assert_allclose(whole, covariance[:, 0, 0], rtol=1e-6)
