"""The default plot of a study, for each model and any number of swept parameters."""

import pytest

from selfreset.analysis.study import analyse, summarise
from selfreset.plotting.study import THEORY, render_study
from selfreset.plotting.style import SCHEME_COLOURS

STUDIES = {
    "particles": ({"n": 9, "times": [0, 1, 2]}, {"rho": [2, 8], "trap": [0, 1], "dim": [1, 2]}),
    "search": (
        {"target": 0.4, "runs": 9},
        {"rho": [8, 32], "scheme": ["cooperative", "extrinsic"], "n": [5]},
    ),
    "fungi": (
        {"colonies": 9, "growth_rounds": 2},
        {"generations": [1, 2], "growth": ["urn", "doubling"], "spore_size": [2]},
    ),
    "mutations": (
        {"mutations": 9, "generations": 2},
        {"spore_size": [2, 3], "anastomosis": [0, 1], "growth_rounds": [1]},
    ),
}


@pytest.mark.parametrize("count", range(4))
@pytest.mark.parametrize("model", STUDIES)
def test_every_plot_has_labels_and_the_theory(model, count, run_study):
    fixed, values = STUDIES[model]
    sweep = dict(list(values.items())[:count])
    rest = {name: each[0] for name, each in values.items() if name not in sweep}
    result = analyse(run_study(model, sweep, replicas=2, **fixed | rest))
    page = render_study(result, model)
    assert len(summarise(result)) == result[f"final_{result.observed[0]}"].size
    assert all(ax.get_ylabel() for ax in page.axes)
    assert any(line.get_zorder() == THEORY["zorder"] for line in page.axes[0].lines)


def test_two_sweeps_get_axes_for_each_value_and_a_scale_that_shows_all(run_study):
    sweep = {"rho": [0, 8, 400], "dim": [1, 2]}
    page = render_study(analyse(run_study("particles", sweep, n=50, times=[0, 1, 5])), "grid")
    assert [ax.get_title() for ax in page.axes] == ["dim = 1", "dim = 2", "at the last time"]
    assert {ax.get_yscale() for ax in page.axes} == {"log"}


@pytest.mark.parametrize(("densities", "scale"), [([2, 8, 32], "log"), ([2, 17, 32], "linear")])
def test_a_colour_has_one_meaning_and_a_sweep_its_own_scale(run_study, densities, scale):
    sweep = {"rho": densities, "scheme": ["free", "extrinsic"]}
    page = render_study(analyse(run_study("particles", sweep, n=9, times=[1, 2])), "grid")
    by_density, by_scheme = (
        {each.get_label(): each[0].get_color() for each in page.axes[index].containers}
        for index in (0, -1)
    )
    assert by_scheme.items() < SCHEME_COLOURS.items()
    assert not {*by_density.values()} & {*by_scheme.values()}
    assert page.axes[-1].get_xscale() == scale


def test_a_search_at_a_rate_says_so_and_shows_which_exit_was_found(run_study):
    study = run_study("search", {"rate": [1, 4]}, target=[-0.2, 0.8], runs=2000)
    result = analyse(study)
    table, page = summarise(result), render_study(result, "exits")
    assert list(table["found_1"]) == list((study["found"] == 1).mean("run").values)
    assert (table["found_0"] > 0.7).all()
    assert all(ax.get_xlabel().startswith("rate") for ax in page.axes)
    assert not any("cap" in ax.get_ylabel() for ax in page.axes)


@pytest.mark.filterwarnings("ignore:Lévy flights")
def test_an_infinite_variance_is_named_in_the_plot_and_the_table(run_study):
    flights = {"motion": "levy", "rate": 1, "n": 50, "times": [1, 2]}
    result = analyse(run_study("particles", {"levy_index": [1.5]}, **flights))
    legend = render_study(result, "flights").axes[0].get_legend()
    assert ["infinite" in text.get_text() for text in legend.texts] == [False, True]
    assert "infinite variance" in summarise(result).attrs["note"]
