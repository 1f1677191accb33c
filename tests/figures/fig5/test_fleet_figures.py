import numpy as np
import pytest
from matplotlib.figure import Figure

import selfreset as sr
from selfreset import registry
from selfreset.extensions.fleet_costs import claims as costs_claims
from selfreset.figures.fig5 import claims as fleet_claims
from selfreset.plotting.pages import draw_onto, render
from selfreset.storage.sweeps import stack_jobs
from selfreset.streets.stand_in import stand_in_city

RESETS = ["cooperative", "extrinsic"]
NAMES = ("vehicle_spread", "vehicle_one_way", "vehicle_demand", "vehicle_costs")
PANELS = [*registry.panels_of("fig5"), *registry.panels_of("ext6")]
ANALYSES = {name: registry.analyses()[name] for name in NAMES}


def _analysed(studies, streets):
    return {
        name: analysis.analyse(study, streets)
        for (name, analysis), study in zip(ANALYSES.items(), studies, strict=True)
    }


@pytest.fixture(scope="module")
def results(run_fleets, stand_in):
    demand = {"preference": 0.04, "replicas": 12}
    costs = {"scheme": RESETS, "reset_probability": [0.1, 0.3]}
    studies = (
        run_fleets({"scheme": [*RESETS, "free"], "rides": [20, 200]}, replicas=50),
        run_fleets({}, scheme="free", one_way=True, replicas=20),
        run_fleets({"scheme": RESETS, "rides": [100]}, trajectories=True, **demand),
        run_fleets(costs, rides=160, vehicles=40, route_resets=True, **demand),
    )
    return _analysed(studies, stand_in)


def _verdicts(results, **facts):
    """As if the stand-in were Munich, unless ``facts`` say otherwise."""
    pretence = {"is_munich": 1, "made_up_quarter": 0} | facts
    spread, one_way, demand, costs = (each.assign_attrs(pretence) for each in results.values())
    claims = fleet_claims.judge_spread(spread, one_way) + fleet_claims.judge_demand(demand)
    return {claim.id: claim.verdict for claim in claims + costs_claims.judge(costs)}


def test_claims_about_munich_are_undecided_elsewhere(results):
    assert set(_verdicts(results, is_munich=0).values()) == {"inconclusive"}
    no_quarter = _verdicts(results, made_up_quarter=1)
    assert no_quarter["fleet-cooperative-follows"] == "inconclusive"
    assert no_quarter["fleet-free-spreads"] == "reproduced"


@pytest.mark.parametrize(
    ("claim", "analysis", "rival", "scheme"),
    [
        ("fleet-cooperative-bounded", "vehicle_spread", "free", "cooperative"),
        ("fleet-extrinsic-bounded", "vehicle_spread", "free", "extrinsic"),
        ("fleet-extrinsic-stays", "vehicle_demand", "cooperative", "extrinsic"),
        ("fleet-cooperative-follows", "vehicle_demand", "extrinsic", "cooperative"),
        ("fleet-extrinsic-mode-stays", "vehicle_demand", "cooperative", "extrinsic"),
        ("fleet-cooperative-mode-follows", "vehicle_demand", "extrinsic", "cooperative"),
        ("fleet-follows-at-any-rate", "vehicle_costs", "extrinsic", "cooperative"),
    ],
)
def test_another_scheme_overturns_the_claim(results, claim, analysis, rival, scheme):
    passed_off = results[analysis].sel(scheme=[rival]).assign_coords(scheme=[scheme])
    assert _verdicts(results)[claim] == "reproduced"
    assert _verdicts(results | {analysis: passed_off})[claim] == "differs"


def test_a_confined_fleet_does_not_pass_as_spreading(results, run_fleets, stand_in):
    study = run_fleets({"scheme": ["extrinsic"], "rides": [100]}, replicas=300)
    rival = ANALYSES["vehicle_spread"].analyse(study, stand_in).assign_coords(scheme=["free"])
    assert _verdicts(results)["fleet-free-spreads"] == "reproduced"
    assert _verdicts(results | {"vehicle_spread": rival})["fleet-free-spreads"] == "differs"


def test_a_fleet_without_resets_is_neither_compact_nor_tunable(results, run_fleets, stand_in):
    free = {"preference": 0.01, "rides": 600, "vehicles": 40, "replicas": 8}
    studies = {
        "vehicle_demand": run_fleets({"scheme": ["free"], "rides": [600]}, **free),
        "vehicle_costs": run_fleets({"scheme": ["free"], "reset_probability": [0.1, 0.3]}, **free),
    }
    rivals = {
        name: ANALYSES[name].analyse(study, stand_in).assign_coords(scheme=["cooperative"])
        for name, study in studies.items()
    }
    claims = ["fleet-compact-while-moving", "fleet-spread-tunable"]
    assert [_verdicts(results)[claim] for claim in claims] == ["reproduced"] * 2
    assert [_verdicts(results | rivals)[claim] for claim in claims] == ["differs", "inconclusive"]


def test_a_fleet_that_fills_the_city_is_bounded_but_not_localized(results):
    spread = results["vehicle_spread"]
    filled = spread.assign(final_variance=0 * spread["final_variance"] + spread.city_variance)
    assert _verdicts(results | {"vehicle_spread": filled})["fleet-extrinsic-bounded"] == "differs"


@pytest.fixture(scope="module")
def long_free_run(run_fleets):
    return run_fleets({"scheme": ["free"], "rides": [400]}, vehicles=2, steps=1, replicas=50)


@pytest.mark.parametrize(
    ("law", "verdict"),
    [
        (lambda ride: ride**0.8, "reproduced"),
        (lambda ride: ride**1.0, "inconclusive"),
        (lambda ride: ride**1.2, "differs"),
        (lambda ride: 1 - np.exp(-((ride / 300) ** 1.3)), "differs"),
    ],
    ids=["subdiffusion", "diffusion", "superdiffusion", "it fills the city"],
)
def test_subdiffusion_is_judged_on_the_papers_rides(results, long_free_run, stand_in, law, verdict):
    variance = long_free_run["variance"]
    scatter = variance.copy(data=np.random.default_rng(1).normal(1, 0.03, variance.shape))
    study = long_free_run.assign(variance=scatter * law(long_free_run["ride"]))
    result = ANALYSES["vehicle_spread"].analyse(study, stand_in)
    found = _verdicts(results | {"vehicle_spread": result, "vehicle_one_way": result})
    assert found["fleet-subdiffusive"] == found["fleet-subdiffusive-one-way"] == verdict


@pytest.mark.parametrize(("excess", "verdict"), [(-0.1, "reproduced"), (0.1, "differs")])
def test_a_late_exponent_counts_only_against_diffusion(
    results, long_free_run, stand_in, excess, verdict
):
    result = ANALYSES["vehicle_spread"].analyse(long_free_run, stand_in)
    result["long_exponent"] = result["control_exponent"] + excess
    result["long_exponent_error"] *= 0.01
    found = _verdicts(results | {"vehicle_spread": result})
    assert found["fleet-slower-than-diffusion-later"] == verdict


def test_claims_name_their_panels_and_share_their_statements(results):
    spread, one_way, demand, costs = results.values()
    claims = fleet_claims.judge_spread(spread, one_way) + fleet_claims.judge_demand(demand)
    assert {claim.panel for claim in claims} == set("abc")
    assert (len(claims), len({claim.statement for claim in claims})) == (11, 3)
    assert all(claim.own_question for claim in costs_claims.judge(costs))


def test_a_short_run_has_not_settled(results):
    short = results | {"vehicle_spread": results["vehicle_spread"].sel(rides=[20])}
    assert _verdicts(short)["fleet-cooperative-bounded"] == "inconclusive"


def test_the_exact_costs_match_the_simulated(results):
    runs = results["vehicle_costs"].sel(scheme="extrinsic")
    for name in ("variance", "relocation", "progress"):
        assert (abs(runs[name] - runs[f"{name}_exact"]) < 4 * runs[f"{name}_error"]).all()
        assert (
            abs(runs[name] - runs[f"{name}_exact"][::-1].data) > 4 * runs[f"{name}_error"]
        ).all()


def test_tables_and_titles_say_that_this_is_the_stand_in(results, tmp_path):
    for name, analysis in ANALYSES.items():
        results[name].to_netcdf(tmp_path / name)
        table = analysis.tabulate(results[name])
        assert table["network"].str.startswith("not $Munich$").all()
        assert "absent.graphml" in table.attrs["note"]
    for panel in PANELS:
        assert r"NOT \$Munich\$" in render(panel, results, {}).axes[0].get_title("left")


def test_each_swept_value_gets_its_curve(results):
    page = render("fig5a", results, {"fig5a": {"schemes": ["free"], "rides": [20, 200]}})
    assert len(page.axes[0].collections) == 2
    (plot,) = page.axes[0].child_axes
    assert len(plot.containers) == 3 * 2
    keys = {text.get_text() for text in plot.get_legend().get_texts()}
    assert {"runs of 20 rides", "runs of 200 rides"} <= keys


@pytest.mark.parametrize("size", [(7, 3), (3, 6)])
@pytest.mark.parametrize("panel", registry.panels_of("fig5"))
def test_no_plot_hides_a_map_on_the_users_axes(results, panel, size):
    ax = Figure(size, layout="constrained").subplots()
    draw_onto(ax, panel, results, {})
    ax.figure.draw_without_rendering()
    assert not ax.bbox.overlaps(ax.child_axes[0].bbox)
    assert min(ax.bbox.size) > 0.3 * min(ax.figure.bbox.size)


def test_a_small_city_is_named_so_by_the_studys_own_rides():
    town = stand_in_city(junctions=150)
    facts = dict.fromkeys(["city_name", "remedy", "network_label", "quarter_notice"], "")
    facts |= {"stand_in": 0, "is_munich": 0, "made_up_quarter": 1, "quarter": "Q"}
    streets = town.to_dataset().assign_attrs(facts, notice="Odd. Small.", size_notice="Small.")
    for steps, small in ((10, True), (1, False)):
        point = {"scheme": "free", "rides": 30}
        job = sr.ride(streets=town, steps=steps, replicas=2, seed=1, **point)
        study = stack_jobs([(point, job)], {name: {} for name in point})
        result = ANALYSES["vehicle_spread"].analyse(study, streets)
        table = ANALYSES["vehicle_spread"].tabulate(result)
        title = render("fig5a", {"vehicle_spread": result}, {}).axes[0].get_title("left")
        for text in (title, table["network"][0], table.attrs["note"]):
            assert ("too small" in text) == small
        assert table.attrs["note"].startswith("Odd.") and "Small." not in table.attrs["note"]


@pytest.mark.filterwarnings("error")
def test_the_barest_studies_draw_and_decide_nothing(run_fleets, stand_in):
    bare = run_fleets({"scheme": ["free"], "rides": [1]})
    costs = run_fleets({"scheme": ["cooperative"], "reset_probability": [0.0]}, rides=1)
    results = _analysed((bare, run_fleets({}, rides=1), bare, costs), stand_in)
    assert set(_verdicts(results).values()) == {"inconclusive"}
    for panel in PANELS:
        render(panel, results, {}).draw_without_rendering()
