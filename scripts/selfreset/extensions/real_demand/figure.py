"""Extension 12: the paper's proposal on an operator's trips. The flag --page shares its code."""

from selfreset.deferred import deferred
from selfreset.registry import Analysis, Choice, Figure, Needs, Panel

trips = deferred("selfreset.models.trips")

SERVED = Analysis(
    "requests_served",
    Needs("trip_resets", "trips", ("reset_probability", "scheme", "vehicles")),
    trips.comparison.analyse,
    trips.comparison.tabulate,
)
ONE_FLEET = {
    "vehicles": Choice("vehicles", (100,)),
    "chances": Choice("reset_probability", (0.01,)),
}
MAPPED = ONE_FLEET | {"chances": Choice("reset_probability", (0.1,))}

FIGURE = Figure(
    name="ext12",
    title="Resets under real demand",
    mosaic="aaabbb;cccccc;ddeeff",
    size=(7.2, 8.1),
    panels=(
        Panel("a", trips.views.draw_replayed, (SERVED,)),
        Panel("b", trips.views.draw_trade_off, (SERVED,)),
        Panel("c", trips.views.draw_course, (SERVED,), choices=ONE_FLEET),
        Panel("d", trips.views.draw_rebalancing_map, (SERVED,), choices=MAPPED),
        Panel("e", trips.views.draw_depot_map, (SERVED,), choices=MAPPED),
        Panel("f", trips.views.draw_pairs_map, (SERVED,), choices=MAPPED),
    ),
)
