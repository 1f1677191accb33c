"""A block in a config file becomes a target, for every model."""

import math
import os
import subprocess

import networkx as nx
import pandas as pd
import pytest
import xarray as xr

STUDIES = """
studies:
  cloud:
    model: particles
    fixed: {n: 50, times: [0.5, 1], alpha: 0}
    sweep: {rho: [8, 21]}
    replicas: 200
  hunt:
    model: search
    fixed: {n: 10, rho: 30, target: 0.4, runs: 50}
    replicas: 2
  spores:
    model: fungi
    fixed: {colonies: 200, spore_size: 4, generations: 3}
    sweep: {anastomosis: 25%}
  my-fleet:
    model: vehicles
    city: "Saint-Étienne $(x)"
    fixed: {vehicles: 10}
    sweep: {rides: [5, 8]}
    replicas: 3
cities:
  "Saint-Étienne $(x)": {network: "l'été.graphml", download: false}
"""
TARGETS = ("cloud", "hunt", "spores", "my-fleet")


def write_town(path, side):
    town = nx.MultiDiGraph(nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side)))
    town.graph["crs"] = "epsg:4326"
    for node, place in town.nodes(data=True):
        place.update(x=4.39 + 0.002 * (node % side), y=45.43 + 0.002 * (node // side))
    nx.write_graphml(town, path)


@pytest.fixture(scope="module")
def project(new_checkout):
    project = new_checkout(STUDIES)
    project.console = project.run(*TARGETS)
    return project


def test_each_study_gets_data_a_table_and_a_plot(project):
    results = project.folder / "results"
    for name in TARGETS:
        assert (results / f"figures/studies/{name}.pdf").read_bytes().startswith(b"%PDF")
        assert (results / f"figures/studies/{name}.png").read_bytes().startswith(b"\x89PNG")
        assert f"Drawn: results/figures/studies/{name}.png" in project.console
    data = project.data("results")
    assert data["cloud.nc"]["variance"].dims == ("rho", "replica", "time")
    assert data["hunt.nc"]["passage_time"].dims == ("replica", "run")
    assert not data["hunt.nc"]["passage_time"][0].variable.equals(
        data["hunt.nc"]["passage_time"][1]
    )
    assert data["spores.nc"]["anastomosis"].values.tolist() == [0.25]
    assert pd.read_csv(results / "tables/studies/my-fleet.csv")["ride"].tolist() == [5, 8]


def test_the_table_holds_the_exact_variance_within_its_error(project):
    table = pd.read_csv(project.folder / "results/tables/studies/cloud.csv")
    for row in table.itertuples():
        exact, halved = (8 / rho * (1 - math.exp(-rho / 4)) for rho in (row.rho, row.rho / 2))
        assert abs(row.variance - exact) < 4 * row.variance_error < abs(row.variance - halved)


def test_a_commit_or_a_change_to_the_docs_reruns_nothing(project):
    (project.folder / "docs/models.md").write_text("Rewritten.")
    git = ["git", "-c", "user.name=test", "-c", "user.email=test@example.org"]
    for step in (["init"], ["add", "docs", "scripts"], ["commit", "--no-gpg-sign", "-m", "Edit"]):
        subprocess.run([*git, *step], cwd=project.folder, check=True, capture_output=True)
    assert project.planned(*TARGETS) == {}


def test_data_do_not_depend_on_cores_or_order(project):
    command = [*project.command, "--scheduler", "greedy"]
    files = [f"again/data/{name}.nc" for name in ("hunt", "cloud")]
    alone = type(project)(project.folder, project.package, command, project.options[2:])
    alone.run(*files, "--config", "outdir=again", "--cores", "1")
    first, again = project.data("results"), project.data("again")
    assert len(again) == 6
    for name, data in again.items():
        xr.testing.assert_identical(data, first[name])


def test_the_stand_in_gives_way_to_a_real_file_and_that_to_a_changed_one(project):
    table = project.folder / "results/tables/studies/my-fleet.csv"
    assert "stand-in" in project.console
    assert "stand-in" in table.read_text(encoding="utf-8")
    town = project.folder / "l'été.graphml"
    write_town(town, 8)
    assert "stand-in" not in project.run("my-fleet")
    assert "stand-in" not in table.read_text(encoding="utf-8")
    write_town(town, 9)
    os.utime(town, (0, 0))  # as unpacking an archive would leave it
    assert project.planned(*TARGETS)["simulate_my-fleet"] == 2
