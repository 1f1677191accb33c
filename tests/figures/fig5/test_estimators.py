"""The estimators, on made-up curves with known answers."""

import numpy as np
import pytest
import xarray as xr

from selfreset.analysis.following import following_time
from selfreset.figures.fig5.spread import exponent_between, late_exponent

RIDES = np.arange(201)


def _fleets(curves):
    return xr.DataArray(curves, {"ride": RIDES}, ("replica", "ride"))


def _power_laws(random):
    return _fleets(RIDES**0.7 * random.gamma(9, size=(40, 1)) * random.gamma(25, size=(40, 201)))


def _relaxations(random):
    return _fleets(1 - np.exp(-RIDES / 50) + 0.1 * random.normal(size=(40, 1)))


@pytest.mark.parametrize(
    ("make", "estimate", "answer"),
    [
        (_power_laws, lambda curves: exponent_between(curves, 10, 100), 0.7),
        (_power_laws, late_exponent, 0.7),
        (_relaxations, following_time, 50 * np.log(2)),
    ],
)
def test_the_estimate_is_unbiased_and_its_error_is_true(make, estimate, answer):
    random, trials = np.random.default_rng(1), 60
    values, errors = np.array([estimate(make(random)) for _ in range(trials)]).T
    assert abs(values.mean() - answer) < 3.5 * values.std() / np.sqrt(trials)
    assert errors.mean() / values.std() == pytest.approx(1, abs=3.5 / np.sqrt(2 * trials))


def test_noise_that_touches_halfway_is_not_following():
    noise = 0.3 * np.random.default_rng(1).normal(size=(40, 201))
    assert np.isnan(following_time(_fleets(0.49 * (1 - np.exp(-RIDES / 5)) + noise))).all()


def test_a_window_beyond_the_run_has_no_exponent():
    assert np.isnan(exponent_between(_fleets([RIDES]), 10, 300)).all()
