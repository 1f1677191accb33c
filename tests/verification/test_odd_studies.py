"""Whatever a user's study holds, a correct engine passes and the check does not crash."""

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from selfreset import registry
from selfreset.config.study import Study
from selfreset.storage.sweeps import stack_jobs
from selfreset.streets.districts.quarter import with_disc
from selfreset.streets.stand_in import stand_in_city
from selfreset.verification.sensitivity import sensitivity_table
from selfreset.verification.table import check_study

TOWN = with_disc(stand_in_city(junctions=300), start=100)
SURELY_WRONG = 1e-6
MOST_SECONDS = 0.02
SCHEMES = ["cooperative", "extrinsic", "free"]
CHANCES = [0, 1e-6, 0.01, 0.5, 0.999, 1]
RESETTING = {
    "n": [2, 3, 200],
    "rho": [8, 0, 1e-6, 0.1, 300, 1e6],
    "scheme": SCHEMES,
    "alpha": [0, 1e-3, 1, 2, 9, 500],
    "kernel": ["algebraic", "exponential", "gaussian", "cutoff"],
    "rule": ["midpoint", "one-sided", "uniform", "copy"],
    "fraction": [1, 1e-9, 0.5],
    "partition_noise": [0, 1e-9, 0.5, 1e3],
    "extrinsic_rate": [0, 1e-6, 0.01, 3, 1e3],
    "drift": [0, 1e-9, -1, 9, 1e4, 1e14],
}
LIFE_CYCLE = {
    "spore_size": [5, 1, 2, 3],
    "anastomosis": CHANCES,
    "generations": [2, 1, 40],
    "growth": ["resampling", "doubling", "urn"],
    "growth_rounds": [2, 0, 1, 16],
}
# For each model, the values to draw from. The first of each is an ordinary one.
VALUES = {
    "particles": RESETTING
    | {
        "times": [1, 0, 1e-12, 1e-3, 1e4, [0, 1e-30, 1], {"from": 0, "to": 0.4, "count": 11}],
        "dim": [1, 2, 3],
        "force": [None, [0], [50], [0, 3], [0, -100], [1, 2, 0, -1], [0, 0, 0, 0, 0, -1]],
        "snapshots": [False, True],
        "trap": [0, 1e-9, 1, 1e4, 1e12],
        "correlation_time": [None, 0, 1e-12, 1e-4, 1, 1e9],
        "volatility": [None, 0, 1e-9, 0.2, 50],
        "start": [None, [3], [-1, 1], [1e15]],
        "engine": ["tuned", "plain"],
    },
    "search": RESETTING
    | {
        "target": [1, 1e-9, 0.01, 50],
        "time_cap": [0.5, 1e-9, 30],
        "runs": [3000, 1, 30],
        "searchers": [1, 2, 200],
    },
    "fungi": LIFE_CYCLE | {"colonies": [3, 1, 2, 2000]},
    "mutations": LIFE_CYCLE | {"mutations": [3000, 1]},
    "vehicles": {
        "vehicles": [2, 3, 100],
        "rides": [1, 2, 12],
        "steps": [2, 1, 10],
        "scheme": SCHEMES,
        "reset_probability": [0.3, *CHANCES],
        "preference": CHANCES,
        "one_way": [False, True],
        "route_resets": [False, True],
    },
}
NOISES = {"correlation_time": "coloured", "volatility": "geometric"}


@st.composite
def studies(draw, model):
    """An ordinary study with a few odd values, which may be swept over one parameter."""
    values = VALUES[model]
    fixed = {key: choices[0] for key, choices in values.items()}
    for key in draw(st.lists(st.sampled_from(list(values)), max_size=5)):
        fixed[key] = draw(st.sampled_from(values[key]))
    for key, noise in NOISES.items():
        if fixed.get(key) is not None:
            fixed["noise"] = noise
    sweep = {}
    for key in draw(st.lists(st.sampled_from(list(values)), max_size=1)):
        sweep[key] = [fixed.pop(key), draw(st.sampled_from(values[key]))]
    many = [1, 2] if model in ("search", "mutations") else [1, 2, 600, 12_000]
    try:
        study = Study(model=model, fixed=fixed, sweep=sweep, replicas=draw(st.sampled_from(many)))
        jobs = study.jobs({})
    except ValueError:
        assume(False)
    assume(all(job.parameters.cost().seconds < MOST_SECONDS for job in jobs))
    return jobs


def check_passes(model, jobs, seed=1):
    streets = {"streets": TOWN} if model == "vehicles" else {}
    run = registry.models()[model].run
    results = [(job.point, run(**job.arguments(seed), **streets, threads=1)) for job in jobs]
    study = stack_jobs(results, jobs[0].parameters.sweep_labels(jobs[0].point))
    rows = list(check_study("", study, *(each.to_dataset() for each in streets.values())))
    assert not [check for *_, check in rows if not check.p_value > SURELY_WRONG]
    assert (sensitivity_table(rows)["smallest_error"] >= 0).all()


@pytest.mark.filterwarnings("ignore:.*has no effect", "ignore:.*are censored")
@pytest.mark.parametrize("model", VALUES)
@settings(max_examples=20)
@given(data=st.data())
def test_odd_values_raise_no_false_alarm(model, data):
    check_passes(model, data.draw(studies(model)))
