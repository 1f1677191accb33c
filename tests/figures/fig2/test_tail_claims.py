"""The verdicts on tails follow the data."""

import json
from functools import cache

import numpy as np
import pytest
import xarray as xr

from selfreset.figures.fig2 import (
    far_tail_claims,
    far_tails,
    histogram_claims,
    histograms,
    pair_counting,
    scaling,
    tails,
)
from selfreset.theory import paper
from selfreset.theory.mean_field import stationary_profile

SCHEMES = {"scheme": ["cooperative", "extrinsic"]}
EXACT, PAPERS = 10.5**0.5, 21**0.5


solved = cache(lambda rho, alpha, *_, **__: stationary_profile(rho, alpha, step=0.04))


@pytest.fixture(autouse=True)
def each_mean_field_solved_once(monkeypatch):
    for module in (tails, scaling, far_tails):
        monkeypatch.setattr(module, "stationary_profile", solved)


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


def test_the_stretched_tail_reports_the_coefficient_of_its_claim(tail_study):
    row = tails.analyse(tail_study(mean_field(21, 0.5), {"alpha": [0.5]})).squeeze("alpha")
    assert row["far_coefficient"] == pytest.approx(4.18, abs=0.03)
    assert row["limit_coefficient"] == pytest.approx(PAPERS, rel=0.03)


def test_no_way_of_counting_pairs_gives_all_the_papers_numbers(tail_study):
    result = pair_counting.analyse(tail_study(pure_form(3, 0), {"alpha": [0]}))
    table = pair_counting.summarise(result)
    assert table["each_pair_once"].tolist() == pytest.approx([4, 5.24, 2.48, 2.29, 3.24], abs=0.006)
    assert table["twice_that"].tolist() == pytest.approx([2, 2.62, 5.95, 4.58, 6.48], abs=0.006)
    assert table["needed_factor"].tolist() == pytest.approx([1.51, 2.59, 1.27, 2, 1], abs=0.006)
    assert "No way of counting" in table.attrs["note"]
    fitting = result.assign(paper=result["exact"].sel(factor=2, drop=True))
    assert pair_counting.conclusion(fitting).startswith("One way")


@pytest.mark.parametrize(
    ("law", "expected"),
    [
        (exponentials(EXACT, EXACT, 3), ["reproduced", "reproduced", "differs"]),
        (exponentials(PAPERS, PAPERS, 0.5), ["reproduced", "differs", "reproduced"]),
        (exponentials(EXACT, 1.2 * EXACT, 1), ["differs", "differs", "reproduced"]),
    ],
)
def test_equal_rate_excess_and_origin(tail_study, by_id, law, expected):
    result = histograms.analyse(tail_study(law, SCHEMES, replicas=12))
    assert list(by_id(histogram_claims.judge(result)).values()) == expected


def test_without_the_extrinsic_scheme_nothing_is_compared(tail_study):
    study = tail_study(exponentials(EXACT, EXACT, 3), {"scheme": ["cooperative"]}, replicas=12)
    for claim in histogram_claims.judge(histograms.analyse(study)):
        assert claim.verdict == "inconclusive"
        assert claim.note == "To judge this claim, the study needs the extrinsic scheme."


@pytest.fixture(scope="module")
def judged(tail_study):
    """The claims on tracers whose share is ``law(distance, rho)``, with a scatter of 1 %."""
    counted = tail_study(pure_form(3, 0), {"alpha": [0]}, kernel="cutoff")
    others = (
        histograms.analyse(tail_study(exponentials(EXACT, EXACT, 3), SCHEMES)),
        tails.analyse(counted),
        scaling.analyse(counted.expand_dims(rho=[21])),
        pair_counting.analyse(counted),
    )

    def judge(alpha, law, densities=(21,), least=1e-22, drift=0, **fixed):
        distance = np.geomspace(1, 1e8, 321)
        shares = np.array([law(distance, rho) / law(distance[:1], rho) / 10 for rho in densities])
        coords = {"rho": list(densities), "distance": distance}
        share = xr.DataArray(shares, coords).expand_dims(alpha=[alpha], replica=range(6))
        share = share.where(share > least) * np.random.default_rng(1).normal(1, 0.01, share.shape)
        variables = {"share": share, "early_share": share ** (1 + drift)}
        study = xr.Dataset(variables, attrs={"parameters": json.dumps(fixed)})
        claims = far_tail_claims.judge(far_tails.analyse(study), *others)
        return {claim.id: claim for claim in claims}

    return judge


def like(alpha, effective=lambda rho: rho):
    return lambda distance, rho: paper.cumulative_tail(distance, effective(rho), alpha)


def solution(alpha, effective=lambda rho: rho):
    return lambda distance, rho: solved(effective(rho), alpha).share_beyond(distance)


@pytest.mark.parametrize(
    ("alpha", "law", "options", "expected"),
    [
        (0, like(0), {}, "reproduced"),
        (0, like(0, lambda rho: rho / 2), {}, "qualitative"),
        (0, like(0.5), {}, "differs"),
        (0, like(-2, lambda rho: rho / 400), {}, "differs"),
        (2, like(2), {}, "reproduced"),
        (2, like(2, lambda _: 3.96**2), {}, "qualitative"),
        (2, like(1.5), {}, "differs"),
        (2, like(2), {"least": 1e-8}, "inconclusive"),
        (2, like(2), {"drift": 0.1}, "inconclusive"),
        (2, like(2), {"dim": 2}, "inconclusive"),
        (1, solution(1), {}, "reproduced"),
        (1, solution(1, lambda rho: rho / 2), {}, "qualitative"),
        (1, like(0, lambda _: 1), {}, "differs"),
    ],
)
def test_a_tails_form_and_number_and_its_flux(judged, alpha, law, options, expected):
    claims = judged(alpha, law, **options)
    name = {0: "exponential-tail", 1: "stretched-tail-alpha-1", 2: "algebraic-tail"}[alpha]
    assert claims[name].verdict == claims["approximate-flux"].verdict == expected
    assert claims[name].revision and claims[name].calibrated == (alpha == 1)
    form = {"qualitative": "reproduced"}.get(expected, expected) if alpha == 1 else "inconclusive"
    assert claims["stretched-tail-form"].verdict == form


def test_the_whole_kernel_finds_the_limit_that_the_bare_formula_misses(judged):
    claim = judged(0.5, solution(0.5))["stretched-tail-alpha-0.5"]
    assert claim.measured == pytest.approx(PAPERS, rel=0.015)
    assert "as it stands gives $c$ = 4.0" in claim.note


@pytest.mark.parametrize(
    ("effective", "expected"),
    [
        (lambda rho: rho / 2, "reproduced"),
        (lambda rho: rho**2 / 42, "qualitative"),
        (lambda rho: 400 / rho, "differs"),
    ],
    ids=["each pair once", "like ϱ", "falling"],
)
def test_the_scaling_with_the_density_counts_towards_the_tails_sentence(
    judged, effective, expected
):
    claims = judged(0, like(0, effective), densities=(21, 42, 84))
    assert claims["tail-scaling-alpha-0"].verdict == expected
    assert claims["tail-scaling-alpha-0"].statement == claims["exponential-tail"].statement
