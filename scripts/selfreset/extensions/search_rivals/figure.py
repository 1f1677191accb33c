"""Extension 13: pairs against returns, in more dimensions and for searchers that tumble."""

from selfreset.deferred import deferred
from selfreset.registry import Analysis, Claims, Figure, Margins, Needs, Panel

here = deferred(__package__)

PAIRS, RETURNS = BOTH = tuple(
    Analysis(
        name,
        Needs(name, "search", swept, equal={"scheme": scheme}),
        here.analysis.analyse,
        here.analysis.table,
    )
    for name, swept, scheme in (
        ("rival_pairs", ("case", "rho"), "cooperative"),
        ("rival_returns", ("case", "rho", "waiting"), "extrinsic"),
    )
)

FIGURE = Figure(
    name="ext13",
    title="Searches in more dimensions, and searchers that tumble",
    gives_way=True,
    mosaic="abcd;eeff",
    size=(7.2, 5.4),
    margins=Margins(left=0.6, top=0.56),
    panels=(
        Panel("a", here.panels.draw_line, BOTH),
        Panel("b", here.panels.draw_disc, BOTH),
        Panel("c", here.panels.draw_ball, BOTH),
        Panel("d", here.panels.draw_tumbling, BOTH),
        Panel("e", here.panels.draw_ratios, BOTH),
        Panel("f", here.panels.draw_caps, BOTH),
    ),
    claims=(Claims(here.claims.judge, BOTH),),
)
