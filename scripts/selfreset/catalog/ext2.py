"""Extension 2: the transition in more dimensions, for fewer particles and in shorter runs."""

from selfreset.catalog.entries import Analysis, Claims, Figure, Panel

DIMENSIONS = Analysis("dimensions", ("dimensions",))
SIZE = Analysis("ensemble_size", ("ensemble_size",))
LENGTH = Analysis("run_length", ("run_length",))

FIGURE = Figure(
    name="ext2",
    title="The transition against dimension, size and run length",
    mosaic="abc",
    size=(7.2, 2.9),
    panels=(
        Panel("ext2a", "critical_density.draw_dimensions", (DIMENSIONS,)),
        Panel("ext2b", "critical_density.draw_sizes", (SIZE,)),
        Panel("ext2c", "critical_density.draw_lengths", (LENGTH,)),
    ),
    claims=(Claims("critical_density", (DIMENSIONS, SIZE, LENGTH)),),
)
