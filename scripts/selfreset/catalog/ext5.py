from selfreset.catalog.entries import Analysis, Claims, Figure, Panel

RANGE = Analysis("search.search_range", ("search_range",))
SIZE = Analysis("search.search_size", ("search_size",))
DISTANCE = Analysis("search.search_distance", ("search_distance",))

FIGURE = Figure(
    name="ext5",
    title="Where cooperative search wins",
    mosaic="abc;def",
    size=(7.2, 4.8),
    panels=(
        Panel("ext5a", "search.best_search.draw_best_density", (RANGE,)),
        Panel("ext5b", "search.best_search.draw_best_density", (SIZE,)),
        Panel("ext5c", "search.best_search.draw_best_density", (DISTANCE,)),
        Panel("ext5d", "search.best_search.draw_least_time", (RANGE,)),
        Panel("ext5e", "search.best_search.draw_least_time", (SIZE,)),
        Panel("ext5f", "search.best_search.draw_least_time", (DISTANCE,)),
    ),
    claims=(Claims("search.best_search", (RANGE, SIZE, DISTANCE)),),
)
