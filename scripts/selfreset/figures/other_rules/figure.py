"""Extension 7: which rules localize?"""

from selfreset.deferred import deferred_imports
from selfreset.registry import Analysis, Claims, Figure, Margins, Needs, Panel

with deferred_imports():
    from selfreset.figures.other_rules import analysis, claims, panels

VARIANCE = Analysis(
    "rule_variance",
    Needs("rule_variance", "particles", ("rho", "rule")),
    analysis.stationary_variance,
    analysis.table,
)
TRANSITION = Analysis(
    "rule_transition",
    Needs("rule_transition", "particles", ("rho", "rule")),
    analysis.transition,
    analysis.table,
)
FISSION = Analysis(
    "fission",
    Needs("fission", "particles", ("partition_noise", "rho")),
    analysis.stationary_variance,
    analysis.table,
)

FIGURE = Figure(
    name="ext7",
    title="Which rules localize?",
    mosaic="ab;cd",
    size=(7.2, 6.0),
    margins=Margins(top=0.54),
    panels=(
        Panel("a", panels.draw_variance, (VARIANCE,)),
        Panel("b", panels.draw_order_parameter, (TRANSITION,)),
        Panel("c", panels.draw_marginal_variance, (TRANSITION,)),
        Panel("d", panels.draw_fission, (FISSION,)),
    ),
    claims=(Claims(claims.judge, (VARIANCE, TRANSITION, FISSION)),),
)
