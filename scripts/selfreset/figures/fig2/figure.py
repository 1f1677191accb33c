"""Figure 2: tails, localization and the transition."""

from selfreset.deferred import deferred
from selfreset.registry import Analysis, Choice, Claims, Figure, Needs, Panel

here = deferred(__package__)
late_growth = deferred("selfreset.analysis.late_growth")

HISTOGRAMS = Analysis(
    "histograms",
    Needs("histograms", "particles", ("scheme",), given=("histogram_edges", "tail_edges")),
    here.histograms.analyse,
    here.histograms.summarise,
)
TAILS = Analysis(
    "tails",
    Needs("tails", "particles", ("alpha",), given=("tail_edges",)),
    here.tails.analyse,
    here.tails.summarise,
)
PAIR_COUNTING = Analysis(
    "pair_counting", TAILS.needs, here.pair_counting.analyse, here.pair_counting.summarise
)
SCALING = Analysis(
    "tail_scaling",
    Needs("tail_scaling", "particles", ("alpha", "rho"), given=("tail_edges",)),
    here.scaling.analyse,
    here.scaling.summarise,
)
FAR_TAILS = Analysis(
    "far_tails",
    Needs("far_tails", "far_tail", ("alpha", "rho")),
    here.far_tails.analyse,
    here.far_tails.summarise,
)
TRANSITION = Analysis(
    "transition",
    Needs("transition", "particles", ("rho",)),
    here.transition.analyse,
    here.transition.summarise,
)
LOCALIZATION = Analysis(
    "localization",
    Needs("localization", "particles", ("alpha", "rho")),
    late_growth.late_growth,
    late_growth.growth_table,
)
LOW_DENSITY = Analysis(
    "low_density",
    Needs("low_density", "particles", ("alpha", "rho")),
    here.low_density.analyse,
    late_growth.growth_table,
)
DELOCALIZATION = Analysis(
    "delocalization",
    Needs("delocalization", "particles", ("alpha", "rho")),
    late_growth.late_growth,
    late_growth.growth_table,
)
SHORT_RANGE = Analysis(
    "short_range",
    Needs("short_range", "particles", ("rho",)),
    late_growth.short_range_growth,
    late_growth.growth_table,
)

FIGURE = Figure(
    title="Tails, localization and the transition",
    in_paper=True,
    mosaic="ab;cc;dd;ef",
    size=(7.2, 11),
    panels=(
        Panel("a", here.sketch.draw_flux),
        Panel("b", here.panels.draw_histograms, (HISTOGRAMS,)),
        Panel("c", here.panels.draw_tails, (TAILS,)),
        Panel(
            "d",
            here.panels.draw_transition,
            (TRANSITION,),
            choices={"inset": Choice("rho", (1, 4, 5.3, 8, 21))},
        ),
        Panel("e", here.panels.draw_far_tails, (FAR_TAILS,)),
        Panel(
            "f", here.panels.draw_growth, (LOCALIZATION, LOW_DENSITY, DELOCALIZATION, SHORT_RANGE)
        ),
    ),
    claims=(
        Claims(here.far_tail_claims.judge, (FAR_TAILS, HISTOGRAMS, TAILS, SCALING, PAIR_COUNTING)),
        Claims(here.histogram_claims.judge, (HISTOGRAMS,)),
        Claims(here.growth_claims.judge, (LOCALIZATION, DELOCALIZATION, SHORT_RANGE)),
        Claims(here.growth_claims.judge_low_density, (LOW_DENSITY,)),
        Claims(here.transition_claims.judge, (TRANSITION,)),
    ),
)
