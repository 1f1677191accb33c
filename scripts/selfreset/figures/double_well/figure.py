"""Extension 8: a cloud in a double well."""

from selfreset.deferred import deferred_imports
from selfreset.registry import Analysis, Claims, Figure, Needs, Panel

with deferred_imports():
    from selfreset.figures.double_well import analysis, claims, panels

CHOICE = Analysis(
    "well_choice",
    Needs("well_choice", "particles", ("rho", "scheme"), given=("force",)),
    analysis.choice,
    analysis.choice_table,
)
SWITCHING = Analysis(
    "well_switching",
    Needs("well_switching", "particles", ("n", "scheme"), given=("force",)),
    analysis.switching,
    analysis.switching_table,
)

FIGURE = Figure(
    name="ext8",
    title="A cloud in a double well",
    mosaic="ab;cc",
    size=(7.2, 5.4),
    panels=(
        Panel("a", panels.draw_choice, (CHOICE,)),
        Panel("b", panels.draw_switching_time, (SWITCHING,)),
        Panel("c", panels.draw_histories, (SWITCHING,)),
    ),
    claims=(Claims(claims.judge, (CHOICE, SWITCHING)),),
)
