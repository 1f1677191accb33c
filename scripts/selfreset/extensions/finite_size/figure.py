"""Extension 2: the transition in more dimensions, for fewer particles and in shorter runs."""

from selfreset.deferred import deferred
from selfreset.registry import Analysis, Claims, Figure, Needs, Panel

here = deferred(__package__)
order_parameter = deferred("selfreset.analysis.order_parameter")

DIMENSIONS = Analysis(
    "dimensions",
    Needs("dimensions", "particles", ("dim", "rho")),
    here.analysis.by_dimension,
    order_parameter.root_table,
)
SIZE = Analysis(
    "ensemble_size",
    Needs("ensemble_size", "particles", ("n", "rho")),
    here.analysis.by_size,
    order_parameter.root_table,
)
LENGTH = Analysis(
    "run_length",
    Needs("run_length", "particles", ("rho",)),
    here.analysis.by_run_length,
    order_parameter.root_table,
)
SLOW_GROWTH = Analysis(
    "slow_growth",
    Needs("transition", "particles", ("rho",)),
    here.analysis.slow_growth,
    here.analysis.slow_growth_table,
)
TAILS = Analysis(
    "dimension_tails",
    Needs("dimension_tails", "particles", ("dim",), given=("tail_edges",)),
    here.analysis.tails_by_dimension,
    here.analysis.tails_table,
)

FIGURE = Figure(
    name="ext2",
    title="The transition against dimension, size and run length",
    mosaic="aabbcc;dddeee",
    size=(7.2, 5.8),
    panels=(
        Panel("a", here.panels.draw_dimensions, (DIMENSIONS,)),
        Panel("b", here.panels.draw_sizes, (SIZE,)),
        Panel("c", here.panels.draw_lengths, (LENGTH,)),
        Panel("d", here.panels.draw_slow_growth, (SLOW_GROWTH,)),
        Panel("e", here.panels.draw_tails, (TAILS,)),
    ),
    claims=(
        Claims(here.claims.judge, (DIMENSIONS, SIZE, LENGTH)),
        Claims(here.claims.judge_slow_growth, (SLOW_GROWTH,)),
        Claims(here.claims.judge_tails, (TAILS,)),
    ),
)
