"""What enters the fingerprints of our own jobs. Edits are made to the source as it is read."""

import re
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from selfreset import InputError, registry
from selfreset.config.model import load_config
from selfreset.deferred import dotted
from selfreset.named_code import named_in
from selfreset.pipeline.fingerprint import (
    files_in,
    fingerprint,
    ingredients,
    listed,
    refuse_two_versions,
    stored_in,
    what_changed,
)
from selfreset.pipeline.plan import Plan
from selfreset.sources import ours
from selfreset.sources.ours import PACKAGE, our_hashes
from selfreset.sources.users import Places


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
    return {name: (code, our_hashes(*code)) for name, code in codes.items()}


@pytest.fixture
def rerun_by(jobs, monkeypatch):
    def edit(files, pattern, replacement):
        texts = {file: file.read_text("utf-8") for each in files for file in PACKAGE.glob(each)}
        edited = {file: re.sub(pattern, replacement, text) for file, text in texts.items()}
        assert edited != texts
        plain = Path.read_bytes
        read = lambda file: edited[file].encode() if file in edited else plain(file)  # noqa: E731
        monkeypatch.setattr(Path, "read_bytes", read)
        ours._needs.cache_clear()
        return {name for name, (code, hashes) in jobs.items() if our_hashes(*code) != hashes}

    yield edit
    ours._needs.cache_clear()


def test_comments_and_docstrings_rerun_nothing(rerun_by):
    files = ["pipeline/workers.py", "models/fungi/*.py", "parameters/base.py"]
    assert rerun_by(files, r'(?m)^( +)"""(?=\w)', r'\1# A remark.\n\1"""Also: ') == set()


def test_plumbing_reruns_nothing_whatever_it_does(rerun_by):
    files = ["pipeline/workers.py", "pipeline/job.py", "runtime/checkpoint.py"]
    assert rerun_by(files, r"\breturn\b", "print(); return") == set()


def test_formulas_figures_and_claims_rerun_no_simulation(rerun_by):
    folders = ["theory", "figures", "extensions", "claims", "plotting", "report", "verification"]
    files = [f"{folder}/**/*.py" for folder in folders]
    files += [f"models/**/{name}" for name in ("predictions.py", "predictions/*.py", "views.py")]
    changed = rerun_by(files, r"\Z", "\nprint()")
    assert changed and not {name for name in changed if name.startswith("simulate")}


def test_rewording_the_claims_of_a_figure_reruns_only_its_verdicts(rerun_by):
    assert rerun_by(["figures/fig2/*.py"], r'\b(claim=f?")', r"\1Indeed: ") == {"judge fig2"}


def test_an_engines_code_reruns_that_model(rerun_by):
    assert rerun_by(["models/fungi/engine.py"], r"\breturn\b", "print(); return") == {
        "simulate fungi"
    }


def test_the_random_numbers_rerun_the_models_that_draw_them(rerun_by):
    changed = rerun_by(["runtime/random/lanes.py"], r"\breturn\b", "print(); return")
    assert {"simulate particles", "simulate search"} <= changed and "simulate fungi" not in changed


@pytest.mark.parametrize("model", ["particles", "search"])
@pytest.mark.parametrize("job", ["run", "predict", "identities"])
def test_all_that_a_model_finds_by_itself_is_among_the_files_that_count(model, job):
    """If this fails, a module must list what it loads in LOADS."""
    name = dotted(getattr(registry.models()[model], job))
    code = (
        "from selfreset.named_code import code_named; from selfreset.sources import ours\n"
        f"code_named({name!r}); print(*ours.loaded_modules())"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert loaded and set(loaded) <= our_hashes([name]).keys()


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
    assert what_changed(tmp_path / "job", now, Places()) == said


@given(st.dictionaries(st.text(min_size=1), st.sampled_from(["0a", "missing"])), st.integers(0, 90))
def test_a_fingerprint_is_found_whole_with_its_files(tmp_path_factory, files, cut):
    """Also where it straddles two of the chunks in which a result is read."""
    result, stamp = tmp_path_factory.getbasetemp() / "result", fingerprint({"rho": "a"}, files)
    result.write_bytes(bytes(2**16 - cut) + stamp.encode() + b"\0")
    assert stored_in(result) == stamp and files_in(stamp) == files


def test_jobs_of_two_versions_make_no_study():
    def job(ours="a", **files):
        made_from = {"code:selfreset.x": ours, "rho": str(files)}
        return {
            "made_from": listed({"code:selfreset.x": ours}),
            "fingerprint": fingerprint(made_from, files),
        }

    refuse_two_versions([job(one="a"), job(one="a", other="b")])
    with pytest.raises(InputError, match=r"^one changed while this study ran"):
        refuse_two_versions([job(one="a"), job(one="b")])
    with pytest.raises(InputError, match=r"^the code of selfreset\.x changed"):
        refuse_two_versions([job(), job(ours="b")])
