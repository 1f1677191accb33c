import gzip
import zipfile

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import selfreset as sr
from selfreset.models.trips import reading

HEADERS = [
    "STARTLAT,STARTLON ,ENDLAT  ,ENDLON   ",
    "start_lat,start_lng,end_lat,end_lng",
    "STARTSTATIONLATITUDE,STARTSTATIONLONGITUDE,ENDSTATIONLATITUDE,ENDSTATIONLONGITUDE",
    "StartLatitude,StartLongitude,EndLatitude,EndLongitude",
    "from_lat,from_long,to_lat,to_long",
    "lat_start,lon_start,lat_end,lon_end",
]


def saved(path, data, packing):
    if packing == "zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            archive.writestr("trips.csv", data)
            archive.writestr("__MACOSX/._trips.csv", b"\0\5")
    else:
        path.write_bytes(gzip.compress(data) if packing == "gzip" else data)
    return path


@settings(max_examples=60)
@given(
    header=st.sampled_from(HEADERS),
    order=st.permutations(range(6)),
    separator=st.sampled_from(",;\t|"),
    decimal=st.sampled_from(".,"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    title=st.sampled_from(["", "Fahrten im März\n\n"]),
    end=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    packing=st.sampled_from(["", "zip", "gzip"]),
)
def test_a_file_gives_the_same_trips_however_it_was_saved(
    town, tmp_path_factory, header, order, separator, decimal, encoding, title, end, packing
):
    table = town.set_axis([*header.split(","), "rider", "station"], axis=1).iloc[::-1, order]
    text = title + table.to_csv(index=False, sep=separator, decimal=decimal)
    path = tmp_path_factory.mktemp("trips") / "trips.csv"
    trips = sr.load_trips(saved(path, text.replace("\n", end).encode(encoding), packing))
    assert (trips.n_trips, trips.n_places, trips.notices) == (123, 4, [])
    assert trips.checksum == sr.load_trips(town).checksum


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ([np.nan, 11.5, 48.1, 11.5], "blank"),
        ([48.1, 11.5, 0, 0], "zero"),
        ([48.1, 11.5, 5_300_000, 11.5], "degrees"),
        ([48.1, 11.5, 52.5, 13.4], "from the centre"),
        ([48.1, 11.5, 48.12, 11.55], "cannot be both left and reached"),
    ],
)
def test_what_is_left_out_is_counted(town, row, cause):
    extra = pd.DataFrame([row] * 3, columns=town.columns[:4])
    trips = sr.load_trips(pd.concat([town, extra]))
    (notice,) = trips.notices
    assert trips.n_trips == 123 and cause in notice and notice.endswith(": 3.")


@pytest.mark.parametrize(("metres", "places"), [(3, 4), (11, 8)])
def test_ends_within_five_metres_are_one_station(town, metres, places):
    moved = town.assign(start_lat=town["start_lat"] + metres / 111_195)
    moved_back = town.assign(end_lat=town["end_lat"] + metres / 111_195)
    assert sr.load_trips(pd.concat([town, moved, moved_back])).n_places == places


def test_a_fleet_without_stations_needs_a_cell(town):
    scatter = np.random.default_rng(1).uniform(0, 0.02, (2000, 4))
    table = pd.DataFrame(scatter + [48, 11] * 2, columns=town.columns[:4])
    with pytest.raises(sr.InputError, match=r"no stations.*give cell"):
        sr.load_trips(table)
    in_cells = sr.load_trips(table, cell=500)  # the area is 2.2 by 1.5 km
    assert in_cells.n_trips > 1950 and 12 <= in_cells.n_places <= 24


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda t: t.drop(columns="end_lat"), "no column for end_lat.*name it with columns"),
        (lambda t: t.assign(from_lat=1), "'start_lat' and 'from_lat'.*name it with columns"),
        (lambda t: t[:5], "too few trips: 5.*longer period"),
    ],
)
def test_a_refusal_names_the_file_the_cause_and_the_way_out(town, tmp_path, change, message):
    change(town).to_csv(tmp_path / "may.csv", index=False)
    with pytest.raises(sr.InputError, match=f"may.csv: .*{message}") as refusal:
        sr.load_trips(tmp_path / "may.csv")
    assert "\n" not in str(refusal.value)


def test_columns_settles_a_doubt(town):
    trips = sr.load_trips(town.assign(from_lat=1), columns={"start_lat": "start_lat"})
    assert trips.checksum == sr.load_trips(town).checksum


@pytest.mark.parametrize("packing", ["", "zip", "gzip"])
def test_the_unpacked_size_is_limited(town, tmp_path, monkeypatch, packing):
    monkeypatch.setattr(reading, "LARGEST_GIB", 2**-18)
    with pytest.raises(sr.InputError, match="too large"):
        sr.load_trips(saved(tmp_path / "trips", town.to_csv().encode(), packing))


@pytest.mark.parametrize("packing", ["zip", "gzip"])
def test_half_an_archive_is_refused(town, tmp_path, packing):
    path = saved(tmp_path / "trips", town.to_csv().encode(), packing)
    path.write_bytes(path.read_bytes()[:200])
    with pytest.raises(sr.InputError, match="truncated"):
        sr.load_trips(path)
