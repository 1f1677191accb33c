"""Figure 2: tails, localization and the transition."""

from selfreset.deferred import deferred_imports
from selfreset.registry import Analysis, Choice, Claims, Figure, Needs, Panel

with deferred_imports():
    from selfreset.analysis import late_growth
    from selfreset.figures.fig2 import (
        growth_claims,
        histograms,
        low_density,
        pair_counting,
        panels,
        scaling,
        scaling_claims,
        sketch,
        tail_claims,
        tails,
        transition,
        transition_claims,
    )

HISTOGRAMS = Analysis(
    "histograms",
    Needs("histograms", "particles", ("scheme",), given=("histogram_edges", "tail_edges")),
    histograms.analyse,
    histograms.summarise,
)
TAILS = Analysis(
    "tails",
    Needs("tails", "particles", ("alpha",), given=("tail_edges",)),
    tails.analyse,
    tails.summarise,
)
PAIR_COUNTING = Analysis(
    "pair_counting", TAILS.needs, pair_counting.analyse, pair_counting.summarise
)
SCALING = Analysis(
    "tail_scaling",
    Needs("tail_scaling", "particles", ("alpha", "rho"), given=("tail_edges",)),
    scaling.analyse,
    scaling.summarise,
)
TRANSITION = Analysis(
    "transition",
    Needs("transition", "particles", ("rho",)),
    transition.analyse,
    transition.summarise,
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
    low_density.analyse,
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
    mosaic="ab;cc;dd",
    size=(7.2, 8.4),
    panels=(
        Panel("a", sketch.draw_flux),
        Panel("b", panels.draw_histograms, (HISTOGRAMS,)),
        Panel("c", panels.draw_tails, (TAILS,)),
        Panel(
            "d",
            panels.draw_transition,
            (TRANSITION,),
            choices={"inset": Choice("rho", (1, 4, 5.3, 8, 21))},
        ),
    ),
    claims=(
        Claims(tail_claims.judge_exponential_tail, (HISTOGRAMS,)),
        Claims(tail_claims.judge_tails, (TAILS, PAIR_COUNTING)),
        Claims(scaling_claims.judge, (SCALING,)),
        Claims(growth_claims.judge, (LOCALIZATION, DELOCALIZATION, SHORT_RANGE)),
        Claims(growth_claims.judge_low_density, (LOW_DENSITY,)),
        Claims(transition_claims.judge, (TRANSITION,)),
    ),
)
