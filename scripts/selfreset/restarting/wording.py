"""The answer in plain sentences, and the notes on what it rests on."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

import numpy as np
import xarray as xr

from selfreset.restarting.curves import FEWEST, FINEST
from selfreset.restarting.times import Times
from selfreset.storage.tables import with_error

NEGLIGIBLE = 0.05  # "no" rules out a gain of this size
ENOUGH = 30  # runs for a "no"; fewer often miss the rare long runs that make restart pay


def interval(advice: xr.Dataset, name: str) -> tuple[Any, Any]:
    """The 95 % interval. It is even in the logarithm, since all these values are positive."""
    value, error = advice[name].values, advice[f"{name}_error"].values
    with np.errstate(all="ignore"):
        factor = np.exp(1.96 * error / value)
        return value / factor, value * factor


def rounded(value: float) -> str:
    """Three digits, with no exponent where a person would write none.

    >>> rounded(12345.6), rounded(0.012345), rounded(1.2345e-7)
    ('12,300', '0.0123', '1.23e-07')
    """
    return f"{float(f'{value:.3g}'):,.0f}" if 100 <= value < 1e9 else f"{value:.3g}"


def stated(advice: xr.Dataset, name: str) -> str:
    value, error = advice[name].item(), advice[f"{name}_error"].item()
    bound = "at least " if "note" in advice[name].attrs else ""
    return bound + with_error(value, error) if np.isfinite(value) else "no value"


def answer(advice: xr.Dataset) -> str:
    facts = advice.attrs
    unit = f" {facts['time_unit']}".rstrip()
    runs = f"{facts['runs']:,} runs"
    runs += f" ({facts['censored']:,} censored)" if facts["censored"] else ""
    mean = f"Without restart, the {runs} give a mean time of {stated(advice, 'mean')}{unit}"
    period, rate = advice["best_period"].item(), advice["best_rate"].item()
    ways = {
        "sharp": (period, f"restarting every {rounded(period)}{unit}"),
        "poisson": (rate, f"restarting at random, at the rate {rounded(rate)},"),
    }
    gains = [
        f"{way} gives a speed-up of {stated(advice, f'{name}_speed_up')}"
        for name, (best, way) in ways.items()
        if 0 < best < np.inf
    ]
    if facts["helps"] == "yes":
        gain = "; ".join(gains) or "the best rate or period is not yet known"
        return f"Yes, restarting helps. {mean}. {gain[0].upper()}{gain[1:]}."
    if facts["helps"] == "no":
        return (
            f"No, restarting does not help. {mean}. No rate or period that these times can judge "
            f"gains as much as {100 * NEGLIGIBLE:g} %."
        )
    low, high = np.fmax.reduce([interval(advice, f"{name}_speed_up") for name in ways])
    if facts["lower_bounds"]:
        why = "The censored runs may hide a gain; let some run for longer"
    elif facts["runs"] < ENOUGH:
        why = "They are too few; it usually takes some hundreds"
    elif facts["too_coarse"] and not high >= 1 + NEGLIGIBLE:
        why = "The times are coarse enough to hide a gain; note them with more digits"
    else:
        why = (
            f"At the rates and periods that they can judge, the speed-up lies between {low:.2f} "
            f"and {high:.2f}, where 1 means no gain"
        )
    return f"Undecided: these times do not show that restarting helps. {mean}. {why}."


def notes(advice: xr.Dataset, runs: Times) -> Iterator[str]:
    yield from runs.left_out
    if advice.attrs["lower_bounds"]:
        yield "The longest runs are censored, so the mean and the speed-ups are lower bounds."
    elif (at_end := np.sum(runs.values == runs.values.max())) > 2:
        before = runs.values[runs.values < runs.values.max()]
        if before.size and at_end > 2 * np.sum(before == before.max()):
            yield f"The longest time occurs {at_end:,} times. If runs ended there, give it as cap."
    if zeros := np.sum(runs.values == 0):
        yield f"{zeros:,} of the times are 0, and count as runs that finished at once."
    reasons = {
        "few": f"the times are too few: under {FEWEST} runs finish before such a restart",
        "coarse": f"the times are too coarse: they come in steps of {advice.grid_step:.3g}, and "
        f"the wait for a restart must span {FINEST}",
        "censored": "the times are too censored: it matters when the longest runs would finish",
    }
    for name, dim in (("poisson", "rate"), ("sharp", "period")):
        flaws = advice[f"{name}_flaw"].sortby(dim)
        judged, best = flaws[dim].values[flaws.values == ""], advice[f"best_{dim}"].item()
        edge = judged[-1:] if dim == "rate" else judged[:1]
        if advice.attrs["helps"] == "yes" and np.isclose(edge, best, rtol=0.3, atol=0).any():
            yield f"The best {dim} lies at the end of its curve; restarting sooner may gain more."
        points = zip(flaws.values, flaws[dim].values, strict=True)
        for flaw, group in groupby(points, lambda point: point[0]):
            first, *more = (rounded(value) for _, value in group)
            where = f"{dim}s from {first} to {more[-1]}" if more else f"{dim} {first}"
            if flaw:
                yield f"No value for the {where}, since {reasons[flaw]}."
