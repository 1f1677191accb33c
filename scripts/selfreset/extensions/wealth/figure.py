"""Extension 4: wealth that grows at random and is shared."""

from selfreset.deferred import deferred
from selfreset.registry import Analysis, Claims, Figure, Margins, Needs, Panel

here = deferred(__package__)

WEALTH = Analysis(
    "wealth",
    Needs(
        "wealth", "particles", ("rho",), given=("volatility", "keep_positions"), equal={"dim": 1}
    ),
    here.analysis.analyse,
    here.analysis.summarise,
)

FIGURE = Figure(
    name="ext4",
    title="Wealth: multiplicative noise and sharing",
    mosaic="abc",
    size=(7.2, 2.8),
    margins=Margins(top=0.54),
    panels=(
        Panel("a", here.panels.draw_gini, (WEALTH,)),
        Panel("b", here.panels.draw_tails, (WEALTH,)),
        Panel("c", here.panels.draw_index, (WEALTH,)),
    ),
    claims=(Claims(here.claims.judge, (WEALTH,)),),
)
