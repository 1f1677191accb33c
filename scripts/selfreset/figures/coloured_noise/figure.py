"""Extension 3: coloured noise, and a trap."""

from selfreset.deferred import deferred_imports
from selfreset.registry import Analysis, Claims, Figure, Margins, Needs, Panel

with deferred_imports():
    from selfreset.figures.coloured_noise import analysis, claims, panels

COLOURED = Analysis(
    "coloured",
    Needs("coloured", "particles", ("alpha", "correlation_time")),
    analysis.coloured_spread,
    analysis.spread_table,
)
TRAPPED = Analysis(
    "trapped",
    Needs("trapped", "particles", ("alpha", "trap")),
    analysis.trapped_spread,
    analysis.spread_table,
)

FIGURE = Figure(
    name="ext3",
    title="Coloured noise, and a trap",
    mosaic="abc",
    size=(7.2, 2.8),
    margins=Margins(top=0.54),
    panels=(
        Panel("a", panels.draw_growth, (COLOURED,)),
        Panel("b", panels.draw_coloured, (COLOURED,)),
        Panel("c", panels.draw_trapped, (TRAPPED,)),
    ),
    claims=(Claims(claims.judge, (COLOURED, TRAPPED)),),
)
