"""Extension 5: where cooperative search wins."""

from selfreset.deferred import deferred_imports
from selfreset.registry import Analysis, Claims, Figure, Margins, Needs, Panel

with deferred_imports():
    from selfreset.figures.search_gain import analysis, claims, panels

RANGE, SIZE, DISTANCE = (
    Analysis(name, Needs(name, "search", swept), analysis.best_search, analysis.best_search_table)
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
        Panel("a", panels.draw_best_density, (RANGE,)),
        Panel("b", panels.draw_best_density, (SIZE,)),
        Panel("c", panels.draw_best_density, (DISTANCE,)),
        Panel("d", panels.draw_least_time, (RANGE,)),
        Panel("e", panels.draw_least_time, (SIZE,)),
        Panel("f", panels.draw_least_time, (DISTANCE,)),
    ),
    claims=(Claims(claims.judge, (RANGE, SIZE, DISTANCE)),),
)
