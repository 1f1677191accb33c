from selfreset.catalog.entries import Analysis, Figure, Panel

TRAJECTORIES = Analysis("motion.trajectories", ("trajectories",))

FIGURE = Figure(
    name="fig1",
    title="Self-organized resetting",
    mosaic="ab",
    size=(7.2, 2.8),
    panels=(
        Panel("fig1a", "motion.mechanisms.draw_mechanisms"),
        Panel("fig1b", "motion.trajectories.draw_trajectories", (TRAJECTORIES,)),
    ),
)
