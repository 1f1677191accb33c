"""The verdicts on tails follow the data."""

from functools import cache

import numpy as np
import pytest
import xarray as xr

from selfreset.figures.fig2 import (
    histograms,
    pair_counting,
    scaling,
    scaling_claims,
    tail_claims,
    tails,
)
from selfreset.theory import paper
from selfreset.theory.mean_field import stationary_profile

SCHEMES = {"scheme": ["cooperative", "extrinsic"]}
EXACT, PAPERS = 10.5**0.5, 21**0.5


solved = cache(lambda rho, alpha, *_: stationary_profile(rho, alpha, step=0.04))


@pytest.fixture(autouse=True)
def each_mean_field_solved_once(monkeypatch):
    for module in (tails, scaling):
        monkeypatch.setattr(module, "stationary_profile", solved)


def judged(study):
    claims = tail_claims.judge_tails(tails.analyse(study), pair_counting.analyse(study))
    return {claim.id: claim for claim in claims}


def mean_field(rho, alpha):
    return lambda distance, time, **_: distance.copy(data=solved(rho, alpha).share_beyond(distance))


def pure_form(coefficient, alpha):
    def law(distance, time, **_):
        beyond = paper.cumulative_tail(distance, coefficient**2, alpha)
        return distance.copy(data=beyond / beyond[0])

    return law


def exponentials(cooperative, extrinsic, excess):
    def law(distance, time, scheme):
        chosen = scheme == "cooperative"
        rate = xr.where(chosen, cooperative, extrinsic)
        return xr.where(chosen, excess, 1) * np.exp(-rate * distance)

    return law


def power_law(exponent):
    return lambda distance, time, alpha: (distance / 0.2) ** (1 - exponent(time))


@pytest.mark.parametrize(
    ("law", "expected"),
    [
        (exponentials(EXACT, EXACT, 3), ["qualitative", "reproduced", "reproduced"]),
        (exponentials(PAPERS, PAPERS, 0.5), ["reproduced", "reproduced", "differs"]),
        (exponentials(EXACT, 1.2 * EXACT, 1), ["qualitative", "differs", "differs"]),
    ],
)
def test_rate_equal_rate_and_excess(tail_study, by_id, law, expected):
    result = histograms.analyse(tail_study(law, SCHEMES, replicas=12))
    assert list(by_id(tail_claims.judge_exponential_tail(result)).values()) == expected


def test_without_the_extrinsic_scheme_only_the_rate_is_judged(tail_study):
    study = tail_study(exponentials(EXACT, EXACT, 3), {"scheme": ["cooperative"]}, replicas=12)
    rate, *comparisons = tail_claims.judge_exponential_tail(histograms.analyse(study))
    assert rate.verdict == "qualitative"
    for claim in comparisons:
        assert (claim.verdict, claim.note) == (
            "inconclusive",
            "To judge this claim, the study needs the extrinsic scheme.",
        )


@pytest.mark.parametrize(
    ("law", "options", "expected"),
    [
        (power_law(lambda _: 3.96), {}, "qualitative"),
        (power_law(lambda _: PAPERS), {"replicas": 8}, "reproduced"),
        (power_law(lambda _: PAPERS), {"end": 13}, "inconclusive"),
        (power_law(lambda time: 4 + 2 * np.exp(-time / 150)), {}, "inconclusive"),
        (pure_form(PAPERS, 1.5), {"n": 2_000_000}, "differs"),
        (power_law(lambda _: 3.96), {"n": 100}, "inconclusive"),
        (power_law(lambda _: 3.96), {"dim": 2}, "inconclusive"),
    ],
    ids=["exact", "paper", "short", "unsettled", "stretched", "few", "other model"],
)
def test_the_algebraic_tail(tail_study, law, options, expected):
    assert judged(tail_study(law, {"alpha": [2]}, **options))["algebraic-tail"].verdict == expected


@pytest.mark.parametrize(
    ("law", "allowed"),
    [(mean_field(21, 0.5), {"inconclusive", "differs"}), (pure_form(PAPERS, -2), {"differs"})],
    ids=["stretched", "Gaussian"],
)
def test_a_rival_form_does_not_pass_as_exponential(tail_study, law, allowed):
    study = tail_study(law, {"scheme": ["cooperative"]}, replicas=6)
    assert tail_claims.judge_exponential_tail(histograms.analyse(study))[0].verdict in allowed


@pytest.mark.parametrize(
    ("law", "expected"),
    [(mean_field(21, 1), "reproduced"), (mean_field(10.5, 1), "differs")],
    ids=["as claimed", "each pair once"],
)
def test_a_stretched_tail_and_the_flux_must_follow_the_mean_field(tail_study, law, expected):
    claims = judged(tail_study(law, {"alpha": [1]}, n=2_000_000))
    assert claims["stretched-tail-alpha-1"].verdict == expected
    assert claims["approximate-flux"].verdict == expected
    assert claims["algebraic-tail"].verdict == "inconclusive"
    assert [name for name in claims if claims[name].calibrated] == ["stretched-tail-alpha-1"]


def test_an_exponential_with_the_right_slope_does_not_pass_as_stretched(tail_study):
    study = tail_study(pure_form(2.14, 0), {"alpha": [1]})
    assert tails.analyse(study)["over_mean_field"].sel(part="value") == pytest.approx(1, abs=0.04)
    assert judged(study)["stretched-tail-alpha-1"].verdict == "differs"


def test_the_stretched_tail_reports_the_coefficient_of_its_claim(tail_study):
    row = tails.analyse(tail_study(mean_field(21, 0.5), {"alpha": [0.5]})).squeeze("alpha")
    assert row["far_coefficient"] == pytest.approx(4.18, abs=0.03)
    assert row["limit_coefficient"] == pytest.approx(PAPERS, rel=0.03)


def test_a_flux_that_is_off_by_a_factor_is_only_qualitative(tail_study):
    flux = judged(tail_study(mean_field(21, 0), {"alpha": [0]}, n=2_000_000))["approximate-flux"]
    assert (flux.verdict, flux.measured) == ("qualitative", pytest.approx(2, rel=0.01))


@pytest.mark.parametrize(
    ("alpha", "effective", "expected"),
    [
        (0, lambda rho: rho, "reproduced"),
        (0, lambda rho: rho / 2, "reproduced"),
        (0, lambda rho: rho**2 / 21, "qualitative"),
        (1, lambda rho: rho, "reproduced"),
        (1, lambda rho: 21, "differs"),
    ],
    ids=["as claimed", "each pair once", "like ϱ", "stretched", "stretched, whatever ϱ"],
)
def test_the_scaling_with_the_density(tail_study, alpha, effective, expected):
    def law(distance, time, rho, **_):
        each = [
            mean_field(effective(value), alpha) if alpha else pure_form(effective(value) ** 0.5, 0)
            for value in rho.values
        ]
        return xr.concat([tail(distance, time) for tail in each], rho)

    study = tail_study(law, {"alpha": [alpha], "rho": [10.5, 21, 42]}, n=2_000_000)
    assert [claim.verdict for claim in scaling_claims.judge(scaling.analyse(study))] == [expected]


def test_no_way_of_counting_pairs_gives_all_the_papers_numbers(tail_study):
    result = pair_counting.analyse(tail_study(pure_form(3, 0), {"alpha": [0]}))
    table = pair_counting.summarise(result)
    assert table["each_pair_once"].tolist() == pytest.approx([4, 5.24, 2.48, 2.29, 3.24], abs=0.006)
    assert table["twice_that"].tolist() == pytest.approx([2, 2.62, 5.95, 4.58, 6.48], abs=0.006)
    assert table["needed_factor"].tolist() == pytest.approx([1.51, 2.59, 1.27, 2, 1], abs=0.006)
    assert "No way of counting" in table.attrs["note"]
    fitting = result.assign(paper=result["exact"].sel(factor=2, drop=True))
    assert pair_counting.conclusion(fitting).startswith("One way")
