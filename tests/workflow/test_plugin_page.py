"""Follows docs/own-code.md with the wheel, in a folder of the user's own."""

import re
import shlex
import shutil
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
import xarray as xr

BLOCK = re.compile(r"(?:<!-- (\w+):? ?(\S*) -->\n)?```\w+\n(.*?)```", re.DOTALL)
EXAMPLE = ("mylab", "--configfile", "mylab.yaml")


@pytest.fixture(scope="module")
def blocks(root):
    return BLOCK.findall((root / "docs/own-code.md").read_text())


@pytest.fixture(scope="module")
def lab(installed, blocks, tmp_path_factory):
    """The folder, and what the commands printed."""
    project = replace(installed, folder=tmp_path_factory.mktemp("mon labo"), options=())
    console = ""
    for action, name, text in blocks:
        if action == "file":
            (project.folder / name).parent.mkdir()
            (project.folder / name).write_text(text)
        for _, *words in map(shlex.split, text.splitlines() if action == "run" else ()):
            console += project.run(*words, command=project.command[:1])
    return project, console


def test_the_page_quotes_the_example(blocks, root):
    example = "".join(path.read_text() for path in root.glob("workflow/examples/mylab*.*"))
    assert [text for action, _, text in blocks if not action and text not in example] == []


def test_the_report_holds_the_users_work_and_nothing_of_the_paper(lab):
    project, console = lab
    results = project.folder / "results"
    assert {path.stem for path in results.glob("data/*.nc")} == {"leaning", "rivals", "walks"}
    assert re.search(r"^holds +Pairs that lean", console, re.M)
    assert "Report: results/reports/mylab.html" in console
    page = (results / "reports/mylab.html").read_text()
    sections = re.findall(r'<section id="([\w-]+)"', page)
    assert sections[:5] == [
        "verdicts",
        "confinement",
        "study-leaning",
        "study-rivals",
        "study-walks",
    ]
    assert "mylab_rules:lean" in page and "Do not trust" not in page


@pytest.mark.parametrize(
    ("table", "name", "exact"),
    [
        ("studies/leaning", "variance", lambda t: 2 / (t["share"] * (1 - t["share"]) * 8)),
        ("studies/walks", "square", lambda t: (1 - t["reset"]) / t["reset"]),
    ],
)
def test_the_users_rule_and_model_give_their_exact_results(lab, table, name, exact):
    table = pd.read_csv(lab[0].folder / f"results/tables/{table}.csv")
    limit = 6 * table[f"{name}_error"]  # eight replicas make the error itself uncertain
    assert (abs(table[name] - exact(table)) < limit).all()
    assert (abs(table[name] - 2 * exact(table)) > limit).all()


def test_the_observable_and_the_cases_are_in_the_default_tables(lab):
    tables = lab[0].folder / "results/tables/studies"
    assert "width_error" in pd.read_csv(tables / "leaning.csv")
    assert pd.read_csv(tables / "rivals.csv")["case"].tolist() == [
        "extrinsic",
        "leaning",
        "uniform",
    ]


@pytest.mark.parametrize(
    ("file", "old", "new", "again"),
    [
        ("rules", "A rule: each", "Each", set()),
        ("drawing", 'fmt="o"', 'fmt="s"', {"draw_panel"}),
        ("analysis", "narrower", "thinner", {"analyse_studies", "draw_panel", "judge_figure"}),
        ("rules", "(y - x)", "(y - x) / 2", {"simulate_leaning", "simulate_rivals"}),
    ],
)
def test_an_edit_reruns_what_it_can_change(lab, file, old, new, again):
    project, path = lab[0], lab[0].folder / f"mylab_{file}.py"
    before = path.read_text()
    assert old in before
    path.write_text(before.replace(old, new))
    try:
        planned = set(project.planned(*EXAMPLE))
    finally:
        path.write_text(before)
    if file == "rules":
        planned = {rule for rule in planned if rule.startswith("simulate")} if again else planned
    assert planned - {"draw_confinement", "write_plugin_report", "mylab"} == again


def test_the_released_example_in_one_file_still_runs(installed, tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("released_example"), tmp_path / "lab")
    project = replace(installed, folder=folder, options=())
    project.run("init", command=project.command[:1])
    fewer = "--config", "studies={leaning: {sweep: {share: [0.1, 0.5]}}}"
    console = project.run("confinement", *EXAMPLE[1:], *fewer)
    assert re.search(r"^holds +Pairs that lean", console, re.M)
    assert project.planned("confinement", *EXAMPLE[1:], *fewer) == {}


def test_a_figure_without_its_study_is_refused_alone(lab):
    plugin = ("--config", "plugins=mylab", "--dry-run")
    assert "studies.leaning: is missing" in lab[0].run("confinement", *plugin, fails=True)
    assert "draw_fig1" in lab[0].run("fig1", *plugin)


def test_another_workflow_imports_ours_with_its_own_config(lab):
    folder, python = lab[0].folder / "mine", lab[0].command[0].with_name("python")
    (folder / "config.yaml").write_text("samples: [a, b]")
    importer = replace(lab[0], folder=folder, command=[python, "-m", "snakemake"], options=("-c2",))
    importer.run("mine")
    assert xr.load_dataset(folder / "resetting/data/drift.nc").attrs["n"] == 2000
    assert importer.planned("mine") == {}
    snakefile = folder / "Snakefile"
    snakefile.write_text(snakefile.read_text().replace("2000", "3000"))
    assert importer.planned("selfreset_fig3a")["selfreset_simulate_drift"] == 2
