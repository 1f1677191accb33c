"""Our process in Smoldyn, a simulator of reacting and diffusing particles with a time step.

A reset is the reaction A + A → A + A, with both products at the midpoint. It has one probability
within a binding radius, so it can express the cut-off kernel and α = 0, and no other.
Its walls reflect. They are those of our box, or else out of reach.
"""

import math
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import numpy as np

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


def smoldyn_version() -> str:
    """Raises ImportError where Smoldyn is absent, or does not load."""
    import smoldyn

    return str(smoldyn.__version__)


def run_smoldyn(case: Case, steps: int, first_seed: int) -> tuple[np.ndarray, float]:
    """Each replica's mean variance, and the CPU time of all, with ``steps`` between two outputs.

    Smoldyn prints much and cannot be silenced, so call this in a process of its own.
    """
    import smoldyn

    variances = []
    with tempfile.TemporaryDirectory() as folder:
        file, began = Path(folder, "model.txt"), time.process_time()
        for seed in range(first_seed, first_seed + case.replicas):
            file.write_text(_model(case, steps, seed))
            simulation = smoldyn.Simulation.fromFile(file, "q")
            simulation.runSim()
            _, counts, _, squares = np.array(simulation.getOutputData("moments", True)).T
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
