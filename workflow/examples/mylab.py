"""The plugin of a follow-up project: it offers a figure with a claim, and a model.

mylab.yaml holds its studies. This command makes results/reports/mylab.html:

    selfreset reproduce mylab --configfile mylab.yaml
"""

import numpy as np
import xarray as xr
from pydantic import Field

from selfreset.deferred import deferred
from selfreset.parameters.base import Parameters
from selfreset.parameters.values import Count, Probability
from selfreset.registry import Analysis, Claims, Figure, Model, Needs, Panel
from selfreset.runtime.simulation import labelled, simulation

# `deferred` names a file's functions without importing it, so a job runs only the file it needs.
analysis, drawing = deferred("mylab_analysis"), deferred("mylab_drawing")

LEANING = Analysis("leaning", Needs("leaning", "particles", ("share",)), analysis.analyse)
FIGURE = Figure(
    name="confinement",
    title="Pairs that lean towards each other",
    caption="The stationary variance against the share $s$. The line is exact: $2/(s(1 − s)ϱ)$.",
    panels=(Panel("a", drawing.draw, (LEANING,)),),
    claims=(Claims(analysis.judge, (LEANING,)),),
)


class WalkerParameters(Parameters):
    steps: Count = Field(default=50, description="Steps of each walker.")
    reset: Probability = Field(default=0.1, description="Chance of a reset after a step.")
    replicas: Count = Field(default=1000, description="Independent walkers.")


@simulation(WalkerParameters)
def walk(parameters):
    """Walkers take steps of ±1, and now and then return to the origin."""
    rng, count = np.random.default_rng(parameters.seed), parameters.replicas
    position, squares = np.zeros(count), []
    for _ in range(parameters.steps):
        position += rng.choice([-1, 1], count)
        position[rng.random(count) < parameters.reset] = 0
        squares.append(position**2)
    return xr.Dataset(
        {"square": (("step", "replica"), squares, labelled("squared distance"))},
        {"step": ("step", np.arange(1, parameters.steps + 1), labelled("step"))},
    )


MODEL = Model(
    name="walkers",
    summary="walk at random, with resets to the origin",
    parameters=WalkerParameters,
    run=walk,
    observed=("square",),  # the default table and plot show this variable
    clock="step",  # against this one
)
