"""Extension 10: how much do larger groups help?"""

from selfreset.deferred import deferred
from selfreset.registry import Analysis, Claims, Figure, Margins, Needs, Panel

here = deferred(__package__)

SHAPE = Analysis(
    "group_size_shape",
    Needs("group_size_shape", "particles", ("group",), given=("rho", "histogram_edges")),
    here.analysis.shape,
    here.analysis.shape_table,
)
TRANSITION = Analysis(
    "group_size_transition",
    Needs("group_size_transition", "particles", ("group", "rho")),
    here.analysis.transition,
    here.analysis.transition_table,
)

FIGURE = Figure(
    name="ext10",
    title="How much do larger groups help?",
    mosaic="aabbcc;dddeee",
    size=(7.2, 5.6),
    margins=Margins(top=0.5),
    panels=(
        Panel("a", here.panels.draw_variance, (SHAPE,)),
        Panel("b", here.panels.draw_profiles, (SHAPE,)),
        Panel("c", here.panels.draw_kurtosis, (SHAPE,)),
        Panel("d", here.panels.draw_order_parameter, (TRANSITION,)),
        Panel("e", here.panels.draw_critical_density, (TRANSITION,)),
    ),
    claims=(Claims(here.claims.judge, (SHAPE, TRANSITION)),),
)
