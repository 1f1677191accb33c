"""When a fitted tail counts as settled, and as having a claimed form and steepness."""

from selfreset.claims.fitted import Fitted
from selfreset.claims.verdict import Verdict, all_of, provided, trend_and_number

MARGIN = 0.05  # within which a coefficient counts as the paper's, or as the mean field's
SETTLED = 0.02
ALGEBRAIC_FROM = 100  # until this time the algebraic tail is still filling, and looks too steep
TREND_AND_NUMBER = "The verdict is reproduced if both hold, and qualitative if only the first does."


def nearest_form(shape: Fitted, claimed: float, steeper: float, flatter: float) -> Verdict:
    """Is the best-fitting shape nearer to the claimed one than to either rival?"""
    return all_of(shape.above((claimed + steeper) / 2), shape.below((claimed + flatter) / 2))


def both(trend: Verdict, value: Verdict) -> Verdict:
    """While the trend is in doubt, a missed number could be `QUALITATIVE` or `DIFFERS`."""
    return provided(trend is not Verdict.INCONCLUSIVE, trend_and_number(trend, value))
