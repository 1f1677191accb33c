"""Extension 8: a cloud in a double well."""

from selfreset.deferred import deferred
from selfreset.registry import Analysis, Claims, Figure, Needs, Panel

here = deferred(__package__)

CHOICE = Analysis(
    "well_choice",
    Needs("well_choice", "particles", ("rho", "scheme"), given=("force",)),
    here.analysis.choice,
    here.analysis.choice_table,
)
SWITCHING = Analysis(
    "well_switching",
    Needs("well_switching", "particles", ("n", "scheme"), given=("force",)),
    here.analysis.switching,
    here.analysis.switching_table,
)

FIGURE = Figure(
    name="ext8",
    title="A cloud in a double well",
    mosaic="ab;cc",
    size=(7.2, 5.4),
    panels=(
        Panel("a", here.panels.draw_choice, (CHOICE,)),
        Panel("b", here.panels.draw_switching_time, (SWITCHING,)),
        Panel("c", here.panels.draw_histories, (SWITCHING,)),
    ),
    claims=(Claims(here.claims.judge, (CHOICE, SWITCHING)),),
)
