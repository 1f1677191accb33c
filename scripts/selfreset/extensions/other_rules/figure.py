"""Extension 7: which rules localize?"""

from selfreset.deferred import deferred
from selfreset.registry import Analysis, Claims, Figure, Margins, Needs, Panel

here = deferred(__package__)

VARIANCE = Analysis(
    "rule_variance",
    Needs("rule_variance", "particles", ("rho", "rule")),
    here.analysis.stationary_variance,
    here.analysis.table,
)
TRANSITION = Analysis(
    "rule_transition",
    Needs("rule_transition", "particles", ("rho", "rule")),
    here.analysis.transition,
    here.analysis.table,
)
FISSION = Analysis(
    "fission",
    Needs("fission", "particles", ("partition_noise", "rho")),
    here.analysis.stationary_variance,
    here.analysis.table,
)

FIGURE = Figure(
    name="ext7",
    title="Which rules localize?",
    mosaic="ab;cd",
    size=(7.2, 6.0),
    margins=Margins(top=0.54),
    panels=(
        Panel("a", here.panels.draw_variance, (VARIANCE,)),
        Panel("b", here.panels.draw_order_parameter, (TRANSITION,)),
        Panel("c", here.panels.draw_marginal_variance, (TRANSITION,)),
        Panel("d", here.panels.draw_fission, (FISSION,)),
    ),
    claims=(Claims(here.claims.judge, (VARIANCE, TRANSITION, FISSION)),),
)
