"""Follows docs/tutorial.md, and checks what its text says of the results."""

import re

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import selfreset as sr
from selfreset.manual import tutorial

LIMIT = 4.5  # standard errors; with 16 replicas, chance exceeds it once in 2,400 comparisons


def scores(values, expected):
    """How many standard errors the mean over the replicas lies above ``expected``."""
    gap = values - expected
    return gap.mean("replica") / gap.std("replica", ddof=1) * gap.sizes["replica"] ** 0.5


def speed(mean_position):
    return (mean_position.sel(time=10) - mean_position.sel(time=5)) / 5


@pytest.fixture(scope="module")
def text(root):
    return (root / "docs/tutorial.md").read_text("utf-8")


@pytest.fixture(scope="module")
def checkout(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("tutorial")
    tutorial.write_runner(folder)
    return folder


@pytest.fixture(scope="module")
def script(text, checkout):
    """The variables of the reader's script."""
    return tutorial.run_python_blocks(text, checkout)


@pytest.fixture(scope="module")
def study(text, checkout):
    tutorial.run_marked_blocks(text, checkout)
    return xr.load_dataset(checkout / "results/data/speeds.nc")


def test_one_particle_settles_into_the_density_that_is_drawn(script):
    distance = abs(script["alone"]["position"]).squeeze("replica").rename(particle="replica")
    assert abs(scores(distance, 1)) < LIMIT < scores(distance, 0.9)


def test_the_search_takes_the_textbook_time(script):
    times, rates = script["searches"]["passage_time"].rename(run="replica"), script["rates"]
    exact = xr.DataArray(np.expm1(np.sqrt(rates)) / rates, dims="rate")
    assert (abs(scores(times, exact)) < LIMIT).all() and (scores(times, 0.9 * exact) > LIMIT).all()
    assert not script["search"]["censored"].any()


def test_the_theory_fits_each_cloud_and_not_the_other(script):
    free, cloud = (script[name]["variance"].sel(time=[0.5, 2.5, 5]) for name in ("free", "cloud"))
    theory = script["theory"]["variance"]
    assert (abs(scores(free, 2 * free["time"])) < LIMIT).all()
    assert (abs(scores(cloud, theory)) < LIMIT).all()
    assert (scores(free, theory) > LIMIT).all()
    assert theory.attrs["method"] == "mean field"
    assert sr.predict(script["free"].isel(time=[-1]))["variance"].attrs["method"] == "exact"


def test_the_resetting_cloud_levels_off(script):
    variance = script["cloud"]["variance"]
    assert abs(scores(variance.sel(time=5), variance.sel(time=4))) < LIMIT


def test_the_order_parameter_lies_above_its_limit_and_vanishes_in_a_dense_cloud(script):
    rho, (order, error) = script["densities"], np.transpose(script["order"])
    excess = order - np.maximum(0, 1 - rho / 8)
    assert (excess > -LIMIT * error).all() and rho[excess.argmax()] == 8
    assert (order > LIMIT * error)[rho <= 6].all()  # beyond the paper's 5.3, it still spreads
    assert abs(order[-1]) < LIMIT * error[-1]


def test_the_leaders_cloud_stays_together_and_is_a_little_slower_than_the_front(script):
    front = script["front"]
    assert abs(scores(front["variance"].sel(time=10), front["variance"].sel(time=5))) < LIMIT
    # With Brunet and Derrida's correction for a finite N, which is only the leading order.
    slowest = 4 * (1 - np.pi**2 / 2 / np.log(2000) ** 2)
    assert scores(speed(front["mean"]), slowest) > -LIMIT
    assert scores(speed(front["mean"]), 4) < -LIMIT


def test_the_study_runs_the_readers_rule(script, study, checkout):
    speeds = speed(study["mean"])
    assert abs(scores(speeds.sel(rho=8), speed(script["front"]["mean"]))) < LIMIT
    ratios = speeds.sel(rho=[8, 32]).drop_vars("rho") / speeds.sel(rho=[2, 8]).drop_vars("rho")
    assert (ratios.mean("replica").round() == 2).all()
    table = pd.read_csv(checkout / "results/tables/studies/speeds.csv")
    foremost = study["maximum"].sel(time=10).mean("replica")
    assert table["maximum"].tolist() == pytest.approx(foremost, 1e-3)
    assert not (checkout / "results/logs/download_streets").exists()


def test_a_new_density_is_simulated_alone_and_a_new_rule_everywhere(study, checkout):
    def planned_after_edit(name, old, new):
        (checkout / name).write_text((checkout / name).read_text().replace(old, new))
        command = "./run selfreset reproduce speeds --dry-run --configfile speeds.yaml"
        console = tutorial.run_in_shell(command, checkout)
        return int(re.search(r"^simulate_speeds +(\d+)$", console, re.M)[1])

    assert planned_after_edit("speeds.yaml", "[2, 8, 32]", "[2, 4, 8, 32]") == 1
    assert planned_after_edit("leader.py", "max(", "min(") == 4


def test_every_step_has_a_picture_that_it_makes(text, script, study, checkout, root):
    links = tutorial.pictures(text, checkout)
    steps = re.split(r"^## \d", text, flags=re.M)[1:]
    assert [sum(link in step for link in links) for step in steps] == [1] * 6
    assert all((root / "docs" / link).exists() for link in links)
