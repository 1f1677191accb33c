import math

import numpy as np

from selfreset.verification.check import Check, check_mean, check_share
from selfreset.verification.table import verification_table


def test_checks_raise_false_alarms_at_their_stated_rate():
    rng, trials, level = np.random.default_rng(1), 2000, 0.05
    for shift, expected in (0, level), (10, 1):
        samples = rng.normal(shift, size=(trials, 5))
        alarms = np.mean([check_mean("", row, 0).p_value < level for row in samples])
        assert abs(alarms - expected) < 4 * math.sqrt(level * (1 - level) / trials)
    assert (
        check_share("", 500, 1000, 0.5).p_value
        > 0.9
        > 1e-9
        > check_share("", 400, 1000, 0.5).p_value
    )


def test_the_false_alarm_rate_is_shared_among_all_checks():
    def passes(p_value, others):
        rows = [("s", "j", Check("", 0, 1, 0, p)) for p in [p_value] + [0.5] * others]
        return bool(verification_table(rows)["passed"].all())

    assert not passes(1e-4, others=0)
    assert passes(1e-4, others=99)
    assert not passes(1e-6, others=99)
    assert not passes(math.nan, others=99)
