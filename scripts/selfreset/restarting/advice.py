"""`restart`: the curves, the best restart and the verdict, as one Dataset."""

import math
from typing import Any

import numpy as np
import xarray as xr
from pydantic import TypeAdapter, ValidationError
from scipy import stats

from selfreset.errors import InputError
from selfreset.parameters.strict import first_problem
from selfreset.parameters.values import NonNegative, Positive, Whole
from selfreset.restarting.curves import FEWEST, Curve, Estimate, poisson, sharp
from selfreset.restarting.sample import Sample, grid_step
from selfreset.restarting.times import Times, measured_times
from selfreset.restarting.wording import ENOUGH, NEGLIGIBLE, answer, interval, notes

_SCANNED, _SPLITS, _MOST_POINTS = 120, 50, 1000
_DECADES = 100  # on each side of 1; the squares of the times must still be numbers


def restart(
    times: Any,
    censored: Any = None,
    overhead: float = 0,
    rates: Any = None,
    periods: Any = None,
    seed: int | None = None,
    *,
    column: str | int | None = None,
    cap: float | None = None,
) -> xr.Dataset:
    """Would restarting help? The answer from the times that runs took without any restart.

    The result holds the mean time with random restart, ``poisson`` (rate), and with sharp
    restart, ``sharp`` (period); and ``mean``, ``cv``, ``best_rate``, ``best_period``,
    ``poisson_speed_up`` and ``sharp_speed_up``. Each has a standard error, ``<name>_error``, and
    is in the unit of the times. ``attrs["helps"]`` is "yes", "no" or "undecided",
    ``attrs["answer"]`` says it in sentences, and ``attrs["notes"]`` says why a value is NaN.

    >>> restart(np.random.default_rng(1).lognormal(0, 1.5, 500)).attrs["helps"]
    'yes'

    Parameters
    ----------
    times
        Numbers, a table, a result of `first_passage`, or the path of a file with either.
    censored
        For each run, whether it was given up at its time; or the column that says so.
    overhead
        The time that each restart costs.
    rates, periods
        Where to give the curves. The best rate and period always come from a wide scan.
    seed
        For the random splits of the runs. Without one, the same times give the same answer.
    column
        The column with the times, if several hold numbers.
    cap
        The time at which runs were given up. All times from there on are censored.
    """
    overhead, seed = _checked("overhead", overhead, NonNegative), _checked("seed", seed, Whole)
    rates, periods = _points("rates", rates), _points("periods", periods)
    runs = measured_times(times, column, censored, _checked("cap", cap, Positive))
    shortest, longest = runs.values[runs.values > 0].min(), runs.values.max()
    if max(1 / shortest, longest, overhead) > 10.0**_DECADES:
        raise InputError(f"times must be 0, or between 1e-{_DECADES} and 1e{_DECADES}")
    scanned_rates = np.geomspace(0.01 / runs.values.mean(), 3 / shortest, _SCANNED)
    scanned_periods = np.geomspace(min(shortest, longest / 2), longest, _SCANNED)
    rates = scanned_rates if rates is None else rates
    periods = scanned_periods if periods is None else periods

    sample = Sample.of(runs.values, runs.censored, np.append(scanned_periods, periods))
    halves = sample.halves(_SPLITS, np.random.default_rng(seed or 0))
    step = grid_step(runs.values[~runs.censored])
    unit = runs.units or "unit of the times"
    advice = xr.Dataset(
        coords={
            "rate": ("rate", rates, {"long_name": "rate of restart", "units": f"1/({unit})"}),
            "period": ("period", periods, {"long_name": "period of restart", "units": unit}),
        },
        attrs={"runs": len(runs.values), "censored": int(runs.censored.sum())},
    )
    advice.attrs |= {"overhead": overhead or 0, "grid_step": step, "time_unit": runs.units}

    def add(name: str, estimate: Any, title: str, units: str = "1", dims: Any = ()) -> None:
        label = {"long_name": title, "units": units}
        advice[name] = dims, estimate[0], label
        advice[f"{name}_error"] = dims, estimate[1], label | {"long_name": f"error of the {title}"}

    add("mean", (sample.mean, sample.error(sample.times)), "mean time without restart", unit)
    add("cv", _variation(sample), "coefficient of variation")
    # An interval in which no run finishes gives an infinite time, which `flaws` then removes.
    with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
        for protocol, dim, scanned, asked in (
            (poisson, "rate", 1 / scanned_rates[::-1], 1 / rates),
            (sharp, "period", scanned_periods, periods),
        ):
            name = protocol.__name__
            curve = Curve(protocol, asked, sample, overhead or 0, step)
            shown = np.where(curve.flaws == "", [curve.time, curve.error], np.nan)
            add(name, shown, f"mean time with {name} restart", unit, dim)
            advice[f"{name}_flaw"] = dim, curve.flaws, {"long_name": "why there is no value"}
            scan = Curve(protocol, scanned, sample, overhead or 0, step)
            best = speed_up = Estimate(math.nan, math.nan)
            if (scan.flaws == "").any() or not (sample.hidden or len(runs.values) < FEWEST):
                best, speed_up = scan.best(halves), scan.speed_up(halves)
            if sample.hidden and math.isinf(best.value):  # no restart only looks best
                best = Estimate(math.nan, math.nan)
            if protocol is poisson:
                best = Estimate(1 / best.value, best.error / best.value**2)
            add(f"best_{dim}", best, f"best {dim}", advice[dim].attrs["units"])
            add(f"{name}_speed_up", speed_up, f"speed-up by {name} restart")
    for name in ("mean", "poisson_speed_up", "sharp_speed_up") if sample.hidden else ():
        advice[name].attrs["note"] = "a lower bound, since the longest runs are censored"
    advice["survival"] = _survival(runs, shortest, longest, unit)
    # Runs that finished within the grid's first step may have been fast enough for any gain.
    unresolved = FEWEST <= np.sum(runs.values < 1.5 * step) < len(runs.values)
    advice.attrs |= {"lower_bounds": int(sample.hidden > 0), "too_coarse": int(unresolved)}
    advice.attrs["helps"] = _verdict(advice)
    return advice.assign_attrs(answer=answer(advice), notes="\n".join(notes(advice, runs)))


def _checked(name: str, value: Any, kind: Any) -> Any:
    try:
        return None if value is None else TypeAdapter(kind).validate_python(value)
    except ValidationError as error:
        raise InputError(f"{name}: {first_problem(error)[1]}") from None


def _points(name: str, values: Any) -> np.ndarray | None:
    if values is None:
        return None
    if not 0 < len(values := np.ravel(np.asarray(values, object))) <= _MOST_POINTS:
        raise InputError(f"{name}: give between 1 and {_MOST_POINTS}")
    return np.array(_checked(name, values.tolist(), list[Positive]))


def _variation(sample: Sample) -> Estimate:
    scaled, shares, runs = sample.times / sample.mean, sample.shares, sample.counts.sum()
    variance = (scaled - 1) ** 2 @ shares
    if sample.hidden or variance < 1e-24:
        return Estimate(math.nan, math.nan) if sample.hidden else Estimate(0, 0)
    error = sample.error(((scaled - 1) ** 2 / 2 - variance * scaled) / math.sqrt(variance))
    # A long tail's variance lies in runs that the sample has yet to meet. So the error also holds
    # what the next record would change, as Hill's estimate of the tail expects it.
    tail = (np.cumsum(shares) > 1 - runs**-0.5) & (scaled > 0)
    record = (
        scaled[-1]
        * np.exp(np.average(np.log(scaled[tail]), weights=shares[tail]))
        / scaled[tail][0]
    )
    then = (runs + 1) * (runs * (variance + 1) + record**2) / (runs + record) ** 2 - 1
    return Estimate(math.sqrt(variance), math.hypot(error, abs(then) ** 0.5 - variance**0.5))


def _survival(runs: Times, shortest: float, longest: float, unit: str) -> xr.DataArray:
    data = stats.CensoredData.right_censored(runs.values, runs.censored)
    at = np.unique(np.geomspace(0.9 * shortest, longest, 500))
    time = ("time", at, {"long_name": "time", "units": unit})
    label = {"long_name": "share of runs that take longer", "units": "1"}
    return xr.DataArray(stats.ecdf(data).sf.evaluate(at), {"time": time}, ["time"], attrs=label)


def _verdict(advice: xr.Dataset) -> str:
    low, high = np.transpose(
        [interval(advice, f"{kind}_speed_up") for kind in ("poisson", "sharp")]
    )
    if (low > 1).any():
        return "yes"
    hidden = advice.attrs["lower_bounds"] or advice.attrs["too_coarse"] or advice.runs < ENOUGH
    return "no" if (high < 1 + NEGLIGIBLE).all() and not hidden else "undecided"
