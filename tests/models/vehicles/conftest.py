import pytest

from selfreset.streets.districts.quarter import with_disc
from selfreset.streets.stand_in import stand_in_city


@pytest.fixture(scope="session")
def town():
    """Small, with one-way streets and a quarter."""
    return with_disc(stand_in_city(junctions=400), start=200)
