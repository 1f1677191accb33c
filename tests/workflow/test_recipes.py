"""Follows the recipes of docs/architecture.md to the letter, in a copy of the checkout."""

import re
import shlex
from dataclasses import replace

import pandas as pd
import pytest
import xarray as xr

STEP = re.compile(r"<!-- (\w+):? ?(\S*) -->\n```\w+\n(.*?)```", re.DOTALL)
OLD_STUDY = "studies: {old: {model: mutations, fixed: {mutations: 10}}}"


@pytest.fixture(scope="module")
def followed(new_checkout):
    """The copy, what its commands printed, and the files that the recipes changed."""
    project = new_checkout(OLD_STUDY)
    project.run("results/data/jobs/old/single.nc")
    bare, console = replace(project, options=()), ""
    for action, name, text in STEP.findall((project.folder / "docs/architecture.md").read_text()):
        path = project.folder / name
        if action == "file":
            path.parent.mkdir(exist_ok=True)
            with path.open("x") as file:  # no recipe may have to replace a file
                file.write(text)
        elif action == "studies":
            path.write_text(path.read_text().replace("\nstudies:\n", f"\nstudies:\n{text}"))
        else:
            for _, program, *words in map(shlex.split, text.splitlines()):
                command = project.selfreset() if program == "selfreset" else None
                console += bare.run(*words, command=command)
    return project, console


def test_the_new_model_has_a_study_plot_and_a_command(followed):
    project, console = followed
    table = pd.read_csv(project.folder / "results/tables/studies/walks.csv")
    exact = (1 - table["reset"]) / table["reset"]
    assert (abs(table["square"] - exact) < 4 * table["square_error"]).all()
    assert (abs(table["square"] - 2 * exact) > 4 * table["square_error"]).all()
    assert (project.folder / "walk.png").exists() and "squared distance at step 50" in console


def test_it_reruns_no_other_model(followed):
    assert followed[0].planned("results/data/jobs/old/single.nc") == {}


def test_the_new_figure_is_drawn_and_judged_but_not_as_the_papers(followed):
    project, console = followed
    assert (project.folder / "results/figures/spreada.pdf").exists()
    assert re.search(r"^reproduced +Our own question: More frequent resets", console, re.M)
    claims = xr.load_dataset(project.folder / "results/data/conclusions/claims/spread.nc")
    assert claims["figure"].values.tolist() == ["spreada"] and not claims["in_paper"].any()
    report = project.run("--dry-run").split("rule write_report:")[1].split("output:")[0]
    assert "figures/spread.png" in report and "figures/ext1.png" not in report


def test_another_workflow_imports_ours_with_its_own_config(followed):
    folder = followed[0].folder / "mine"
    (folder / "config.yaml").write_text("samples: [a, b]")
    importer = replace(followed[0], folder=folder, options=("--cores", "2"))
    importer.run("mine")
    assert xr.load_dataset(folder / "resetting/data/drift.nc").attrs["n"] == 2000
    assert importer.planned("mine") == {}
    snakefile = folder / "Snakefile"
    snakefile.write_text(snakefile.read_text().replace("2000", "3000"))
    assert importer.planned("selfreset_fig3a")["selfreset_simulate_drift"] == 2
