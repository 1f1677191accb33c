"""Other programs at an equal bias of 1 %. Smoldyn and kramers take part if installed."""

import math
from collections.abc import Callable, Iterator
from functools import cache, partial
from importlib import metadata
from typing import Any, NamedTuple

import numpy as np

from selfreset.bench.bias import exact_time
from selfreset.bench.fresh_process import in_fresh_process
from selfreset.bench.measure import Row, excess, seconds
from selfreset.bench.smoldyn_model import Case, run_smoldyn, with_smoldyn
from selfreset.bench.stepped_searches import Outcome, Search, with_a_script, with_kramers
from selfreset.models.particles.engine import simulate
from selfreset.models.search.engine import first_passage

_BIAS = 0.01
_PAIRS = Case(200, 21, "cutoff", every=0.1, first=1, last=5, replicas=200, length=1.6)
_COARSE_STEP = 0.01
_OURS_FOR_EACH = 50  # replicas, so that our own error hardly counts
_SEARCHES = {"a line": Search(1, 2.5, 0.0), "a disc": Search(2, 2.0, 0.25)}
_SEARCHES["a ball"] = Search(3, 2.0, 0.25)


class Peer(NamedTuple):
    run: Callable[[Search, float, int], Outcome]
    order: float  # its bias falls like this power of the step
    steps: tuple[
        float, ...
    ]  # for each search that it can do, one at which the bias is plain to see
    runs: int
    package: str = "numba"


_PEERS = {
    "a numba script": Peer(with_a_script, 0.5, (2e-3, 2e-3, 2e-3), 40_000),
    "a numba script with bridges": Peer(
        partial(with_a_script, bridge=True), 1, (0.06, 0.06, 0.08), 400_000
    ),
    "kramers": Peer(with_kramers, 1, (0.06,), 1_000_000, "kramers"),
    "Smoldyn": Peer(with_smoldyn, 0.5, (2e-3, 2e-3, 2e-3), 40_000, "smoldyn"),
}


@cache
def installed(package: str) -> str:
    """Its version; empty if it is absent, or does not load."""
    try:
        in_fresh_process(partial(exec, f"import {package}"))
    except ChildProcessError:
        return ""
    return metadata.version(package)


def peer_note() -> str:
    versions = (
        f"{name} {installed(name.lower()) or '(absent)'}" for name in ("Smoldyn", "kramers")
    )
    return f"The peers are {' and '.join(versions)}."


def search_rows() -> Iterator[Row]:
    """A step is scaled from a coarse one's bias, and the time with the number of steps."""
    for index, (shape, search) in enumerate(_SEARCHES.items()):
        model: dict[str, Any] = {"dim": search.dim, "rate": search.rate, "target": 1}
        model["target_radius"] = search.radius or None
        exact, runs = exact_time(**model), 200_000 if search.radius else 2_000_000
        ours = partial(first_passage, **model, runs=runs, seed=1, threads=1)
        our_seconds = float(np.median([seconds(ours) for _ in range(3)])) / runs
        for name, peer in _PEERS.items():
            if index >= len(peer.steps) or not installed(peer.package):
                continue
            coarse = peer.steps[index]
            theirs = in_fresh_process(partial(peer.run, search, coarse, peer.runs))
            bias = abs(math.log(theirs.mean / exact))
            step = coarse * (_BIAS / bias) ** (1 / peer.order)
            gain = theirs.seconds * (exact / step) / (theirs.mean / coarse) / our_seconds
            yield Row(f"Speed against {name}, {shape}, its step {step:.1g}", gain, "×", at_least=1)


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


def pair_rows() -> Iterator[Row]:
    """The step is scaled from a coarse one's bias, and then tried with other seeds."""
    if not installed("smoldyn"):
        return
    variances = partial(our_variances, _PAIRS, _OURS_FOR_EACH * _PAIRS.replicas)
    ours, coarse = variances(), round(_PAIRS.every / _COARSE_STEP)
    rough, _ = in_fresh_process(partial(run_smoldyn, _PAIRS, coarse, 1))
    steps = max(coarse, math.ceil(coarse * abs(excess(rough, ours)[0]) / _BIAS))
    theirs, taken = in_fresh_process(partial(run_smoldyn, _PAIRS, steps, 1 + _PAIRS.replicas))
    (bias, error), gain = excess(theirs, ours), _OURS_FOR_EACH * taken / seconds(variances)
    what = f"Speed against Smoldyn, 200 particles in pairs, its step {_PAIRS.every / steps:.1g}"
    yield Row(what, gain, "×", at_least=1)
    yield Row("Its variance at that step exceeds ours by", 100 * bias, f"± {100 * error:.2f} %")
