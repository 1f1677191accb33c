"""Figure 1: four ways to constrain noise, and simulated paths."""

from selfreset.deferred import deferred
from selfreset.registry import Analysis, Figure, Needs, Panel

here = deferred(__package__)

TRAJECTORIES = Analysis(
    "trajectories",
    Needs("trajectories", "particles", given=("trajectories",), equal={"scheme": "cooperative"}),
    here.analysis.analyse,
    here.analysis.summarise,
)

FIGURE = Figure(
    title="Self-organized resetting",
    in_paper=True,
    mosaic="ab",
    size=(7.2, 2.8),
    panels=(
        Panel("a", here.panels.draw_mechanisms),
        Panel("b", here.panels.draw_trajectories, (TRAJECTORIES,)),
    ),
)
