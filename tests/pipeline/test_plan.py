from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from selfreset.config.model import load_config
from selfreset.pipeline.plan import Estimate, Plan, Totals
from selfreset.pipeline.replicas import sources
from selfreset.registry import models, parameters_of

spans = st.builds(lambda a, b: range(a, a + b), st.integers(0, 20), st.integers(1, 20))


@given(spans, st.lists(spans, max_size=5))
def test_exactly_the_replicas_that_no_file_holds_are_simulated(wanted, found):
    held = {Path(str(index)): span for index, span in enumerate(found)}
    stretches = sources(wanted, held)
    assert [replica for span, _ in stretches for replica in span] == list(wanted)
    assert all(set(span) <= set(held[path]) for span, path in stretches if path)
    simulated = {replica for span, path in stretches if not path for replica in span}
    assert simulated == set(wanted).difference(*found)


def plan_of(root, *presets, **changes):
    files = [root / f"workflow/presets/{name}.yaml" for name in presets]
    return Plan(load_config([root / "config.yaml", *files], changes))


def test_the_default_run_is_not_split(root):
    plan = plan_of(root)
    assert not any(map(plan.split_points, plan.config.studies))


def test_raising_replicas_only_adds_parts(root):
    def settings(replicas):
        plan = plan_of(root, "large", studies={"localization": {"replicas": replicas}})
        point = plan.points("localization")[0]
        parts = plan.parts("localization", point)
        assert [replica for span in parts.values() for replica in span] == list(range(replicas))
        return [(part, plan.keywords("localization", part)) for part in parts]

    fewer, more = settings(101), settings(300)
    assert fewer[:-1] == more[: len(fewer) - 1] and len(fewer) > 2


def test_the_large_preset_has_a_thousand_jobs_that_take_one_core_each(root):
    plan = plan_of(root, "large")
    jobs = [
        plan.estimate(study, part)
        for study in plan.config.studies
        for point in plan.points(study)
        for part in plan.parts(study, point)
    ]
    assert len(jobs) > 1000 and {job.threads for job in jobs} == {1}


@pytest.mark.parametrize(
    ("model", "keywords"),
    [
        ("particles", {"n": 300, "rho": 4, "times": [1, 2], "dim": 2, "snapshots": True}),
        ("particles", {"n": 9, "rho": 4, "times": [1, 2], "tail_edges": [1, 2], "replicas": 50}),
        ("search", {"n": 5, "rho": 4, "target": 0.2}),
        ("fungi", {"colonies": 10, "replicas": 9}),
    ],
)
def test_the_estimated_size_of_a_result_is_right(model, keywords):
    estimate = parameters_of(model).checked(keywords).result_bytes()
    assert estimate == pytest.approx(models()[model].run(**keywords).nbytes, rel=0.02)


def test_totals_in_words():
    jobs = [Estimate(7200, threads=2, disk=1.26e9, state=3e8), Estimate(1800)]
    assert str(Totals.of(jobs)) == (
        "The simulations need about 2.5 core-hours and 1.3 GB of disk space. The longest job takes "
        "about 60 min. Saved states can take up to 300 MB more while jobs run."
    )
