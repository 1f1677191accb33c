"""The analysis and the claim of the figure in mylab.py. An edit here repeats no simulation."""

from selfreset.analysis.estimates import averaged, inherit
from selfreset.claims.lookup import gap
from selfreset.claims.verdict import Claim, exceeds


def analyse(study):
    """Does all the computing for the figure. At α = 0 its variance is known exactly."""
    last, share = study.isel(time=-1, drop=True), study["share"]
    variables = averaged("variance", last["variance"], "stationary variance")
    variables["exact"] = 2 / (share * (1 - share) * study.attrs["rho"])
    return inherit(variables, study)


def judge(result):
    first, last = result.isel(share=0), result.isel(share=-1)
    difference, error = map(float, gap(first, last, "variance"))
    claim = Claim(
        id="leaning-confines",
        panel="a",
        claim="Pairs that lean further keep the cloud narrower.",
        quantity="the variance at the smallest share, less that at the largest",
        measured=difference,
        error=error,
        exact=float(first["exact"] - last["exact"]),
        verdict=exceeds(difference, 0, error),
        rule="It holds if the difference is more than three standard errors above 0.",
        own_question=True,
    )
    return [claim]
