"""The verdicts on the phase diagram follow the data."""

import numpy as np
import pytest
import xarray as xr

from selfreset.analysis.late_growth import late_growth
from selfreset.figures.ext1 import claims as phase_diagram
from selfreset.figures.fig2 import transition_claims as transition_claims


def growing_where(condition):
    return lambda time, rho, alpha=np.inf: time ** xr.where(condition(alpha), 1, 0)


@pytest.mark.parametrize(("boundary", "left"), [(1.8, "reproduced"), (0.5, "differs")])
def test_the_phase_diagram_skips_runs_that_cannot_settle(variance_study, by_id, boundary, left):
    law, sweep = growing_where(lambda alpha: alpha > boundary), {"alpha": [1, 1.9, 3], "rho": [2]}
    claims = phase_diagram.judge(late_growth(variance_study(law, sweep, end=6000)))
    assert list(by_id(claims).values()) == [left, left, "reproduced"]
