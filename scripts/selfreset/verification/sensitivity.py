"""The smallest error in each rate, exponent and probability that a run's checks would catch."""

import math
from collections.abc import Sequence

import pandas as pd
from scipy import stats

from selfreset.verification.check import Check
from selfreset.verification.table import Row, failing_p_value

POWER = 0.9


def sensitivity_table(rows: Sequence[Row]) -> pd.DataFrame:
    """For each quantity, the one check that is most sensitive to it. The others only add power."""
    threshold = failing_p_value(len(rows))
    table = pd.DataFrame(
        [
            (quantity, _caught_shift(check, threshold) / abs(slope), study, job, check.identity)
            for study, job, check in rows
            for quantity, slope in check.slopes.items()
            if slope
        ],
        columns=["quantity", "smallest_error", "study", "job", "identity"],
    )
    table = table.sort_values(["quantity", "smallest_error"]).drop_duplicates("quantity")
    table.attrs["note"] = (
        f"If the engine had a quantity wrong by the share smallest_error, the named check would "
        f"fail in {POWER:.0%} of runs like this one. The share follows from that check's standard "
        "error, to first order, so one above 0.1 is only a rough guide."
    )
    return table.reset_index(drop=True)


def _caught_shift(check: Check, threshold: float) -> float:
    """The shift of the measured value at which the check fails with the probability `POWER`."""
    critical = stats.t.isf(threshold / 2, check.degrees)
    # Student's statistic scatters more than a Gaussian one, since its divisor scatters too.
    scatter = math.sqrt(1 + critical**2 / (2 * check.degrees))
    return float((critical + stats.norm.ppf(POWER) * scatter) * check.error + check.allowance)
