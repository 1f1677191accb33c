from selfreset.catalog.entries import Analysis, Claims, Figure, Panel

DRIFT = Analysis("motion.drift", ("drift",))
SEARCH = Analysis("search.search", ("search",))

FIGURE = Figure(
    name="fig3",
    title="Response to a force, and search",
    mosaic="ab",
    size=(7.2, 2.9),
    panels=(
        Panel("fig3a", "motion.drift.draw_drift", (DRIFT,)),
        Panel("fig3b", "search.search.draw_search", (SEARCH,)),
    ),
    claims=(Claims("motion.drift", (DRIFT,)), Claims("search.search", (SEARCH,))),
)
