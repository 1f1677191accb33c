"""Which jobs a change reruns, asked of Snakemake itself on a finished quick run."""

import pytest

from selfreset import catalog
from selfreset.config.model import load_config


def simulations(jobs):
    return {rule.removeprefix("simulate_"): n for rule, n in jobs.items() if "simulate_" in rule}


def with_densities(values):
    listed = ", ".join(map(str, values))
    return "--config", f"studies={{transition: {{sweep: {{rho: [{listed}]}}}}}}"


@pytest.fixture(scope="module")
def config(root):
    return load_config([root / "config.yaml", root / "workflow/presets/quick.yaml"])


@pytest.fixture
def densities(config):
    return sorted(job.point["rho"] for job in config.jobs["transition"])


def test_a_second_run_does_nothing(quick):
    assert quick.project.planned() == {}


def test_a_panel_runs_only_what_it_needs(quick, densities):
    assert quick.project.planned("fig2d", "--forceall") == {
        "simulate_transition": len(densities),
        "aggregate_study": 1,
        "analyse_studies": 1,
        "draw_panel": 1,
        "fig2d": 1,
    }


def test_a_figure_runs_only_what_it_needs(quick):
    jobs = quick.project.planned("fig2", "--forceall")
    assert set(simulations(jobs)) == {"histograms", "tails", "transition"}
    assert [rule for rule in jobs if rule.startswith("draw_fig")] == ["draw_fig2"]


def test_extensions_add_their_figures_and_renew_the_report(quick):
    jobs = quick.project.planned("extensions")
    drawn = {rule for rule in jobs if rule.startswith("draw_")}
    assert drawn == {"draw_panel", *(f"draw_ext{number}" for number in range(1, 7))}
    assert jobs["judge_claims"] == jobs["check_identities"] == jobs["write_report"] == 1
    assert "phase_diagram" in simulations(jobs) and "transition" not in simulations(jobs)


def test_adding_a_density_runs_one_simulation_and_what_follows(quick, densities):
    jobs = quick.project.planned(*with_densities([*densities, 15.5]))
    assert simulations(jobs) == {"transition": 1}
    assert jobs["aggregate_study"] == jobs["draw_panel"] == jobs["write_report"] == 1
    assert [rule for rule in jobs if rule.startswith("draw_fig")] == ["draw_fig2"]


def test_order_and_spelling_of_a_list_rerun_nothing(quick, densities):
    respelled = [f"{rho:.3f}" for rho in reversed(densities)]
    assert quick.project.planned(*with_densities(respelled)) == {}


def test_the_plot_style_redraws_and_simulates_nothing(quick):
    with quick.project.edited(quick.project.package / "figures/style.py"):
        jobs = quick.project.planned()
    drawn = {f"draw_fig{number}" for number in range(1, 6)} | {"draw_panel"}
    assert set(jobs) == drawn | {"write_report", "gate_verification", "all"}


def test_a_figures_code_redraws_that_figure(quick):
    module = catalog.panels()["fig2d"].drawing.rsplit(".", 1)[0].replace(".", "/")
    with quick.project.edited(quick.project.package / f"figures/{module}.py"):
        jobs = quick.project.planned()
    assert set(jobs) == {"draw_fig2", "draw_panel", "write_report", "gate_verification", "all"}


def test_a_models_code_reruns_its_simulations_and_no_others(quick, config):
    with quick.project.edited(quick.project.package / "models/fungi.py"):
        jobs = simulations(quick.project.planned())
    fungi = [name for name, study in config.studies.items() if study.model == "fungi"]
    assert jobs == {name: len(config.jobs[name]) for name in fungi}


def test_a_new_seed_reruns_every_simulation(quick):
    done = len(list((quick.results / "data/jobs").rglob("*.nc")))
    assert sum(simulations(quick.project.planned("--config", "seed=2")).values()) == done


def test_a_changed_parameter_reruns_its_study_and_raised_limits_do_not(quick, config):
    changes = "studies={genotypes: {fixed: {colonies: 1234}}}", "limits={events: 1e15}"
    jobs = quick.project.planned("--config", *changes)
    assert simulations(jobs) == {"genotypes": len(config.jobs["genotypes"])}
