"""Extension 2: the transition in more dimensions, for fewer particles and in shorter runs."""

from selfreset.deferred import deferred_imports
from selfreset.registry import Analysis, Claims, Figure, Needs, Panel

with deferred_imports():
    from selfreset.analysis import order_parameter
    from selfreset.figures.finite_size import analysis, claims, panels, threshold_claims, thresholds

DIMENSIONS = Analysis(
    "dimensions",
    Needs("dimensions", "particles", ("dim", "rho")),
    analysis.by_dimension,
    order_parameter.root_table,
)
SIZE = Analysis(
    "ensemble_size",
    Needs("ensemble_size", "particles", ("n", "rho")),
    analysis.by_size,
    order_parameter.root_table,
)
LENGTH = Analysis(
    "run_length",
    Needs("run_length", "particles", ("rho",)),
    analysis.by_run_length,
    order_parameter.root_table,
)
SLOW_GROWTH = Analysis(
    "slow_growth",
    Needs("transition", "particles", ("rho",)),
    thresholds.slow_growth,
    thresholds.slow_growth_table,
)
TAILS = Analysis(
    "dimension_tails",
    Needs("dimension_tails", "particles", ("dim",), given=("tail_edges",)),
    thresholds.tails_by_dimension,
    thresholds.tails_table,
)

FIGURE = Figure(
    name="ext2",
    title="The transition against dimension, size and run length",
    mosaic="aabbcc;dddeee",
    size=(7.2, 5.8),
    panels=(
        Panel("a", panels.draw_dimensions, (DIMENSIONS,)),
        Panel("b", panels.draw_sizes, (SIZE,)),
        Panel("c", panels.draw_lengths, (LENGTH,)),
        Panel("d", panels.draw_slow_growth, (SLOW_GROWTH,)),
        Panel("e", panels.draw_tails, (TAILS,)),
    ),
    claims=(
        Claims(claims.judge, (DIMENSIONS, SIZE, LENGTH)),
        Claims(threshold_claims.judge_slow_growth, (SLOW_GROWTH,)),
        Claims(threshold_claims.judge_tails, (TAILS,)),
    ),
)
