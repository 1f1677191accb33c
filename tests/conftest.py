from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")

ROOT = Path(__file__).parent.parent


def _resource(name):
    folder = ROOT / "resources" / name
    if not folder.is_dir() or not any(folder.iterdir()):
        pytest.skip(f"needs real street files in resources/{name}")
    return folder


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def munich_dir():
    return _resource("munich")


@pytest.fixture(scope="session")
def other_cities_dir():
    return _resource("other-cities")
