"""The notice for a city that is too small to show the effect of resetting."""

import pytest

from selfreset.models.vehicles.parameters import VehicleParameters
from selfreset.streets.size import PAPERS_FLEET, held_share, size_notice
from selfreset.streets.stand_in import stand_in_city
from selfreset.theory.street_walk import filled_variance, free_walk, with_extrinsic_resets

TOWN = stand_in_city(junctions=150)


@pytest.mark.parametrize("reset", [0.05, 0.2])
def test_the_share_is_that_of_the_renewal_theory(reset):
    fleet = {"steps": 3, "rides": 20, "reset_probability": reset, "start": (0.002, 0.003)}
    held = with_extrinsic_resets(free_walk(TOWN, VehicleParameters(**fleet)), reset)
    assert held_share(TOWN, fleet) == pytest.approx(held.variance[-1] / filled_variance(TOWN))


def test_a_town_gets_the_notice_and_a_city_does_not():
    assert "too small" in size_notice(TOWN, PAPERS_FLEET)
    assert not size_notice(stand_in_city(junctions=3000), PAPERS_FLEET)


@pytest.mark.parametrize(
    "change", [{"steps": 1}, {"reset_probability": 0.8}, {"reset_probability": 0}]
)
def test_the_remedies_lift_it_and_no_resets_give_none(change):
    assert not size_notice(TOWN, PAPERS_FLEET | change)
