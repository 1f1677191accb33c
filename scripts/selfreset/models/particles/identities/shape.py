"""Where a variance is infinite, or has no formula, the kept particles show the cloud's shape."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import xarray as xr

from selfreset.models.particles.identities import samples
from selfreset.models.particles.identities.quantities import slopes_of
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.models.particles.predictions import on_a_grid, shapes
from selfreset.prediction import EXACT, NUMERICAL, blank
from selfreset.theory.characteristic import WAVENUMBERS
from selfreset.verification.check import Check, check_mean, mean_is_gaussian

_WAVENUMBERS = 0.5, 2.0


def checks(job: xr.Dataset, given: ParticleParameters) -> Iterator[Check]:
    if given.law.leaps and samples.holds(job, "position"):
        yield from _waves(job["position"].transpose("replica", "particle", ...).values, given)
    if (callable(given.rate) or callable(given.reset_to)) and samples.holds(job, "variance"):
        known = on_a_grid.predict(given, {"variance": blank("", time=(given.times, "", ""))})
        exact, values = known["variance"], samples.series(job, "variance").mean(axis=1)
        if exact.method == NUMERICAL and exact.notnull().all() and samples.testable(values, given):
            allowance = float(exact["numerical_error"].mean())
            yield check_mean(
                "variance, against the grid", values, float(exact.mean()), {}, allowance
            )


def _waves(points: np.ndarray, given: ParticleParameters) -> Iterator[Check]:
    """Along a diagonal, which also shows whether all directions are alike."""
    line = points.reshape(*points.shape[:2], -1).sum(axis=2) / np.sqrt(given.dim)
    for name, answer in shapes.characteristics(given).items():
        lengths = line if name == "characteristic" else np.diff(line)
        for k in _WAVENUMBERS if answer.method == EXACT and lengths.size else ():
            values, expected = np.cos(k * lengths).mean(axis=1), partial(_expected, name, k)
            if mean_is_gaussian(values):
                slopes = slopes_of(expected, given, "rho", *given.law.needs)
                yield check_mean(f"{name} at k = {k:g}", values, expected(given), slopes)


def _expected(name: str, wavenumber: float, given: ParticleParameters) -> float:
    return float(np.interp(wavenumber, WAVENUMBERS, shapes.characteristics(given)[name].values[-1]))
