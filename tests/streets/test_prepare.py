import hashlib
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr

import selfreset as sr
from selfreset.models.vehicles.parameters import VehicleParameters
from selfreset.parameters.city import City
from selfreset.streets.download.record import file_checksum, write_record
from selfreset.streets.network import Streets
from selfreset.streets.prepare import is_munich, prepare_city
from selfreset.theory.street_walk import filled_variance, free_walk

STATION = (48.1402, 11.56)


def test_a_stand_in_says_so_until_the_real_file_exists(town, save, tmp_path):
    city = City(place="Munich, Germany", network=str(tmp_path / "file"), start=STATION)
    stand_in = prepare_city(city)
    assert (stand_in.stand_in, stand_in.is_munich) == (1, 0)
    assert "not Munich" in stand_in.notice and city.network in stand_in.notice
    assert "not Munich" in stand_in.network_label
    assert stand_in.sizes["junction"] == pytest.approx(14_000, rel=0.05)
    assert stand_in["in_quarter"].sum() == pytest.approx(310, rel=0.05)

    save(town)
    real = prepare_city(city.model_copy(update={"start": (50, 8)}))
    assert (real.stand_in, real.is_munich, real.notice, real.sizes["junction"]) == (0, 0, "", 18)


def test_the_network_survives_netcdf(town, save, districts, tmp_path):
    city = City(network=str(save(town)), districts=str(save(districts, "d")), quarter="sudwest")
    prepare_city(city).to_netcdf(tmp_path / "streets.nc")
    stored = xr.load_dataset(tmp_path / "streets.nc")
    assert (stored.quarter, stored.quarter_notice, stored.made_up_quarter) == ("Süd-West", "", 0)
    assert Streets.from_dataset(stored).checksum == stored.checksum


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({}, "names no quarter"),
        ({"quarter": "Wald"}, "names no districts file"),
        ({"quarter": "Wald", "districts": "absent.geojson"}, "absent.geojson is missing"),
    ],
)
def test_with_no_outline_the_quarter_is_made_up(town, save, given, cause):
    streets = prepare_city(City(network=str(save(town)), **given))
    assert cause in streets.quarter_notice and "made-up" in streets.quarter
    assert streets.made_up_quarter and streets["in_quarter"].any()


@pytest.mark.parametrize(
    ("start", "hint"),
    [((8.0, 50.0), r"look swapped; try \[50.0, 8.0\]"), ((51, 8), r"centre is \[50")],
)
def test_a_start_far_from_the_network(town, save, start, hint):
    with pytest.raises(sr.InputError, match=f"^start: .* km from the network; .*{hint}"):
        prepare_city(City(network=str(save(town)), start=start))


@pytest.mark.parametrize("start", ["48.14, 11.56", "(48.14 11.56)", np.array([48.14, 11.56])])
def test_spellings_of_a_start(start):
    assert City.checked({"network": "n", "start": start}).start == (48.14, 11.56)


@pytest.mark.parametrize("start", ["48,14 11,56", [48], [-122.2, 37.8], ["nan", 1]])
def test_a_start_that_is_no_location(start):
    with pytest.raises(sr.InputError, match=r"^start: must"):
        City.checked({"network": "n", "start": start})


def test_munich(munich_dir):
    files = {"network": "munich_drive.graphml.gz", "districts": "districts.geojson"}
    paths = {key: str(munich_dir / name) for key, name in files.items()}
    dataset = prepare_city(City(**paths, quarter="Au-Haidhausen", start=STATION))
    streets = Streets.from_dataset(dataset)
    assert dataset.is_munich
    district = np.where(np.hypot(*streets.position.T) < 4, streets.latitude, 0)
    assert not is_munich(replace(streets, latitude=district))
    if not dataset.network_sha256.startswith("89a8a55a7188"):
        pytest.skip("the values below belong to the network of July 2020")
    assert (streets.n_junctions, streets.n_streets) == (14_016, 20_729)
    assert (streets.strongly_connected.sum(), streets.in_quarter.sum()) == (13_943, 310)
    # A seed gives the same rides only as long as junctions and streets keep their order.
    order = hashlib.sha256(streets.osm_id.tobytes() + streets.ends.tobytes())
    assert order.hexdigest().startswith("ed31a79c27f5") and dataset.notice == ""
    assert sr.ride(streets=streets, start=STATION, rides=1).start_junction == 21486952
    exact = free_walk(streets, VehicleParameters(start=STATION, rides=400)).variance
    assert exact[[10, 100, 400]] == pytest.approx([0.8042, 9.827, 29.19], rel=5e-4)
    assert filled_variance(streets) == pytest.approx(41.0, abs=0.05)


@pytest.mark.parametrize(
    ("name", "size"),
    [
        ("piedmont.graphml", (346, 479)),
        ("West-Oakland.osm.bz2", (26, 31)),
        ("Helsinki.osm.pbf", (165, 228)),
    ],
)
def test_other_cities_load_and_run(other_cities_dir, name, size):
    streets = Streets.from_dataset(prepare_city(City(network=str(other_cities_dir / name))))
    assert (streets.n_junctions, streets.n_streets) == size
    for one_way in (False, True):
        fleet = sr.ride(streets=streets, preference=0.01, one_way=one_way, seed=1)
        assert 0 < fleet["variance"][0, -1] < 2 * filled_variance(streets)


def test_a_download_for_other_ways_is_pointed_out(town, save):
    path = save(town)
    write_record(path, file_checksum(path), {"ways": "drive"})
    assert "downloaded for ways: drive" in sr.load_streets(path, ways="walk").facts["notice"]
    assert "downloaded" not in sr.load_streets(path, ways="drive").facts["notice"]
