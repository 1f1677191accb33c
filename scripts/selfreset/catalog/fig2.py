"""Figure 2: tails, localization and the transition."""

from selfreset.catalog.entries import Analysis, Claims, Figure, Panel

HISTOGRAMS = Analysis("localization.histograms", ("histograms",))
TAILS = Analysis("localization.tails", ("tails",))
TRANSITION = Analysis("localization.transition", ("transition",))
LOCALIZATION = Analysis("localization.localization", ("localization",))
DELOCALIZATION = Analysis("localization.delocalization", ("delocalization",))
SHORT_RANGE = Analysis("localization.short_range", ("short_range",))

FIGURE = Figure(
    name="fig2",
    title="Tails, localization and the transition",
    mosaic="ab;cd",
    size=(7.2, 6.2),
    panels=(
        Panel("fig2a", "localization.flux.draw_flux"),
        Panel("fig2b", "localization.tails.draw_histograms", (HISTOGRAMS,), size=(3.5, 3.1)),
        Panel("fig2c", "localization.tails.draw_tails", (TAILS,), size=(3.5, 3.1)),
        Panel(
            "fig2d",
            "localization.transition.draw_transition",
            (TRANSITION,),
            size=(3.6, 3.1),
            choices={"inset": "transition.rho"},
        ),
    ),
    claims=(
        Claims("localization.exponential_tail", (HISTOGRAMS,)),
        Claims("localization.tails", (TAILS,)),
        Claims("localization.localization", (LOCALIZATION, DELOCALIZATION, SHORT_RANGE)),
        Claims("localization.transition", (TRANSITION,)),
    ),
)
