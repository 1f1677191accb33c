"""The quick preset, end to end, from the installed wheel."""

import math
import os
import re
import shutil
import subprocess

import pandas as pd
import pytest
from matplotlib.figure import Figure

import selfreset as sr
from selfreset import registry
from selfreset.config.model import load_config

PANELS = {"1": "ab", "2": "abcd", "3": "ab", "4": "abc", "5": "abc"}


@pytest.fixture(scope="module")
def data(quick):
    return quick.project.data("results/quick")


def test_every_figure_and_panel_is_drawn(quick):
    for number, letters in PANELS.items():
        for name in (f"fig{number}{letter}" for letter in ["", *letters]):
            assert (quick.results / f"figures/{name}.pdf").read_bytes().startswith(b"%PDF")
            assert (quick.results / f"figures/{name}.png").stat().st_size > 20_000


def test_the_run_ends_on_the_tally_and_the_report(quick):
    claims = pd.read_csv(quick.results / "tables/claims.csv")
    columns = ["id", "figure", "claim", "paper", "measured", "error", "exact", "verdict", "note"]
    columns += ["statement", "calibrated", "own_question", "quantity"]
    assert list(claims) == [*columns, "evidence", "revised", "tolerance"]
    assert claims["quantity"].notna().all()
    verdicts = ["reproduced", "qualitative", "differs", "inconclusive"]
    assert set(claims["verdict"]) <= set(verdicts)
    worst_first = ["differs", "inconclusive", "qualitative", "reproduced"]
    tests = claims[~claims["calibrated"] & ~claims["own_question"]]
    worst = tests.groupby("statement")["verdict"].agg(lambda v: min(v, key=worst_first.index))
    tally = ", ".join(f"{(worst == each).sum()} {each}" for each in verdicts)
    papers, calibrated, own, report = quick.console.splitlines()[-4:]
    assert papers == f"{len(worst)} statements of the paper: {tally}" and len(worst) < len(tests)
    assert calibrated.startswith(
        f"{claims['calibrated'].sum()} calibrated claims, which are no test:"
    )
    assert re.match(r"\d+ questions of our own, not the paper's:", own)
    assert report == "Report: results/quick/report.html"


def test_the_wheel_is_typed_and_leaves_its_folder_alone(quick):
    assert (quick.project.package / "py.typed").exists()
    assert not quick.written_into_package


def test_every_job_describes_itself(data):
    jobs = {name: job for name, job in data.items() if name.startswith("jobs/")}
    assert len({job.attrs["seed"] for job in jobs.values()}) > 40
    for name, job in jobs.items():
        assert {"parameters", "format_version", "numba_version"} <= set(job.attrs), name


def test_every_variable_of_every_file_is_labelled(data):
    assert {"fleet_spread.nc", "conclusions/claims.nc", "analysis/tails.nc"} <= set(data)
    for name, dataset in data.items():
        for key, variable in dataset.variables.items():
            assert {"units", "long_name"} <= set(variable.attrs), (name, key)


def test_the_variance_at_alpha_zero_is_the_exact_one(data):
    cloud = data["histograms.nc"].sel(scheme="cooperative")
    rho, late = cloud.attrs["rho"], cloud["variance"].where(cloud["time"] > 3).mean("time")
    error = float(late.std(ddof=1)) / math.sqrt(late.size)
    assert abs(late.mean() - 8 / rho) < 6 * error < abs(late.mean() - 16 / rho)


def test_fixation_without_fusion_is_the_exact_one(data):
    colonies = data["genotypes.nc"].sel(anastomosis=0)
    fixed = colonies["fixed"].sel(generation=25)
    error = math.sqrt(0.7877 * 0.2123 / (colonies.attrs["colonies"] * fixed.size))
    assert abs(fixed.mean() - 0.7877) < 4 * error < abs(fixed.mean() - 0.608)


def test_the_papers_models_are_verified_and_no_other(quick, data):
    checks = pd.read_csv(quick.results / "tables/verification.csv")
    assert checks["passed"].all()
    models = {data[f"{study}.nc"].attrs["model"] for study in checks["study"]}
    assert models == set(registry.models()) - {"trips"}
    assert "verify_pair.nc" in data and "verify_ring.nc" not in data


@pytest.mark.skipif(not os.environ.get("SELFRESET_TEST_ALL"), reason="set SELFRESET_TEST_ALL=1")
def test_the_target_verify_checks_every_study_for_the_verification(quick, root, tmp_path):
    project = quick.project.moved_to(tmp_path / "copy")
    shutil.copytree(quick.project.folder, project.folder, symlinks=True)
    project.run("verify")
    checks = pd.read_csv(project.folder / "results/quick/tables/verification.csv")
    shipped = load_config([root / "config.yaml"]).studies
    assert {name for name in shipped if name.startswith("verify_")} <= set(checks["study"])
    assert checks["passed"].all()
    assert not project.planned()  # the default run keeps the further checks in its tables


def test_a_users_own_studies_keep_their_names_and_their_checks(new_folder):
    own = "{model: mutations, fixed: {mutations: 10}}"
    project = new_folder({"config.yaml": f"studies: {{verify: {own}, verify_mine: {own}}}"})
    assert [rule for rule in project.planned("verify") if "simulate" in rule] == ["simulate_verify"]
    rules = project.planned("all", "verify", "--config", "cities={munich: {download: false}}")
    assert "simulate_verify_mine" in rules and "simulate_verify_ring" not in rules


def test_a_wrong_engine_fails_the_run(data, new_checkout):
    """Verification alone, on a copy of the data whose variances are a tenth too large."""
    project = new_checkout()
    study = data["verify_pair.nc"].copy(deep=True)
    study["variance"] *= 1.1
    study.to_netcdf(project.folder / "wrong.nc")

    def job(line, settings="{}"):
        command = [project.command[0], *line.split()]
        return subprocess.run(
            command, cwd=project.folder, input=settings, capture_output=True, text=True
        )

    job(
        "scripts/check.py --studies wrong.nc --output c.nc c m s.csv s.md",
        '{"cities": {"wrong": []}}',
    )
    gate = job("scripts/gate.py --checks c.nc --report m --output verified")
    assert gate.returncode == 1 and re.search(r"\d+ of \d+ checks .* failed", gate.stdout)
    assert not (project.folder / "verified").exists()


@pytest.mark.parametrize("panel", [f"fig{n}{c}" for n, letters in PANELS.items() for c in letters])
def test_a_panel_draws_onto_the_users_axes_alone(quick, panel):
    mine, other = Figure().subplots(1, 2)
    sr.draw_panel(panel, mine, results=quick.results)
    assert mine.has_data() or mine.child_axes
    assert not other.has_data()


def test_snakemakes_own_report_has_our_captions(quick, tmp_path):
    quick.project.run("--report", str(tmp_path / "report.html"))
    assert "Each row is one claim that we test" in (tmp_path / "report.html").read_text()


def test_a_panel_keeps_the_choices_of_its_run_unless_told_otherwise(quick):
    def curves(**choices):
        ax = sr.draw_panel("fig2d", Figure().subplots(), results=quick.results, **choices)
        return len(ax.child_axes[0].lines)

    assert curves() == curves(inset=[1, 4, 5.3, 8, 21]) == 5 * curves(inset=[4])


@pytest.mark.parametrize(
    ("folder", "options"),
    [("results", ""), ("results/quick", " --quick"), ("my run", " --config 'outdir=my run'")],
)
def test_a_missing_panel_names_the_command_that_fills_its_folder(
    folder, options, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(sr.InputError, match=f"selfreset reproduce fig2d{options}$"):
        sr.draw_panel("fig2d", results=folder)


def test_the_run_says_how_far_it_is_and_prints_no_endless_line(quick):
    assert re.search(r"Making all in results/quick: \d+ jobs, .* in about \d+", quick.console)
    shares = [int(share) for share in re.findall(r"(\d+)% of the work done", quick.console)]
    assert shares[0] < 20 and shares[-1] == 100
    lines = quick.console.splitlines()
    assert max(map(len, lines)) < 500 and len(lines) < 2 * len(shares) + 120
