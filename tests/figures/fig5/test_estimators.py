"""The estimators, on made-up curves with known answers."""

import numpy as np
import pytest
import xarray as xr

from selfreset.analysis.following import following_time
from selfreset.figures.fig5.demand import mode_of
from selfreset.figures.fig5.spread import diffusive_exponent, exponent_between, late_exponent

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


def test_the_control_is_diffusion_in_a_square():
    side, modes = 10.0, np.arange(1, 200)
    position = np.mgrid[0:side:101j, 0:side:101j].reshape(2, -1).T
    streets = xr.Dataset({"position": (("j", "axis"), position), "ends": (("s", "e"), [[0, 1]])})

    def exact(time):
        terms = (-1.0) ** modes / modes**2 * np.exp(-((2 * np.pi * modes / side) ** 2) * time)
        return 2 * side**2 * (1 / 12 + terms.sum() / np.pi**2)

    def control(variance):
        return diffusive_exponent(streets, np.array([5.0, 5.0]), variance, 4)

    assert control(exact(1.5)) == pytest.approx(np.log(exact(6) / exact(1.5)) / np.log(4), abs=0.02)
    assert control(exact(1.5)) < 0.8 and control(0.3) == pytest.approx(1, abs=0.01)
    assert np.isnan(control(side**2))


def test_the_mode_stays_with_the_crowd_when_stragglers_move_the_mean():
    crowd = np.random.default_rng(1).normal(0, 0.2, (60, 2))
    stragglers = np.linspace([5, 0], [50, 0], 40)
    fleet = xr.DataArray([np.vstack([stragglers, crowd])], dims=("replica", "vehicle", "axis"))
    assert abs(mode_of(fleet)).max() < 0.2 < fleet.mean("vehicle").max()
