import re
import subprocess
import sys
from itertools import pairwise

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import selfreset as sr
from selfreset.models.trips import engine, page
from selfreset.models.trips.columns import ROLES
from selfreset.verification.table import check_study, verification_table

pytestmark = pytest.mark.filterwarnings("ignore:the fleet has not settled|.* has no effect")
SMALL = {"vehicles": 3, "requests": 20_000, "reset_probability": 0.3, "replicas": 100, "seed": 1}


@pytest.fixture(scope="module")
def trips(timed):
    return sr.load_trips(timed)


def passed(job):
    return verification_table(check_study("", job))["passed"].tolist()


@pytest.mark.parametrize("scheme", ["free", "extrinsic", "cooperative", "rebalance"])
def test_a_small_fleet_meets_its_exact_limit_and_a_faulty_one_does_not(trips, scheme, monkeypatch):
    right = passed(sr.serve_trips(trips=trips, scheme=scheme, **SMALL))
    assert right == [True] * (1 if scheme == "free" else 2)
    scale, given = engine.skip_scale, SMALL | {"trips": trips, "scheme": scheme}
    monkeypatch.setattr(engine, "skip_scale", lambda chance: scale(1.02 * chance))
    wrong = sr.serve_trips(**given)
    if scheme == "free":  # one vehicle too many
        wrong = sr.serve_trips(**given | {"vehicles": 4}).assign_attrs(wrong.attrs)
    assert not all(passed(wrong))


@pytest.mark.parametrize("scheme", ["extrinsic", "cooperative", "rebalance"])
def test_a_replay_meets_its_exact_mean_and_a_faulty_one_does_not(trips, scheme, monkeypatch):
    given = SMALL | {"trips": trips, "scheme": scheme, "order": "recorded", "replicas": 2000}
    assert passed(sr.serve_trips(**given)) == [True, True]
    scale = engine.skip_scale
    monkeypatch.setattr(engine, "skip_scale", lambda chance: scale(1.1 * chance))
    assert not all(passed(sr.serve_trips(**given)))


def test_a_vehicle_is_away_until_its_end_time_and_ties_keep_the_files_order():
    a, b = (48.1, 11.5), (48.1, 11.6)
    # Wherever the one vehicle starts, it is at a by minute 10.
    rides = [(b, a, 30, 40), (b, a, 0, 10), (a, b, 10, 20), (b, a, 19, 20), (b, a, 20, 20)]
    rides += [(a, b, 20, 30), (a, a, 20, 25), (a, b, 50, 60), (b, b, 60, 70), (a, b, 70, 80)]
    rows = [(*start, *end, 1.7e9 + 60 * at, 1.7e9 + 60 * until) for start, end, at, until in rides]
    trips = sr.load_trips(pd.DataFrame(rows, columns=[*ROLES, "start_time", "end_time"]))
    result = sr.serve_trips(trips=trips, order="recorded", vehicles=1, scheme="free", replicas=9)
    assert (result["served"].dropna("window")[:, 1:] == [1, 0, 1, 1, 0, 1, 1, 1, 0]).all()
    assert np.allclose(result["early_lost"].sum("place") + result["early_served"], 1)


def test_both_orders_in_one_run_are_each_as_alone(trips, town):
    runs = {
        o: sr.serve_trips(trips=trips, order=o, **SMALL) for o in ("random", "recorded", "both")
    }
    assert runs["both"]["served"].equals(runs["random"]["served"])
    assert runs["both"]["replayed_served"].equals(runs["recorded"]["early_served"])
    untimed = sr.serve_trips(trips=sr.load_trips(town), order="both", **SMALL)
    assert untimed["replayed_served"].isnull().all() and untimed["served"].notnull().all()


def test_a_label_claims_no_more_requests_than_were_run(trips):
    label = sr.serve_trips(trips=trips, requests=100)["early_served"].attrs["long_name"]
    assert label.endswith("over the whole run")


@pytest.mark.parametrize(
    "given",
    [
        {"requests": 500, "order": "recorded"},
        {"depot": (0, 0)},
        {"reset_probability": 0.5, "scheme": "free"},
        {"date_order": "day-first"},
    ],
)
def test_a_keyword_without_effect_is_warned_of(given):
    with pytest.warns(UserWarning, match=f"{next(iter(given))} has no effect"):
        sr.serve_trips(**given)


def test_theory_gives_the_late_limit_and_none_for_pairs(trips):
    lone = sr.serve_trips(trips=trips, **SMALL | {"scheme": "free", "vehicles": 1})
    counts = np.zeros((4, 4))
    np.add.at(counts, tuple(trips.ends.T), 1)
    rates = (counts - np.diag(counts.sum(axis=1))).T  # of a single vehicle's Markov chain
    where = np.linalg.lstsq(np.vstack([rates, np.ones(4)]), np.eye(5)[4])[0]
    with pytest.warns(UserWarning, match="served"):
        assert sr.predict(sr.serve_trips(trips=trips, **SMALL))["late_served"].isnull()
    assert sr.predict(lone)["late_served"] == pytest.approx(where @ counts.sum(1) / counts.sum())


def test_a_fleet_says_if_it_has_not_settled():
    with pytest.warns(UserWarning, match="has not settled"):
        drifting = sr.serve_trips(vehicles=5000, requests=100_000, scheme="free", seed=1)
    assert not drifting["settled"] and sr.serve_trips(vehicles=20, replicas=4, seed=1)["settled"]


def test_replicas_do_not_depend_on_the_threads_or_on_each_other(trips):
    whole = sr.serve_trips(trips=trips, **SMALL | {"replicas": 4}, threads=2)
    later = sr.serve_trips(trips=trips, **SMALL | {"replicas": 2}, first_replica=2, threads=1)
    assert later["served"].equals(whole["served"][2:])
    assert sr.serve_trips(trips=trips, first_replica=10**9)["replica"] == 10**9


def test_a_result_holds_no_identifier_and_is_repeated_only_from_its_own_trips(town, tmp_path):
    town.to_csv(path := tmp_path / "trips.csv")
    sr.serve_trips(trips=path, **SMALL).to_netcdf(tmp_path / "fleet.nc")
    assert b"4711" not in (tmp_path / "fleet.nc").read_bytes()
    stored = xr.load_dataset(tmp_path / "fleet.nc")
    assert sr.rerun(stored).equals(stored)
    town[1:].to_csv(path)
    with pytest.raises(sr.InputError, match="not the trips"):
        sr.rerun(stored)


def test_one_command_prints_the_answer_and_opens_its_page_with_it(timed, tmp_path):
    timed.assign(start_station_name="<i>$x").to_csv(tmp_path / "<b>may.csv")
    command = [sys.executable, "-m", "selfreset", "trips", "<b>may.csv", "--page", "answer.html"]
    said = subprocess.check_output(command, cwd=tmp_path, text=True).splitlines()
    html = re.sub(r'"data:[^"]*"', "", (tmp_path / "answer.html").read_text())
    assert said[0].startswith("In a replay") and f'"answer">{said[0]}<' in html
    assert "our guess" in said[2] and "our guess" in html
    assert "&lt;b&gt;may.csv" in html and "&lt;i&gt;$x" in html
    assert not re.search(r"<b>may|<i>|4711|\bnan\b", html)


def test_the_answer_calls_noise_no_difference_and_says_if_there_is_no_replay(town):
    trips = sr.load_trips(town)
    run = sr.serve_trips(trips=trips, vehicles=8, reset_probability=1e-6, seed=1)
    said = page.answer(run)
    assert said.count("makes no difference") == 3 and "no start times" in said
    assert "guess" not in said


@pytest.mark.parametrize(("chance", "verdict"), [(1e-6, "order agree"), (0.3, "order disagree")])
def test_the_answer_says_whether_the_orders_agree(chance, verdict):
    # Riders go round in turn, which a depot can only disturb. At random, it evens out their queues.
    stops = [(48.1, 11.5 + 0.01 * k) for k in (0, 1, 0, 2, 0, 3)] * 50
    rows = [(*a, *b, 1.7e9 + k) for k, (a, b) in enumerate(pairwise(stops))]
    trips = sr.load_trips(pd.DataFrame(rows, columns=[*ROLES, "start_time"]))
    run = sr.serve_trips(trips=trips, vehicles=3, reset_probability=chance, seed=1)
    assert verdict in page.answer(run)


@pytest.mark.parametrize(
    ("name", "size", "limits", "in_pairs"),
    [
        ("los-angeles.csv.zip", (131_093, 64), (0.4629, 0.4767, 0.2774), 0.571),
        ("oslo-2024-01.csv.gz", (8379, 234), (0.2757, 0.2824, 0.2462), 0.290),
    ],
)
def test_real_cities_agree_with_an_independent_program(real_trips, name, size, limits, in_pairs):
    trips = sr.load_trips(real_trips / name)
    assert (trips.n_trips, trips.n_places) == size
    for chance, limit in zip([0, 0.01, 0.1], limits, strict=True):
        theory = sr.predict(
            model="trips", trips=trips, scheme="extrinsic", reset_probability=chance
        )
        assert theory["late_served"] == pytest.approx(limit, abs=5e-5)
    run = sr.serve_trips(trips=trips, reset_probability=0.01, requests=4e6, replicas=16, seed=1)
    error = np.hypot(run["late_served"].std(ddof=1) / 4, 0.001)  # theirs is ± 0.001
    assert abs(run["late_served"].mean() - in_pairs) < 4 * error < in_pairs - limits[1]


@pytest.mark.parametrize(
    ("name", "theirs"),
    [
        ("los-angeles.csv.zip", (52.3, 52.7, 54.0, 54.7, 56.6, 67.2)),
        ("oslo-2024-01.csv.gz", (70.5, 70.0, 66.3, 50.2, 71.2, 76.0)),
    ],
)
def test_replayed_cities_agree_with_an_independent_program(real_trips, name, theirs):
    given = {"trips": real_trips / name, "order": "recorded", "replicas": 36, "seed": 1}
    schemes = ["free", "extrinsic", *["cooperative"] * 2, *["rebalance"] * 2]
    for scheme, chance, value in zip(schemes, [0, 0.01, *[0.01, 0.1] * 2], theirs, strict=True):
        ours = (
            100 * sr.serve_trips(scheme=scheme, reset_probability=chance, **given)["early_served"]
        )
        assert abs(ours.mean() - value) < 3 * np.hypot(ours.std() / 6, 0.2)  # theirs is ± 0.2
