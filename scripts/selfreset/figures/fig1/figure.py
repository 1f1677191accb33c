"""Figure 1: four ways to constrain noise, and simulated paths."""

from selfreset.deferred import deferred_imports
from selfreset.registry import Analysis, Figure, Needs, Panel

with deferred_imports():
    from selfreset.figures.fig1 import analysis, panels, sketch

TRAJECTORIES = Analysis(
    "trajectories",
    Needs("trajectories", "particles", given=("trajectories",), equal={"scheme": "cooperative"}),
    analysis.analyse,
    analysis.summarise,
)

FIGURE = Figure(
    title="Self-organized resetting",
    in_paper=True,
    mosaic="ab",
    size=(7.2, 2.8),
    panels=(
        Panel("a", sketch.draw_mechanisms),
        Panel("b", panels.draw_trajectories, (TRAJECTORIES,)),
    ),
)
