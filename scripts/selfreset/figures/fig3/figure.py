"""Figure 3: the response to a force, and search."""

from selfreset.deferred import deferred_imports
from selfreset.registry import Analysis, Claims, Figure, Needs, Panel

with deferred_imports():
    from selfreset.figures.fig3 import drift, drift_claims, panels, search, search_claims

DRIFT = Analysis(
    "drift",
    Needs("drift", "particles", ("scheme",), given=("histogram_edges",)),
    drift.analyse,
    drift.summarise,
)
SEARCH = Analysis(
    "search", Needs("search", "search", ("rho", "scheme")), search.analyse, search.summarise
)

FIGURE = Figure(
    title="Response to a force, and search",
    in_paper=True,
    mosaic="ab",
    size=(7.2, 2.9),
    panels=(Panel("a", panels.draw_drift, (DRIFT,)), Panel("b", panels.draw_search, (SEARCH,))),
    claims=(Claims(drift_claims.judge, (DRIFT,)), Claims(search_claims.judge, (SEARCH,))),
)
