import gzip
import io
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


def zipped(**files):
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return file.getvalue()


@pytest.fixture
def load(tmp_path):
    def load(data, **options):
        (tmp_path / "may.csv").write_bytes(data.encode() if isinstance(data, str) else data)
        return sr.load_trips(tmp_path / "may.csv", **options)

    return load


@pytest.fixture(scope="module")
def docked(timed):
    """With each station's id and name."""
    table = timed.copy()
    for end in ("start", "end"):
        table[f"{end}_station_id"] = ids = table.groupby(f"{end}_lng").ngroup() + 7
        table[f"{end}_station_name"] = "Süd " + ids.astype(str)
    return table


@settings(max_examples=40)
@given(
    header=st.sampled_from(HEADERS),
    order=st.permutations(range(6)),
    separator=st.sampled_from(",;\t|"),
    decimal=st.sampled_from(".,"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    title=st.sampled_from(["", "Fahrten im März\n\n"]),
    end=st.sampled_from(["\n", "\r\n", "\r", "\n\n"]),
    pack=st.sampled_from([bytes, gzip.compress, lambda data: zipped(year=zipped(may=data))]),
)
def test_a_file_gives_the_same_trips_however_it_was_saved(
    town, tmp_path_factory, header, order, separator, decimal, encoding, title, end, pack
):
    table = town.set_axis([*header.split(","), "rider", "station"], axis=1).iloc[::-1, order]
    text = title + table.to_csv(index=False, sep=separator, decimal=decimal)
    path = tmp_path_factory.mktemp("trips") / "trips.csv"
    path.write_bytes(pack(text.replace("\n", end).encode(encoding)))
    trips = sr.load_trips(path)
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


@pytest.mark.parametrize("chained", [False, True])
def test_a_fleet_without_stations_needs_a_cell(town, chained):
    scatter = np.random.default_rng(1).uniform(0, 0.02, (2000, 4))
    if chained:  # each ride starts where the one before it ended
        scatter[:, :2] = np.roll(scatter[:, 2:], 1, axis=0)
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


def test_the_size_is_limited(town, load, monkeypatch):
    monkeypatch.setattr(reading, "LARGEST_GIB", 2**-18)
    with pytest.raises(sr.InputError, match="too large"):
        load(town.to_csv())


@pytest.mark.parametrize(
    "text",
    [
        lambda t: t.to_csv(index=False).replace("\n", ",\n", 1),
        lambda t: t.to_csv(index_label=False),  # as R writes it
        lambda t: t.to_csv(index_label="PK_ID"),
        lambda t: t[:60].to_csv() + t.iloc[60:, ::-1].to_csv(sep=";", decimal=","),
        lambda t: t.iloc[:, ::-1].to_csv(sep="\t").replace("Müller", '"Müller', 2),
        lambda t: t.assign(station="two\nlines").to_csv(),
    ],
)
def test_odd_layouts_lose_no_trip(town, load, text):
    trips = load(text(town))
    assert (trips.checksum, trips.notices) == (sr.load_trips(town).checksum, [])


def test_every_line_is_a_trip_a_header_empty_or_counted(town, load):
    head, *rows = town.to_csv(index=False).splitlines()
    others = ["# checked", "", ",,,", "total,123", rows[0] + ",1,2", head]
    trips = load("\n".join([rows[0], head, *rows[:9], *others, *rows[9:]]))
    counts = [int(notice.split()[-1].rstrip(".")) for notice in trips.notices]
    assert (trips.n_trips, counts) == (123, [1, 1, 2])


@pytest.mark.parametrize(
    "point", ["{{'type': 'Point', 'coordinates': [{1}, {0}]}}", "POINT ({1} {0})", "({0}, {1})"]
)
def test_a_point_may_lie_in_one_column(town, load, point):
    ends = {"geolocation_unlock": town.values[:, :2], "B": town.values[:, 2:4]}
    table = pd.DataFrame({name: [point.format(*row) for row in ends[name]] for name in ends})
    trips = load(table.to_csv(sep=";"), columns={"end_point": "B"})
    assert trips.checksum == sr.load_trips(town).checksum


def test_ids_gather_the_scattered_ends_of_a_station(docked):
    table = docked.copy()
    table.loc[::3, "start_lat"] += np.random.default_rng(1).normal(0, 4e-4, 41)  # 44 m
    table.loc[[1, 2], ["end_station_id", "end_station_name"]] = None
    table.loc[2, "end_lat"] += 0.003
    trips = sr.load_trips(table)
    assert trips.names == ["Süd 7", "Süd 8", "Süd 9", "Süd 10"] and trips.n_trips == 122
    assert trips.notices == ["Trips that start or end at no station are left out: 1."]


def test_a_table_of_stations_places_trips_that_hold_only_ids(docked, load, tmp_path):
    rides = docked.drop(columns=docked.columns[:4]).to_csv()
    names = {"end_station_id": "ID", "end_lat": "latitude", "end_lng": "longitude"}
    stations = docked[list(names)].drop_duplicates().rename(columns=names)
    stations.to_csv(tmp_path / "stations.csv", index=False)
    for trips in (
        load(zipped(rides=rides, stations=stations.to_csv(index=False))),
        load(rides, stations=tmp_path / "stations.csv"),
        load(rides, stations=stations),
    ):
        assert (trips.timed_checksum, trips.notices) == (sr.load_trips(docked).timed_checksum, [])
    assert load(rides, stations=stations[1:]).notices[0].endswith("stations lacks: 1.")
    with pytest.raises(sr.InputError, match="as stations"):
        load(rides)


def test_repeated_trips_are_noticed(timed, load):
    trips = load(zipped(a=timed.to_csv(quoting=1), b=timed.to_csv(), notes="Read me"))
    assert trips.n_trips == 123 and "notes" in trips.notices[0]
    assert trips.notices[1] == "Trips that repeat those of another file are left out: 123."
    assert sr.load_trips(pd.concat([timed, timed[:5]])).notices[0].endswith("are kept: 5.")
    together = pd.concat([timed, timed[:5]]).assign(ride_id=range(128))
    assert not sr.load_trips(together).notices


SPELLINGS = {
    "day first": lambda t: t.dt.strftime("%d.%m.%Y %H:%M"),
    "month first": lambda t: t.dt.strftime("%m/%d/%y %I:%M:%S %p"),
    "month's name": lambda t: t.dt.strftime("%a %d %b %Y, %H:%M UTC"),
    "zones": lambda t: [m.tz_localize("UTC").tz_convert(f"+0{k % 3}:30") for k, m in enumerate(t)],
    "zone, day first": lambda t: (t - pd.Timedelta("3.5h")).dt.strftime("%d/%m/%Y %H:%M -0330"),
    "spreadsheet": lambda t: (t - pd.Timestamp("1899-12-30")) / pd.Timedelta("1D"),
    "ms since 1970": lambda t: (t - pd.Timestamp(0)) // pd.Timedelta("1ms"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_times_give_the_same_replay_however_they_are_written(timed, load, spelling):
    table = timed.assign(
        **{at: SPELLINGS[spelling](timed[at]) for at in ("started_at", "ended_at")}
    )
    trips = load(table.to_csv(sep=";"))
    assert (trips.timed_checksum, trips.notices) == (sr.load_trips(timed).timed_checksum, [])


@pytest.mark.parametrize(
    ("name", "unit"),
    [("Duration (sec.)", "1s"), ("trip_minutes", "1min"), ("duration", "1s"), ("duration", None)],
)
def test_a_date_a_time_of_day_and_a_duration_will_do(timed, town, load, name, unit):
    start, span = timed["started_at"], timed["ended_at"] - timed["started_at"]
    table = town.assign(StartDate=start.dt.date, StartTime=start.dt.time)
    table[name] = span / pd.Timedelta(unit) if unit else span
    assert load(table.to_csv()).timed_checksum == sr.load_trips(timed).timed_checksum


def test_trips_whose_times_are_in_doubt_load_and_say_why_they_have_no_replay(timed, town):
    early = timed[timed["ended_at"].dt.day < 13].query("started_at.dt.day < 13")
    vague = early.assign(**{k: early[k].dt.strftime("%d/%m/%Y %H:%M") for k in early.columns[-2:]})
    settled = sr.load_trips(vague, date_order="day-first")
    assert settled.timed_checksum == sr.load_trips(early).timed_checksum
    for table, cause in (
        (vague, "ambiguous.*date_order"),
        (timed.assign(started_at="soon"), "no date with a time"),
        (town, "start_time=NAME"),
    ):
        with pytest.raises(sr.InputError, match=cause):
            sr.serve_trips(trips=sr.load_trips(table), order="recorded")
