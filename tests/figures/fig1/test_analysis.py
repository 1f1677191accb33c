"""The paths and resets that Fig. 1b draws."""

import numpy as np
import pytest


def test_each_drawn_reset_lands_halfway_to_the_partner(run_study, analyse):
    study = run_study("particles", {}, 2, n=6, rho=8, times=[0, 1, 2], trajectories=True)
    paths = analyse("trajectories", study)
    position, partner = paths["path_position"].values, paths["partner"].values
    particle, vertex = np.nonzero(np.isfinite(partner))
    assert particle.size == 2 * study["reset_time"][0].count() > 0
    midpoint = (position[particle, vertex - 1] + partner[particle, vertex]) / 2
    assert position[particle, vertex] == pytest.approx(midpoint)
    assert not (paths["path_time"].diff("vertex") < 0).any()
