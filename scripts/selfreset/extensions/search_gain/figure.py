"""Extension 5: where cooperative search wins."""

from selfreset.deferred import deferred
from selfreset.registry import Analysis, Claims, Figure, Margins, Needs, Panel

here = deferred(__package__)

RANGE, SIZE, DISTANCE = (
    Analysis(
        name,
        Needs(name, "search", swept),
        here.analysis.best_search,
        here.analysis.best_search_table,
    )
    for name, swept in (
        ("search_range", ("alpha", "rho")),
        ("search_size", ("n", "rho")),
        ("search_distance", ("rho", "target")),
    )
)

FIGURE = Figure(
    name="ext5",
    title="Where cooperative search wins",
    mosaic="abc;def",
    size=(7.2, 5.0),
    margins=Margins(left=0.64, top=0.54),
    panels=(
        Panel("a", here.panels.draw_best_density, (RANGE,)),
        Panel("b", here.panels.draw_best_density, (SIZE,)),
        Panel("c", here.panels.draw_best_density, (DISTANCE,)),
        Panel("d", here.panels.draw_least_time, (RANGE,)),
        Panel("e", here.panels.draw_least_time, (SIZE,)),
        Panel("f", here.panels.draw_least_time, (DISTANCE,)),
    ),
    claims=(Claims(here.claims.judge, (RANGE, SIZE, DISTANCE)),),
)
