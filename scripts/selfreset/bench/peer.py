"""Smoldyn as a peer, where it is installed: its agreement with us, and its time."""

import math
from collections.abc import Iterator
from functools import cache, partial
from typing import Any, NamedTuple

import numpy as np

from selfreset.bench.fresh_process import in_fresh_process
from selfreset.bench.measure import Row, seconds
from selfreset.bench.smoldyn_model import Case, run_smoldyn, smoldyn_version
from selfreset.models.particles.engine import simulate

_CASES = {
    "α = 0": Case(200, 21, "algebraic", every=0.4, first=5, last=30, replicas=24),
    "cut-off kernel": Case(200, 21, "cutoff", every=0.1, first=1, last=5, replicas=300),
    "cut-off kernel in a box": Case(200, 21, "cutoff", 0.1, 1, 5, replicas=200, length=1.6),
}
_COARSE_STEP = 0.01
_BIAS = 0.01
_OURS_FOR_EACH = 50  # replicas, so that our own error hardly counts


class Comparison(NamedTuple):
    excess: float  # of Smoldyn's variance over ours, as a share
    error: float
    time_ratio: float  # for one replica


@cache
def installed_smoldyn() -> str:
    """Its version; empty if it is absent, or does not load."""
    try:
        return in_fresh_process(smoldyn_version)
    except ChildProcessError:
        return ""


def peer_note() -> str:
    version = installed_smoldyn()
    return f"The peer is Smoldyn {version}." if version else "Smoldyn is absent, or does not load."


def our_variances(case: Case, replicas: int) -> np.ndarray:
    keywords: dict[str, Any] = {
        "n": case.n,
        "rho": case.rho,
        "kernel": case.kernel,
        "times": case.times,
    }
    if case.length:
        keywords |= {"space": "box", "length": case.length}
    run = simulate(**keywords, replicas=replicas, keep_positions=False, seed=1, threads=1)
    return run["variance"].mean("time").values


def compare(case: Case, steps: int, first_seed: int = 1) -> Comparison:
    ours = our_variances(case, _OURS_FOR_EACH * case.replicas)
    our_seconds = seconds(partial(our_variances, case, len(ours)))
    theirs, their_seconds = in_fresh_process(partial(run_smoldyn, case, steps, first_seed))
    ratio = theirs.mean() / ours.mean()
    error = ratio * math.hypot(*(v.std(ddof=1) / v.mean() / len(v) ** 0.5 for v in (theirs, ours)))
    return Comparison(ratio - 1, error, _OURS_FOR_EACH * their_seconds / our_seconds)


def peer_rows() -> Iterator[Row]:
    """The step is scaled from a coarse one's bias, and then tried with other seeds."""
    for name, case in _CASES.items() if installed_smoldyn() else ():
        coarse = round(case.every / _COARSE_STEP)
        steps = max(coarse, math.ceil(coarse * abs(compare(case, coarse).excess) / _BIAS))
        fine, title = compare(case, steps, 1 + case.replicas), f"Smoldyn, N = {case.n}, {name}"
        step = case.every / steps
        yield Row(
            f"{title}: step for 1 % in the variance, scaled from {_COARSE_STEP}", step, "δ₀²/D"
        )
        yield Row(f"{title}: its variance exceeds ours at that step by", 100 * fine.excess, "%")
        yield Row(f"{title}: standard error of that", 100 * fine.error, "%")
        beyond = max(0.0, abs(fine.excess) - _BIAS) / fine.error
        yield Row(f"{title}: disagreement beyond the 1 %", beyond, "standard errors", 3)
        yield Row(f"{title}: our speed against it at that step", fine.time_ratio, "×")
