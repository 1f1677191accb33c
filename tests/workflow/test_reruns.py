"""Which jobs a change reruns, asked of Snakemake itself on a finished quick run."""

import os
import re
import shutil

import pandas as pd
import pytest

from selfreset import registry
from selfreset.config.model import load_config

LAST = ("write_report", "gate_verification", "all")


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


def test_a_figure_runs_only_what_it_needs_and_judges_its_claims(quick):
    jobs = quick.project.planned("fig3", "--forceall")
    assert set(simulations(jobs)) == {"drift", "search"}
    assert [rule for rule in jobs if rule.startswith("draw_fig")] == ["draw_fig3"]
    assert jobs["judge_figure"] == 1 and "judge_claims" not in jobs


def test_a_finished_figure_still_prints_its_verdicts(quick):
    console = quick.project.run("fig3")
    assert "Nothing to be done" in console
    for claim in pd.read_csv(quick.results / "tables/claims/fig3.csv").itertuples():
        assert re.search(
            rf"^{claim.verdict} +(Our own question: )?{re.escape(claim.claim)}", console, re.M
        )


def test_a_copy_is_not_simulated_again_and_passes_for_nothing_else(quick, config):
    """The copy has another name, Snakemake has no record of it, and its dates are reversed."""
    copy = quick.project.folder / "from the cluster"
    shutil.copytree(quick.results, copy)
    for path in copy.rglob("*.*"):
        os.utime(path, (2e9 - path.stat().st_mtime,) * 2)
    try:
        assert simulations(quick.project.planned("--config", f"outdir={copy}")) == {}
        change = "studies={genotypes: {fixed: {colonies: 1234}}}"
        jobs = quick.project.planned("--config", f"outdir={copy}", change)
        assert simulations(jobs) == {"genotypes": len(config.jobs["genotypes"])}
    finally:
        shutil.rmtree(copy)


def test_a_claims_code_judges_that_figure_again(quick):
    with quick.project.edited(quick.project.package / "figures/fig3/drift_claims.py"):
        jobs = quick.project.planned()
    assert jobs == dict.fromkeys(["judge_figure", "judge_claims", *LAST], 1)


def test_extensions_add_their_figures_and_renew_the_report(quick):
    jobs = quick.project.planned("extensions")
    drawn = {rule for rule in jobs if rule.startswith("draw_")}
    assert drawn == {
        "draw_panel",
        *(f"draw_{name}" for name in registry.figures() if "ext" in name),
    }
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
    with quick.project.edited(quick.project.package / "plotting/style.py"):
        jobs = quick.project.planned()
    drawn = {f"draw_fig{number}" for number in range(1, 6)} | {"draw_panel"}
    assert set(jobs) == drawn | {*LAST}


def test_a_figures_code_redraws_that_figure(quick):
    with quick.project.edited(quick.project.package / "figures/fig2/panels.py"):
        jobs = quick.project.planned()
    assert set(jobs) == {"draw_fig2", "draw_panel", *LAST}


def test_a_models_code_reruns_its_simulations_and_no_others(quick, config):
    with quick.project.edited(quick.project.package / "models/fungi/engine.py"):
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
