from selfreset.catalog.entries import Analysis, Claims, Figure, Panel

DRIFT = Analysis("drift", ("drift",))
SEARCH = Analysis("search", ("search",))

FIGURE = Figure(
    name="fig3",
    title="Response to a force, and search",
    mosaic="ab",
    size=(7.2, 2.9),
    panels=(
        Panel("fig3a", "drift.draw_drift", (DRIFT,)),
        Panel("fig3b", "search.draw_search", (SEARCH,)),
    ),
    claims=(Claims("drift", (DRIFT,)), Claims("search", (SEARCH,))),
)
