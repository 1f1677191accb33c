"""Models and figures from outside the package."""

import re
import sys

import pytest

import selfreset as sr
from selfreset import registry
from selfreset.cli.main import run
from selfreset.config.model import load_config
from selfreset.pipeline.layout import config_files

HEAD = "from selfreset.registry import *\ndef draw(ax, *results): pass\n"
FIGURE = HEAD + "F = Figure(name='{}', title='t', panels=(Panel('a', {}),))"


@pytest.fixture
def lab(tmp_path, monkeypatch):
    """A working folder after `selfreset init`. What is loaded from it is forgotten afterwards."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(registry, "_loaded", dict(registry._loaded))
    run(["init"])
    yield tmp_path
    for name in [name for name in sys.modules if name.startswith(("mylab", "other"))]:
        del sys.modules[name]
    for listing in (registry.models, registry.figures, registry.panels, registry.analyses):
        listing.cache_clear()


def config_with(lab, **overrides):
    return load_config([*config_files(), lab / "mylab.yaml"], overrides)


def test_a_plugins_result_names_its_model_and_runs_again(lab):
    sr.load_plugins("mylab")
    result = sys.modules["mylab"].walk(steps=3, replicas=5)
    assert result.attrs["model"] == "walkers" and sr.rerun(result).equals(result)
    assert not hasattr(sr, "walk")


def test_a_plugins_model_has_a_command(lab, capsys):
    assert run(["mylab:walkers", "--reset", "25%", "--plot", "walk.png"]) == 0
    assert "squared distance at step 50" in capsys.readouterr().out
    assert (lab / "walk.png").exists() and (lab / "walkers.nc").exists()


def test_a_package_is_laid_out_like_ours(lab):
    folder = lab / "other/figures/sketch"
    folder.mkdir(parents=True)
    (folder / "figure.py").write_text(FIGURE.format("", "draw"))
    (folder / "caption.rst").write_text("A sketch.")
    assert "sketch" in config_with(lab, plugins=["mylab", "other"]).drawable
    assert registry.figures()["sketch"].caption_text == "A sketch."


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (None, r"there is no \S+other\.py"),
        ("def f(:", r"other\.py, line 1: "),
        ("\nimport numpyy", r"other\.py, line 2: ModuleNotFoundError"),
        (FIGURE.format("fig2", "draw"), r"other\.py: the target 'fig2' is taken"),
        (FIGURE.format("ext1a", "draw"), r"other\.py: the target 'ext1a' is taken"),
        (FIGURE.format("all", "draw"), r"other\.py: the target 'all' is taken"),
        (FIGURE.format("", "draw"), r"other\.py: a Figure needs name="),
        (FIGURE.format("f", "lambda ax: 0"), r"other\.py: a job cannot import <lambda>"),
        (
            FIGURE.format("f", "draw, (Analysis('tails', Needs('s', 'search'), draw),)"),
            r"other\.py: the analysis name 'tails' is taken",
        ),
        (
            "import mylab\n" + HEAD + "class P(mylab.WalkerParameters): pass\n"
            "M = Model(name='search', summary='', parameters=P, run=draw, observed=())",
            r"other\.py: the model name 'search' is taken",
        ),
    ],
)
def test_a_fault_in_a_plugin_gets_one_line_that_names_its_file(lab, source, message):
    if source:
        (lab / "other.py").write_text(source)
    with pytest.raises(sr.InputError, match=message) as refusal:
        config_with(lab, plugins=["mylab", "other"])
    assert "\n" not in str(refusal.value)


def test_only_its_own_figure_needs_a_study_of_another_config_file(lab):
    config = load_config(config_files(), {"plugins": "mylab"})
    assert "fig1" in config.drawable and list(config.obstacles) == ["confinement"]
    assert "studies.leaning: is missing" in config.obstacles["confinement"]


@pytest.mark.parametrize("as_base", [True, False])
def test_a_users_study_outlasts_a_later_one_of_its_name(root, tmp_path, monkeypatch, as_base):
    monkeypatch.setattr("selfreset.released.STUDIES", [])  # as if all of ours were new
    mine = "  wealth: {model: fungi, fixed: {colonies: 10}}\n"
    whole = re.sub(r"  wealth:\n(    .*\n)+", mine, (root / "config.yaml").read_text())
    (tmp_path / "mine.yaml").write_text(whole if as_base else f"studies:\n{mine}")
    files = [root / "config.yaml"] * (not as_base) + [tmp_path / "mine.yaml"]
    config = load_config([*files, root / "workflow/presets/quick.yaml"])
    assert config.studies["wealth"].fixed == {"colonies": "10"}
    assert list(config.obstacles) == ["ext4"]


def test_a_figure_that_we_shipped_later_gives_way_to_a_plugins_of_its_name(lab):
    assert registry.figures()["ext13"].plugin == registry.OURS
    (lab / "other.py").write_text(FIGURE.format("ext13", "draw"))
    assert "ext13" in config_with(lab, plugins=["mylab", "other"]).drawable
    assert registry.figures()["ext13"].plugin == "other" and "ext13b" not in registry.panels()
