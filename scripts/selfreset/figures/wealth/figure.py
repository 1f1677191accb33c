"""Extension 4: wealth that grows at random and is shared."""

from selfreset.deferred import deferred_imports
from selfreset.registry import Analysis, Claims, Figure, Margins, Needs, Panel

with deferred_imports():
    from selfreset.figures.wealth import analysis, claims, panels

WEALTH = Analysis(
    "wealth",
    Needs(
        "wealth", "particles", ("rho",), given=("volatility", "keep_positions"), equal={"dim": 1}
    ),
    analysis.analyse,
    analysis.summarise,
)

FIGURE = Figure(
    name="ext4",
    title="Wealth: multiplicative noise and sharing",
    mosaic="abc",
    size=(7.2, 2.8),
    margins=Margins(top=0.54),
    panels=(
        Panel("a", panels.draw_gini, (WEALTH,)),
        Panel("b", panels.draw_tails, (WEALTH,)),
        Panel("c", panels.draw_index, (WEALTH,)),
    ),
    claims=(Claims(claims.judge, (WEALTH,)),),
)
