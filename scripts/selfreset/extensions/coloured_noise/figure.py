"""Extension 3: coloured noise, and a trap."""

from selfreset.deferred import deferred
from selfreset.registry import Analysis, Claims, Figure, Margins, Needs, Panel

here = deferred(__package__)

COLOURED = Analysis(
    "coloured",
    Needs("coloured", "particles", ("alpha", "correlation_time")),
    here.analysis.coloured_spread,
    here.analysis.spread_table,
)
TRAPPED = Analysis(
    "trapped",
    Needs("trapped", "particles", ("alpha", "trap")),
    here.analysis.trapped_spread,
    here.analysis.spread_table,
)

FIGURE = Figure(
    name="ext3",
    title="Coloured noise, and a trap",
    mosaic="abc",
    size=(7.2, 2.8),
    margins=Margins(top=0.54),
    panels=(
        Panel("a", here.panels.draw_growth, (COLOURED,)),
        Panel("b", here.panels.draw_coloured, (COLOURED,)),
        Panel("c", here.panels.draw_trapped, (TRAPPED,)),
    ),
    claims=(Claims(here.claims.judge, (COLOURED, TRAPPED)),),
)
