"""Extension 9: a search on a periodic clock."""

from selfreset.deferred import deferred
from selfreset.registry import Analysis, Claims, Figure, Margins, Needs, Panel

here = deferred(__package__)

RETURNS = Analysis(
    "clocked_returns",
    Needs("clocked_returns", "search", ("case", "rho")),
    here.analysis.returns,
    here.analysis.table,
)
PAIRS = Analysis(
    "clocked_pairs",
    Needs("clocked_pairs", "search", ("case", "rho")),
    here.analysis.pairs,
    here.analysis.table,
)

FIGURE = Figure(
    name="ext9",
    title="A search on a periodic clock",
    size=(7.2, 3.3),
    margins=Margins(left=0.64, top=0.7),
    panels=(
        Panel("a", here.panels.draw_returns, (RETURNS,)),
        Panel("b", here.panels.draw_pairs, (PAIRS,)),
        Panel("c", here.panels.draw_least_times, (RETURNS, PAIRS)),
    ),
    claims=(Claims(here.claims.judge, (RETURNS, PAIRS)),),
)
