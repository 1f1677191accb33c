"""A follow-up project in one file: a rule, an observable, a figure with a claim, and a model.

mylab.yaml holds its studies. This command makes results/reports/mylab.html:

    selfreset reproduce mylab --configfile mylab.yaml
"""

import numpy as np
import xarray as xr
from pydantic import Field

from selfreset.analysis.estimates import averaged, inherit
from selfreset.claims.lookup import gap
from selfreset.claims.verdict import Claim, exceeds
from selfreset.parameters.base import Parameters
from selfreset.parameters.values import Count, Probability
from selfreset.registry import Analysis, Claims, Figure, Model, Needs, Panel
from selfreset.runtime.simulation import labelled, simulation


def lean(x, y, u, *, share):
    """A rule: each of the pair goes this share of the way to the other."""
    return x + share * (y - x), y + share * (x - y)


def width(positions):
    """An observable: the distance from the first particle to the last."""
    return positions.max() - positions.min()


def analyse(study):
    """Does all the computing for the figure. At α = 0 its variance is known exactly."""
    last, share = study.isel(time=-1, drop=True), study["share"]
    variables = averaged("variance", last["variance"], "stationary variance")
    variables["exact"] = 2 / (share * (1 - share) * study.attrs["rho"])
    return inherit(variables, study)


def draw(ax, result):
    ax.errorbar(result["share"], result["variance"], result["variance_error"], fmt="o")
    ax.plot(result["share"], result["exact"], "k", linewidth=1)
    ax.set(xlabel="share of the way", ylabel="stationary variance")


def judge(result):
    first, last = result.isel(share=0), result.isel(share=-1)
    difference, error = map(float, gap(first, last, "variance"))
    claim = Claim(
        id="leaning-confines",
        panel="a",
        claim="Pairs that lean further keep the cloud narrower.",
        quantity="the variance at the smallest share, less that at the largest",
        measured=difference,
        error=error,
        exact=float(first["exact"] - last["exact"]),
        verdict=exceeds(difference, 0, error),
        rule="Reproduced if the difference is more than three standard errors above 0.",
        own_question=True,
    )
    return [claim]


LEANING = Analysis("leaning", Needs("leaning", "particles", ("share",)), analyse)
FIGURE = Figure(
    name="confinement",
    title="Pairs that lean towards each other",
    caption="The stationary variance against the share $s$. The line is exact: $2/(s(1 − s)ϱ)$.",
    panels=(Panel("a", draw, (LEANING,)),),
    claims=(Claims(judge, (LEANING,)),),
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
