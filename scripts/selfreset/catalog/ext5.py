from selfreset.catalog.entries import Analysis, Claims, Figure, Panel

RANGE = Analysis("search_range", ("search_range",))
SIZE = Analysis("search_size", ("search_size",))
DISTANCE = Analysis("search_distance", ("search_distance",))

FIGURE = Figure(
    name="ext5",
    title="Where cooperative search wins",
    mosaic="abc;def",
    size=(7.2, 4.8),
    panels=(
        Panel("ext5a", "best_search.draw_best_density", (RANGE,)),
        Panel("ext5b", "best_search.draw_best_density", (SIZE,)),
        Panel("ext5c", "best_search.draw_best_density", (DISTANCE,)),
        Panel("ext5d", "best_search.draw_least_time", (RANGE,)),
        Panel("ext5e", "best_search.draw_least_time", (SIZE,)),
        Panel("ext5f", "best_search.draw_least_time", (DISTANCE,)),
    ),
    claims=(Claims("best_search", (RANGE, SIZE, DISTANCE)),),
)
