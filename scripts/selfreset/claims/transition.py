"""What counts as a transition at α = 2, and as the paper's critical density."""

import xarray as xr

from selfreset.analysis.growth import BOUNDED_WITHIN
from selfreset.claims.fitted import BEYOND_ALL_ERRORS, Fitted
from selfreset.claims.verdict import Verdict, all_of, provided
from selfreset.theory.transition import critical_density, finite_variance_density

SPREADING_ABOVE = 0.05
MARGIN = 0.1  # the paper calls its critical density an estimate
SETTLED = 0.05
BEYOND = 1.5  # this factor away from an exact threshold, a finite run's rounding is over
PHASES_REVISION = (
    "The earlier criterion asked only that the order parameter vanish in the densest cloud, which "
    "a slowly growing variance passes too. It gave reproduced."
)
PHASES_RULE = (
    f"Reproduced if the order parameter is above {SPREADING_ABOVE} at the lowest density, and the "
    f"variance's growth exponent $γ$ is within {BOUNDED_WITHIN} of 0 at the highest, "
    f"{BEYOND_ALL_ERRORS}. The densities must reach a factor of {BEYOND} beyond both exact "
    "thresholds: that at which the order parameter vanishes, and that at which the variance "
    "becomes finite."
)


def changes_phase(result: xr.Dataset, **where: int) -> Verdict:
    """Does the variance grow linearly at the lowest density, and stay bounded at the highest?

    A vanishing order parameter is not enough: the variance can still grow, more slowly than t.
    """
    lowest, highest = result["rho"].values[[0, -1]]
    sparse = Fitted.of(result, "order", rho=lowest, **where)
    dense = Fitted.of(result, "exponent", rho=highest, **where)
    dim = where.get("dim", 1)
    spanned = lowest * BEYOND <= critical_density(dim)
    spanned &= highest >= finite_variance_density(dim) * BEYOND
    verdict = all_of(sparse.above(SPREADING_ABOVE), dense.near(0, BOUNDED_WITHIN))
    return provided(spanned and dense.drift < BOUNDED_WITHIN, verdict)
