"""The verdicts on tails follow the data."""

import numpy as np
import pytest
import xarray as xr

from selfreset.figures.fig2 import histograms, tails
from selfreset.figures.fig2 import tail_claims as tail_claims
from selfreset.theory.mean_field import stationary_profile

SCHEMES = {"scheme": ["cooperative", "extrinsic"]}
EXACT, PAPERS = 10.5**0.5, 21**0.5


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
            "The sweep needs the scheme extrinsic.",
        )


@pytest.mark.parametrize(
    ("law", "options", "expected"),
    [
        (power_law(lambda _: 3.96), {}, "qualitative"),
        (power_law(lambda _: PAPERS), {"replicas": 8}, "reproduced"),
        (power_law(lambda _: PAPERS), {"end": 13}, "inconclusive"),
        (power_law(lambda time: 4 + 2 * np.exp(-time / 150)), {}, "inconclusive"),
        (power_law(lambda _: 3.96), {"n": 100}, "inconclusive"),
        (power_law(lambda _: 3.96), {"dim": 2}, "inconclusive"),
    ],
    ids=["exact", "paper", "short", "unsettled", "few", "other model"],
)
def test_the_algebraic_tail(tail_study, by_id, law, options, expected):
    result = tails.analyse(tail_study(law, {"alpha": [2]}, **options))
    assert by_id(tail_claims.judge_tails(result)) == {"algebraic-tail": expected}


@pytest.mark.parametrize(("rho", "expected"), [(21, "reproduced"), (10.5, "differs")])
def test_a_stretched_tail_must_follow_the_mean_field(tail_study, by_id, rho, expected):
    profile = stationary_profile(rho, 1, step=0.06)

    def law(distance, time, alpha):
        return distance.copy(data=profile.share_beyond(distance))

    found = by_id(tail_claims.judge_tails(tails.analyse(tail_study(law, {"alpha": [1]}))))
    assert found == {"stretched-tail-alpha-1": expected, "algebraic-tail": "inconclusive"}
