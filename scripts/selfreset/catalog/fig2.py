"""Figure 2: tails, localization and the transition."""

from selfreset.catalog.entries import Analysis, Claims, Figure, Panel

HISTOGRAMS = Analysis("histograms", ("histograms",))
TAILS = Analysis("tails", ("tails",))
TRANSITION = Analysis("transition", ("transition",))
LOCALIZATION = Analysis("localization", ("localization",))
DELOCALIZATION = Analysis("delocalization", ("delocalization",))
SHORT_RANGE = Analysis("short_range", ("short_range",))

FIGURE = Figure(
    name="fig2",
    title="Tails, localization and the transition",
    mosaic="ab;cd",
    size=(7.2, 6.2),
    panels=(
        Panel("fig2a", "flux.draw_flux"),
        Panel("fig2b", "tails.draw_histograms", (HISTOGRAMS,), size=(3.5, 3.1)),
        Panel("fig2c", "tails.draw_tails", (TAILS,), size=(3.5, 3.1)),
        Panel(
            "fig2d",
            "transition.draw_transition",
            (TRANSITION,),
            size=(3.6, 3.1),
            choices={"inset": "transition.rho"},
        ),
    ),
    claims=(
        Claims("exponential_tail", (HISTOGRAMS,)),
        Claims("tails", (TAILS,)),
        Claims("localization", (LOCALIZATION, DELOCALIZATION, SHORT_RANGE)),
        Claims("transition", (TRANSITION,)),
    ),
)
