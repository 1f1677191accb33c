"""When a cooperative search counts as faster than the best extrinsic one."""

import xarray as xr

from selfreset.analysis.confidence import AGREEMENT_ERRORS
from selfreset.analysis.passage import WINDOW
from selfreset.claims.lookup import number
from selfreset.claims.verdict import Verdict, exceeds, provided

FIT_RULE = (
    "The optimum comes from a curve fitted to the mean times that exceed the shortest by at most "
    f"{WINDOW - 1:.0%}."
)
BRACKETED = "enough cooperative searches, at densities on both sides of the optimum"


def beats_extrinsic(curve: xr.Dataset, extrinsic_time: float) -> Verdict:
    """A longer cap can only lengthen a mean, so a loss stands even where the cap matters."""
    least, error = number(curve, "least_time"), number(curve, "least_time_error")
    shift = abs(number(curve, "least_time_wide") - least)
    verdict = exceeds(extrinsic_time, least, AGREEMENT_ERRORS * error + shift, errors=1)
    return provided(verdict is Verdict.DIFFERS or not curve["least_depends_on_cap"], verdict)
