"""The verdicts on a ring, for coherences that follow the exact threshold and for rivals."""

import numpy as np
import pytest
import xarray as xr

from selfreset.extensions.ring import analysis
from selfreset.theory.ring_mean_field import stationary_coherence, threshold_density

RING = {"space": "ring", "length": 6}
EVEN, GAPPED = np.linspace(-2.94, 2.94, 50), np.linspace(-2.75, 2.75, 50)


@pytest.fixture
def judged(variance_study, verdicts, monkeypatch):
    monkeypatch.setattr(analysis, "_CURVE_POINTS", 2)

    def judge(acting, even=EVEN, gapped=GAPPED):
        """The kernel of exponent α acts like that of ``acting(α)``."""

        def late(time, alpha, rho):
            return xr.apply_ufunc(stationary_coherence, rho, acting(alpha), 6, vectorize=True)

        def early(time, alpha, rho):
            threshold = xr.apply_ufunc(threshold_density, acting(alpha), 6, vectorize=True)
            return 0.07 * np.exp((2 * np.pi / 6) ** 2 * (rho / threshold - 1) * time)

        def study(law, rho, end, start):
            made = variance_study(law, {"alpha": [0, 1], "rho": rho}, end, start=start, **RING)
            return made.rename(variance="coherence").assign_attrs(RING, n=200_000)

        return verdicts(
            ring_late_coherence=study(late, [4, 14], 64, even),
            ring_early_growth=study(early, [7, 9, 11, 13], 2, gapped),
        )

    return judge


def test_the_exact_threshold_is_reproduced(judged):
    assert judged(lambda alpha: alpha) == ["reproduced"] * 3


def test_a_kernel_that_acts_the_other_way_round_fails(judged):
    assert judged(lambda alpha: 1 - alpha) == ["differs"] * 3


def test_a_start_in_one_cloud_says_nothing_about_the_uniform_state(judged):
    assert judged(lambda alpha: alpha, even=None, gapped=None) == ["inconclusive"] * 3
