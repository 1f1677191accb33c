"""Fig. 2c: the straight view of the tails, and the mean field at the run's own time."""

import numpy as np
import pytest
import xarray as xr

from selfreset.plotting.pages import render
from selfreset.theory import paper
from selfreset.theory.mean_field import evolve_profile


@pytest.fixture(scope="module")
def tails(tail_study, analyse):
    """Particles that follow the paper's tails exactly."""

    def law(distance, time, alpha):
        def one(value):
            shares = paper.cumulative_tail(np.maximum(distance, 1), 21, value)
            return distance.copy(data=0.2 * shares / shares[0])

        return xr.concat([one(value) for value in alpha.values], alpha)

    return analyse("tails", tail_study(law, {"alpha": [1.0, 2.0]}))


@pytest.mark.parametrize("alpha", [1, 2])
def test_the_papers_tail_is_straight_in_the_stretched_distance(tails, alpha):
    row = tails.sel(alpha=alpha).isel(distance=slice(None, None, 2))  # shells that do not overlap
    row = row.where((row["density"] > 1e-5) & row["density_paper"].notnull(), drop=True)
    weights = row["density"] / row["density_error"]

    def slope(x):
        fit, covariance = np.polyfit(x, np.log(row["density"]), 1, w=weights, cov=True)
        return fit[0], covariance[0, 0] ** 0.5

    measured, error = slope(row["stretched"])
    # A shell's mean density exceeds that at its middle by up to 3 %, which tilts the line a little.
    assert abs(measured + 21**0.5) < 4 * error + 0.03
    assert slope(row["distance"])[1] > 3 * error * abs(slope(row["distance"])[0] / measured)
    assert np.allclose(row["density_paper"], row["density"], rtol=0.2)


@pytest.mark.parametrize(("alpha", "distance", "filled"), [(1, 6, True), (2, 60, False)])
def test_the_mean_field_is_that_of_the_snapshots_times(tails, alpha, distance, filled):
    point = tails.sel(alpha=alpha).sel(distance=distance, method="nearest")
    profiles = evolve_profile(21, alpha, np.linspace(100, 400, 31))
    expected = np.mean([each.share_beyond(point["distance"]) for each in profiles]) / 2
    assert float(point["mean_field_now"]) == pytest.approx(expected, rel=0.05)
    assert (float(point["mean_field_now"] / point["mean_field"]) > 0.5) == filled


def test_the_two_views_lie_side_by_side(tails):
    ax = render("fig2c", {"tails": tails}, {}).axes[0]
    (straight,) = ax.child_axes
    assert ax.bbox.x1 < straight.bbox.x0
    assert (straight.get_xscale(), straight.get_yscale()) == ("linear", "log")
