"""Follows the recipes of version 1.2 to the letter, which add their code to a checkout."""

import re
import shlex
from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest
import xarray as xr

STEP = re.compile(r"<!-- (\w+):? ?(\S*) -->\n```\w+\n(.*?)```", re.DOTALL)
RECIPES = Path(__file__).with_name("recipes_of_1.2.md")
OLD_STUDY = "studies: {old: {model: mutations, fixed: {mutations: 10}}}"


@pytest.fixture(scope="module")
def followed(new_checkout):
    """The copy, what its commands printed, and the files that the recipes changed."""
    project = new_checkout(OLD_STUDY)
    project.run("results/data/jobs/old/single.nc")
    bare, console = replace(project, options=()), ""
    for action, name, text in STEP.findall(RECIPES.read_text()):
        path = project.folder / name
        if action == "file":
            path.parent.mkdir(exist_ok=True)
            with path.open("x") as file:  # no recipe may have to replace a file
                file.write(text)
        elif action == "studies":
            path.write_text(path.read_text().replace("\nstudies:\n", f"\nstudies:\n{text}"))
        else:
            for _, program, *words in map(shlex.split, re.findall(r"^\./run .*", text, re.M)):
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


def test_the_tutorials_model_runs_its_own_rule(followed):
    table = pd.read_csv(followed[0].folder / "results/tables/studies/speeds.csv")
    assert (table["mean"] > 10 * table["mean_error"]).all()  # midpoints would leave it at 0
