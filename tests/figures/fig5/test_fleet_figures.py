import pytest

from selfreset import catalog
from selfreset.figures.ext6 import claims as costs_claims
from selfreset.figures.fig5 import claims as fleet_claims
from selfreset.plotting.pages import render

RESETS = ["cooperative", "extrinsic"]
NAMES = ("vehicle_spread", "vehicle_one_way", "vehicle_demand", "vehicle_costs")
ANALYSES = {name: catalog.analyses()[name] for name in NAMES}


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


def _relabelled(schemes):
    return lambda result: result.assign_coords(scheme=schemes)


def _replaced(name, change):
    return lambda result: result.assign({name: change(result[name])})


@pytest.mark.parametrize(
    ("claim", "analysis", "change"),
    [
        ("fleet-free-spreads", "vehicle_spread", _replaced("exponent", lambda e: 0 * e - 0.1)),
        ("fleet-cooperative-bounded", "vehicle_spread", _relabelled(["free", *RESETS[::-1]])),
        (
            "fleet-extrinsic-bounded",
            "vehicle_spread",
            _replaced("final_variance", lambda v: v + 40),
        ),
        ("fleet-extrinsic-stays", "vehicle_demand", _relabelled(RESETS[::-1])),
        ("fleet-cooperative-follows", "vehicle_demand", _relabelled(RESETS[::-1])),
        ("fleet-compact-while-moving", "vehicle_demand", _replaced("variance", lambda v: v + 20)),
        ("fleet-spread-tunable", "vehicle_costs", _replaced("variance", lambda v: 9 - v)),
        ("fleet-follows-at-any-rate", "vehicle_costs", _relabelled(RESETS[::-1])),
    ],
)
def test_verdicts_change_when_the_data_do(results, claim, analysis, change):
    assert _verdicts(results)[claim] == "reproduced"
    assert _verdicts(results | {analysis: change(results[analysis])})[claim] == "differs"


@pytest.mark.parametrize(("exponent", "verdict"), [(0.8, "reproduced"), (1.2, "differs")])
def test_subdiffusion_follows_the_exponent(results, exponent, verdict):
    change = _replaced("exponent", lambda measured: 0 * measured + exponent)
    changed = {name: change(results[name]) for name in ("vehicle_spread", "vehicle_one_way")}
    verdicts = _verdicts(results | changed)
    assert verdicts["fleet-subdiffusive"] == verdicts["fleet-subdiffusive-one-way"] == verdict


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
    for figure in ("fig5", "ext6"):
        titles = [ax.get_title("left") for ax in render(figure, results, {}).axes]
        assert sum(r"NOT \$Munich\$" in title for title in titles) == len(catalog.panels_of(figure))


def test_each_swept_value_gets_its_curve(results):
    page = render("fig5", results, {"fig5a": {"schemes": ["free"], "rides": [20, 200]}})
    assert len(page.axes[0].collections) == 2
    assert len(page.axes[0].child_axes[0].containers) == 3 * 2


@pytest.mark.filterwarnings("error")
def test_the_barest_studies_draw_and_decide_nothing(run_fleets, stand_in):
    bare = run_fleets({"scheme": ["free"], "rides": [1]})
    costs = run_fleets({"scheme": ["cooperative"], "reset_probability": [0.0]}, rides=1)
    results = _analysed((bare, run_fleets({}, rides=1), bare, costs), stand_in)
    assert set(_verdicts(results).values()) == {"inconclusive"}
    for figure in ("fig5", "ext6"):
        render(figure, results, {}).draw_without_rendering()
