"""Figure 3: the response to a force, and search."""

from selfreset.deferred import deferred
from selfreset.registry import Analysis, Claims, Figure, Needs, Panel

here = deferred(__package__)

DRIFT = Analysis(
    "drift",
    Needs("drift", "particles", ("scheme",), given=("histogram_edges",)),
    here.drift.analyse,
    here.drift.summarise,
)
SEARCH = Analysis(
    "search",
    Needs("search", "search", ("rho", "scheme")),
    here.search.analyse,
    here.search.summarise,
)

FIGURE = Figure(
    title="Response to a force, and search",
    in_paper=True,
    mosaic="ab",
    size=(7.2, 2.9),
    panels=(
        Panel("a", here.panels.draw_drift, (DRIFT,)),
        Panel("b", here.panels.draw_search, (SEARCH,)),
    ),
    claims=(Claims(here.drift_claims.judge, (DRIFT,)), Claims(here.search_claims.judge, (SEARCH,))),
)
