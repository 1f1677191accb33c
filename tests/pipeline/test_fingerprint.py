"""What enters the fingerprints of our own jobs. Edits are made to the source as it is read."""

import re

import pytest

from selfreset import registry, sources
from selfreset.config.model import load_config
from selfreset.pipeline.fingerprint import ingredients, listed, what_changed
from selfreset.pipeline.plan import Plan
from selfreset.sources import PACKAGE, Code, named_in
from selfreset.sources.outline import outline


@pytest.fixture(scope="module")
def jobs(root):
    """The script and the settings of one job of each model, analysis, panel and verdict."""
    plan = Plan(load_config([root / "config.yaml"]))
    studies = {plan.model(study).name: study for study in plan.config.studies}
    kinds = {
        "simulate": {m: plan.simulation(s, plan.points(s)[0]) for m, s in studies.items()},
        "analyse": {name: plan.analysis(name) for name in registry.analyses()},
        "draw": {name: plan.drawing(name) for name in registry.panels()},
        "judge": {name: plan.judging(name) for name in registry.figures()},
    }
    codes = {
        f"{script} {name}": (sorted(named_in(settings)), root / f"scripts/{script}.py")
        for script, each in kinds.items()
        for name, settings in each.items()
    }
    return {name: (code, Code(*code).hashes()) for name, code in codes.items()}


@pytest.fixture
def rerun_by(jobs, monkeypatch):
    def edit(files, pattern, replacement):
        texts = {file: file.read_text("utf-8") for each in files for file in PACKAGE.glob(each)}
        edited = {file: re.sub(pattern, replacement, text) for file, text in texts.items()}
        assert edited != texts
        outlines, plain = {file: outline(edited[file]) for file in edited}, sources.outline_of
        monkeypatch.setattr(sources, "outline_of", lambda file: outlines.get(file) or plain(file))
        return {name for name, (code, hashes) in jobs.items() if Code(*code).hashes() != hashes}

    return edit


def test_comments_and_docstrings_rerun_nothing(rerun_by):
    files = ["pipeline/workers.py", "models/fungi/*.py", "parameters/base.py"]
    assert rerun_by(files, r'(?m)^( +)"""(?=\w)', r'\1# A remark.\n\1"""Also: ') == set()


def test_plumbing_reruns_nothing_whatever_it_does(rerun_by):
    files = ["pipeline/workers.py", "pipeline/job.py", "runtime/checkpoint.py"]
    assert rerun_by(files, r"\breturn\b", "print(); return") == set()


def test_help_texts_and_estimates_rerun_no_simulation(rerun_by):
    files = ["models/*/parameters.py", "models/particles/parts/*.py"]
    changed = rerun_by(files, r'(description="|return Cost)', r"\1_")
    assert not {name for name in changed if name.startswith("simulate")}


def test_rewording_the_claims_of_a_figure_reruns_only_its_verdicts(rerun_by):
    assert rerun_by(["figures/fig2/*.py"], r'\b(claim=f?")', r"\1Indeed: ") == {"judge fig2"}


def test_an_engines_code_reruns_that_model(rerun_by):
    assert rerun_by(["models/fungi/engine.py"], r"\breturn\b", "print(); return") == {
        "simulate fungi"
    }


def test_the_random_numbers_rerun_the_models_that_draw_them(rerun_by):
    changed = rerun_by(["runtime/random/lanes.py"], r"\breturn\b", "print(); return")
    assert {"simulate particles", "simulate search"} <= changed and "simulate fungi" not in changed


def test_a_street_file_counts_by_its_content_however_it_is_spelt(root, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "resources").mkdir()
    (file := tmp_path / "resources/town.graphml").write_text("one")

    def made_from(spelling):
        config = load_config([root / "config.yaml"], {"cities": {"town": {"network": spelling}}})
        return ingredients(root / "scripts/prepare_streets.py", Plan(config).streets("town"), [])

    first = made_from("resources/town.graphml")
    assert first == made_from("./resources/town.graphml") == made_from(str(file))
    file.write_text("three")
    assert first != made_from("resources/town.graphml")


@pytest.mark.parametrize(
    ("now", "said"),
    [
        ({"rho": "b", "seed": "b", "code:mylab": "a"}, "rho changed"),
        ({"rho": "a", "seed": "b", "code:mylab": "a"}, "seed changed"),
        ({"rho": "a", "seed": "a", "code:mylab": "b"}, "the code of mylab changed"),
        ({"rho": "a", "seed": "b", "code:other": "a", "rule": "a"}, "rule changed"),
        (dict.fromkeys(["a", "b", "c", "d", "rho"], "b"), "a, b, c and 2 more things changed"),
    ],
)
def test_a_change_is_named(tmp_path, now, said):
    (tmp_path / "job").write_text(listed({"rho": "a", "seed": "a", "code:mylab": "a"}))
    assert what_changed(tmp_path / "job", now) == said
