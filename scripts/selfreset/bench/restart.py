"""What the advice on restart costs, and how often it is right."""

from collections.abc import Iterator
from functools import partial

import numpy as np
import xarray as xr

from selfreset.bench.measure import Row, draws, peak_bytes, time_ratio
from selfreset.restarting.advice import restart
from selfreset.restarting.wording import interval

_TIMES, _SAMPLES, _SIZE = 1_000_000, 500, 500
# Of lognormal times with the median 1 and σ = 1.5, by quadrature.
_EXACT = {"mean": 3.0802, "poisson": 1.3617, "sharp": 1.2733}
_EXACT |= {"best_rate": 3.706, "best_period": 0.3489, "cv": 2.9134}
_EXACT |= {f"{name}_speed_up": _EXACT["mean"] / _EXACT[name] for name in ("poisson", "sharp")}


def restart_rows() -> Iterator[Row]:
    times = np.random.default_rng(1).lognormal(0, 1.5, 10 * _TIMES)
    large, small = partial(restart, times), partial(restart, times[:_TIMES])
    yield Row("Restart: one of a million times", draws(small, 3) / _TIMES, "draws", 200)
    yield Row("Restart, ten times the times: time", time_ratio(large, small, 1), "×", 15)
    yield Row(
        "Restart, ten times the times: memory", peak_bytes(large) / peak_bytes(small), "×", 11
    )
    yield from honesty_rows()


def honesty_rows() -> Iterator[Row]:
    rng = np.random.default_rng(2)
    futile = [restart(times) for times in rng.exponential(size=(_SAMPLES, _SIZE))]
    at_best = partial(restart, rates=_EXACT["best_rate"], periods=_EXACT["best_period"])
    useful = [at_best(times) for times in rng.lognormal(0, 1.5, (_SAMPLES, _SIZE))]
    false_yes, true_yes = (
        100 * float(np.mean([each.helps == "yes" for each in answers]))
        for answers in (futile, useful)
    )
    yield Row("Restart: “yes” for 500 exponential times", false_yes, "%", at_most=5)
    yield Row("Restart: “yes” for 500 lognormal times", true_yes, "%", at_least=90)
    inflation = max(
        float(np.mean([each[name] for each in answers])) / exact
        for name in ("poisson_speed_up", "sharp_speed_up")
        for answers, exact in ((futile, 1), (useful, _EXACT[name]))
    )
    yield Row("Restart: mean speed-up over the true one, at worst", inflation, "×", at_most=1.05)
    coverage = min(_coverage(useful, name) for name in _EXACT if name != "cv")
    what = "Restart: coverage of the 95 % interval"
    yield Row(f"{what} of cv", _coverage(useful, "cv"), "%", at_least=90)
    yield Row(f"{what} of all else, at worst", coverage, "%", at_least=90)


def _coverage(answers: list[xr.Dataset], name: str) -> float:
    ranges = (interval(each, name) for each in answers)
    return 100 * float(np.mean([low <= _EXACT[name] <= high for low, high in ranges]))
