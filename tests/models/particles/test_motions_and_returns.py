"""Motions and returns as a user meets them. tests/theory/test_field.py has their exact values."""

import math
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import xarray as xr

import selfreset as sr
from selfreset.config.study import Study
from selfreset.errors import IgnoredKeyword

RUNS = {"motion": "run-and-tumble", "speed": 2, "tumble_rate": 0.5}


def speeding_up(state, time, span, rng):
    state[0] += state[1] * span + span**2 / 2
    state[1] += span


def older(x, age):
    return 4.0 if age > 0.8 else 0.0


@pytest.mark.parametrize(
    ("options", "kept", "wrong"),
    [
        (RUNS | {"rho": 2, "diffusion": 0.1}, "velocity", 0),
        ({"rate": 0.5, "motion": speeding_up, "memory": 1}, "motion_memory", 0),
        ({"rate": older, "rate_bound": 4}, "last_departure", 0.7),
        ({"rate": 2, "waiting": "periodic", "pause": 0.4}, "next_tick", 1),
        ({"rate": 3, "return_speed": 0.5, "reset_to": 1}, "return_arrival", 9),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_an_extended_run_is_one_long_run_unless_what_it_kept_is_changed(
    options, kept, wrong, score
):
    functions = {key: value for key, value in options.items() if callable(value)}
    shared = {"n": 20, "replicas": 2000, **options}
    first, whole = (sr.simulate(**shared, times=t, seed=s) for t, s in ((0.7, 1), (1.2, 2)))
    xr.testing.assert_identical(sr.rerun(first, **functions), first)

    def gap(earlier):
        later = sr.extend(earlier, 1.2, **functions)["position"]
        return score((later**2).mean("particle"), (whole["position"] ** 2).mean("particle"))

    assert gap(first) < 4 < gap(first.assign({kept: first[kept] * 0 + wrong}))


def test_an_own_motion_is_told_the_time_and_forgets_at_a_return():
    def clocked(state, time, span, rng):
        state[0], state[1] = time + span + 10 * (state[1] + span), state[1] + span

    run = sr.simulate(n=1, times=2.5, motion=clocked, memory=1, rate=1, waiting="periodic")
    assert run["mean"].item() == pytest.approx(2.5 + 10 * 0.5)


def test_walls_turn_a_run_round():
    run = sr.simulate(
        n=9, times=1.25, scheme="free", space="box", length=4, **RUNS | {"tumble_rate": 0}
    )
    np.testing.assert_allclose(run["position"] * run["velocity"], -1.5 * 2)


def test_a_start_at_a_reset_is_drawn_for_each_particle(score):
    def anywhere(x, rng):
        return x + rng.normal(1, 2, 2)

    run = sr.simulate(
        n=50, dim=2, rate=1, reset_to=anywhere, start="reset", times=0, replicas=99, seed=1
    )
    assert score(run["variance"], 8) < 4 < score(run["variance"], 7)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"rate": None}, "rho: is required, or else rate"),
        ({"rho": 1, "extrinsic_rate": 1}, "extrinsic_rate: says the same as rate"),
        ({"rho": 1, "scheme": "extrinsic"}, "rate: and rho both set"),
        ({"rho": 1, "pause": 1}, "pause: has no single meaning for pairs"),
        ({"rate": lambda x: 1}, "rate_bound: is required"),
        ({"rate": lambda x: 3, "rate_bound": 2}, "rate: gave 3, and must lie between 0 and"),
        ({"rate": lambda x: math.nan, "rate_bound": 2}, "rate: gave nan"),
        ({"rate": lambda x: {}.pop(x), "rate_bound": 2}, "rate: .*cannot be compiled"),
        ({"pause": lambda rng: -1}, "pause: gave -1"),
        ({"reset_to": lambda x, rng: math.nan}, "reset_to: .*gives no number"),
        ({"reset_to": lambda x, rng: (0.0,) * 3, "dim": 2}, "reset_to: .*gives no number"),
        ({"reset_to": [1, 0]}, "reset_to: must be a number, or a point of dim 1"),
        ({"motion": lambda state, time, span, rng: state + 1}, "motion: .*returns something"),
        ({"motion": "levy"}, "levy_index: is required for motion: levy"),
        ({"speed": 1}, "speed: needs motion: active or motion: run-and-tumble"),
        ({"motion": "active", "speed": 1, "rotational_diffusion": 1}, "dim: must be 2 or 3"),
        (RUNS | {"time_step": 0.1}, "time_step: needs"),
    ],
)
def test_a_refusal_is_one_line_that_names_its_cause(options, message):
    with pytest.raises(sr.InputError, match=message) as refusal:
        sr.simulate(**{"n": 20, "times": 2, "rate": 1, "seed": 1} | options)
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize(
    ("options", "key"),
    [
        ({"scheme": "extrinsic", "rho": 2, "kernel": "cutoff"}, "kernel"),
        ({"rate": 1, "alpha": 1}, "alpha"),
        ({"scheme": "free", "rho": 2}, "rho"),
        ({"scheme": "free", "rate": 2}, "rate"),
    ],
)
def test_a_keyword_without_effect_gets_one_warning(options, key):
    with pytest.warns(IgnoredKeyword, match=f"{key} has no effect") as caught:
        sr.simulate(n=5, times=1, **options)
    assert len(caught) == 1


def test_a_function_keeps_a_keyword_whose_name_we_have_taken_since(tmp_path):
    def kernel(distance, *, rate, speed=1.0):
        return math.exp(-rate * speed * distance)

    shared = {"n": 20, "rho": 8, "times": 1, "seed": 1}
    run = sr.simulate(**shared, kernel=kernel, rate=2)
    plain = sr.simulate(**shared, kernel=lambda distance: math.exp(-2 * distance))
    assert run.equals(plain) and sr.rerun(run, kernel=kernel).equals(run)
    assert sr.rerun(run, kernel="cutoff").equals(sr.simulate(**shared, kernel="cutoff"))
    both = sr.simulate(**shared, **RUNS, kernel=kernel, rate=1)
    assert both.equals(sr.simulate(**shared, **RUNS, kernel=lambda d: math.exp(-2 * d)))


def test_thermal_noise_that_is_asked_for_reaches_the_job_and_its_seed():
    def arguments(**more):
        study = Study(model="particles", fixed={"n": 5, "times": 1, "rate": 1} | RUNS | more)
        return study.jobs({})[0].arguments(seed=1)

    cold, warm = arguments(), arguments(diffusion=1)
    assert cold == arguments(diffusion=0) and cold["seed"] != warm["seed"]
    assert "diffusion" not in cold and warm["diffusion"] == [1]


NEW_MOTION = {
    "__init__.py": """
from selfreset.models.particles.motions.law import Law
from selfreset.parameters.parts import Part

class Keywords(Part):
    stride: float | None = None

class LAW(Law):
    name, chosen_by, needs = "marching", "motion: marching", ("stride",)
""",
    "compiled.py": """
from selfreset.runtime.jit import addressed

@addressed
def move(motion, row, span, diffusion, block, rng):
    row[0] += motion.numbers[0] * span
    return span, 0.0
""",
}


def test_a_new_motion_is_one_new_folder(tmp_path):
    package = shutil.copytree(Path(sr.__file__).parent, tmp_path / "selfreset")
    (folder := package / "models/particles/motions/marching").mkdir()
    for name, text in NEW_MOTION.items():
        (folder / name).write_text(text)
    call = "sr.first_passage(motion='marching', stride=4, scheme='free', target=1, runs=1)"
    command = [sys.executable, "-c", f"import selfreset as sr; print({call}.passage_time.item())"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.stdout.strip() == "0.25", done.stderr
