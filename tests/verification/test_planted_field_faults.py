"""A fault in each motion, return and target, which the verification must catch."""

import pytest

MOTIONS = "particles/motions"
RETURNS, TARGET = "particles/parts/returns/compiled.py", "particles/parts/target/compiled.py"
# The file under models/, the right code, the wrong code, and the study with its job.
FAULTS = {
    "a tumble on a line always reverses": (
        f"{MOTIONS}/run_and_tumble/compiled.py",
        "draw_heading(row, motion.dim, speed, block)",
        "row[motion.dim] = -row[motion.dim]",
        "verify_motions case=runs",
    ),
    "a return keeps the heading": (
        "particles/loop.py",
        "if process.renews and motion.begin:",
        "if False:",
        "verify_targets case=runs",
    ),
    "an active heading turns 5 % too slowly": (
        f"{MOTIONS}/active/compiled.py",
        "2 * motion.numbers[1] * span",
        "1.9 * motion.numbers[1] * span",
        "verify_motions case=active",
    ),
    "each axis makes a Lévy flight of its own": (
        f"{MOTIONS}/levy/compiled.py",
        "spread * normal(block)",
        "math.sqrt(2 * time * _one_sided(index / 2, block)) * normal(block)",
        "verify_motions case=levy",
    ),
    "a return leaves the memory of a user's motion": (
        f"{MOTIONS}/own/compiled.py",
        "row[column] = 0.0",
        "pass",
        "verify_motions case=own",
    ),
    "the age counts from the start": (
        RETURNS,
        "now - plan[DEPARTURE])",
        "now)",
        "verify_returns case=by_age",
    ),
    "a rate that depends on the place is 10 % too low": (
        RETURNS,
        "share = rate *",
        "share = 0.9 * rate *",
        "verify_returns case=by_place",
    ),
    "a function for reset_to is ignored": (
        RETURNS,
        "if not returns.own_place:",
        "if True:",
        "verify_returns case=partial",
    ),
    "a fixed reset_to is 3 % short": (
        RETURNS,
        "= returns.home[axis]",
        "= 0.97 * returns.home[axis]",
        "verify_returns case=elsewhere",
    ),
    "the clock runs on through a pause": (
        RETURNS,
        "plan[DUE] += plan[DEPARTURE] - now",
        "plan[DUE] = max(plan[DUE], plan[DEPARTURE])",
        "verify_returns case=pause",
    ),
    "a function for pause is ignored": (
        RETURNS,
        "if returns.own_pause else",
        "if False else",
        "verify_targets case=random_pause",
    ),
    "a traveller is home at once, and waits there": (
        RETURNS,
        "home + left * displacement",
        "home + 0 * displacement",
        "verify_returns case=travel",
    ),
    "every exit is called the first": (
        TARGET,
        "= gap, index",
        "= gap, 0",
        "verify_targets case=exits",
    ),
    "a ball is 2 % too large": (
        TARGET,
        "math.sqrt(least) - target.radius",
        "math.sqrt(least) - 1.02 * target.radius",
        "verify_targets case=ball",
    ),
    "a user's shape is 0.02 too large": (
        TARGET,
        "path[_SPARE, :dim])",
        "path[_SPARE, :dim]) - 0.02",
        "verify_targets case=shape",
    ),
    "a searcher does not see a target across the seam of a ring": (
        TARGET,
        "displacement(x, target.points[index, axis], space) ** 2",
        "(x - target.points[index, axis]) ** 2",
        "verify_targets case=interval",
    ),
}
IN_CI = "a return keeps the heading", "the clock runs on through a pause", "a ball is 2 % too large"


@pytest.mark.parametrize("fault", FAULTS)
def test_the_verification_catches(assert_caught, fault):
    assert_caught(*FAULTS[fault], in_ci=fault in IN_CI)
