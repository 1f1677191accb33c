"""Extension 2: the transition in more dimensions, for fewer particles and in shorter runs."""

from selfreset.catalog.entries import Analysis, Claims, Figure, Panel

DIMENSIONS = Analysis("localization.dimensions", ("dimensions",))
SIZE = Analysis("localization.ensemble_size", ("ensemble_size",))
LENGTH = Analysis("localization.run_length", ("run_length",))

FIGURE = Figure(
    name="ext2",
    title="The transition against dimension, size and run length",
    mosaic="abc",
    size=(7.2, 2.9),
    panels=(
        Panel("ext2a", "localization.critical_density.draw_dimensions", (DIMENSIONS,)),
        Panel("ext2b", "localization.critical_density.draw_sizes", (SIZE,)),
        Panel("ext2c", "localization.critical_density.draw_lengths", (LENGTH,)),
    ),
    claims=(Claims("localization.critical_density", (DIMENSIONS, SIZE, LENGTH)),),
)
