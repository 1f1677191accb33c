"""Extension 11: a cloud on a ring."""

from selfreset.deferred import deferred
from selfreset.registry import Analysis, Claims, Figure, Margins, Needs, Panel

here = deferred(__package__)

CLOUDS, GROWTH = (
    Analysis(name, Needs(name, "particles", ("alpha", "rho"), equal={"space": "ring"}), *steps)
    for name, *steps in (
        ("ring_late_coherence", here.analysis.late_coherence, here.analysis.late_table),
        ("ring_early_growth", here.analysis.early_growth, here.analysis.threshold_table),
    )
)

FIGURE = Figure(
    name="ext11",
    title="A cloud on a ring",
    size=(7.2, 3.0),
    margins=Margins(top=0.54),
    panels=(
        Panel("a", here.panels.draw_late_coherence, (CLOUDS,)),
        Panel("b", here.panels.draw_growth_rates, (GROWTH,)),
        Panel("c", here.panels.draw_thresholds, (GROWTH,)),
    ),
    claims=(Claims(here.claims.judge, (CLOUDS, GROWTH)),),
)
