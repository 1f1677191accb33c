"""Our models in Smoldyn, a simulator of reacting and diffusing particles with a time step.

A reset in a pair is the reaction A + A → A + A, with both products at the midpoint. It has
one probability within a binding radius, so it can express only the cut-off kernel and α = 0.
Its walls reflect. They are those of our box, or else out of reach.
"""

import math
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from selfreset.bench.stepped_searches import Outcome, Search

_MODEL = """
dim 1
boundaries 0 {low} {high} r
boxsize {box}
random_seed {seed}
time_start 0
time_stop {stop}
time_step {step}
species A
difc A 1
mol {n} A 0
reaction meet A + A -> A + A
binding_radius meet {radius}
reaction_probability meet {probability}
product_placement meet irrev
output_data moments
cmd I {first} {last} {every} molmoments A moments
end_file
"""
# Each molecule is one excursion from the start. It ends in the target, or as B at its return.
_SEARCH = """
dim {dim}
{walls}
boxsize 40
random_seed {seed}
time_start 0
time_stop {stop}
time_step {step}
species A B
molecule_lists moving ended
mol_list A moving
mol_list B ended
difc A 1
start_surface target
action A both absorb
panel {panel}
end_surface
mol {n} A {start}
reaction return A -> B {rate}
output_data counts
cmd A molcount counts
end_file
"""
_BATCH = 4000  # molecules; more would not fit the processor's cache, and slow Smoldyn down
_PANELS = {1: "rect +0 1", 2: "sph 1 0 {radius} 1", 3: "sph 1 0 0 {radius} 1 1"}


class Case(NamedTuple):
    """The variance is averaged over the times ``every`` × ``first``, …, ``every`` × ``last``."""

    n: int
    rho: float
    kernel: str  # "cutoff", or "algebraic" for α = 0
    every: float
    first: int
    last: int
    replicas: int
    length: float | None = None  # of a box

    @property
    def times(self) -> np.ndarray:
        return self.every * np.arange(self.first, self.last + 1)


def _output(model: str, name: str) -> np.ndarray:
    """Smoldyn prints much and cannot be silenced, so call this in a process of its own."""
    import smoldyn

    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "model.txt").write_text(model)
        simulation = smoldyn.Simulation.fromFile(Path(folder, "model.txt"), "q")
        simulation.runSim()
        return np.array(simulation.getOutputData(name, True))


def with_smoldyn(search: Search, step: float, runs: int) -> Outcome:
    """Smoldyn cannot send a molecule home, so we count the returns for each arrival."""
    dim, rate, radius = search
    model = partial(
        _SEARCH.format,
        dim=dim,
        walls="\n".join(f"boundaries {axis} -20 20 t" for axis in range(dim)),
        stop=8 / rate,  # hardly an excursion lasts longer
        step=step,
        panel=_PANELS[dim].format(radius=radius),
        n=_BATCH,
        start=" ".join(["0"] * dim),
        rate=rate,
    )
    seeds, began = range(1, 1 + 5 * runs // _BATCH), time.process_time()
    returned = sum(_output(model(seed=seed), "counts")[-1, 1:].sum() for seed in seeds)
    arrived, taken = _BATCH * len(seeds) - returned, time.process_time() - began
    mean = returned / arrived / rate
    return Outcome(mean, mean * math.sqrt(1 / arrived + 1 / returned), taken / arrived)


def run_smoldyn(case: Case, steps: int, first_seed: int) -> tuple[np.ndarray, float]:
    """Each replica's mean variance, and the CPU time of all, with ``steps`` between two outputs."""
    variances, began = [], time.process_time()
    for seed in range(first_seed, first_seed + case.replicas):
        _, counts, _, squares = _output(_model(case, steps, seed), "moments").T
        if len(counts) != len(case.times) or (counts != case.n).any():
            raise RuntimeError("Smoldyn lost particles or outputs")
        variances.append(squares.mean() * case.n / (case.n - 1))
    return np.array(variances), time.process_time() - began


def _model(case: Case, steps: int, seed: int) -> str:
    step, duration = case.every / steps, case.every * case.last
    if case.kernel == "cutoff":
        wall = 8 * math.sqrt(2 * duration)  # no particle gets so far
        kernel, radius, box = 1.0, 1.0, 1.01
    else:
        wall = 8 * math.sqrt(2 * duration / case.n) + 40 * math.sqrt(8 / case.rho)
        kernel, radius, box = 0.5, 2 * wall, 2 * wall
    wall = case.length / 2 if case.length else wall
    return _MODEL.format(
        low=-wall,
        high=wall,
        box=box,
        seed=seed,
        stop=duration + step,
        step=step,
        n=case.n,
        radius=radius,
        probability=-math.expm1(-case.rho * kernel * step / case.n),
        first=case.first * steps,
        last=case.last * steps,
        every=steps,
    )
