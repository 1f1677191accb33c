import re
import subprocess
import sys

import numpy as np
import pytest
import xarray as xr

import selfreset as sr
from selfreset.models.trips import engine
from selfreset.verification.table import check_study, verification_table

pytestmark = pytest.mark.filterwarnings("ignore:the fleet has not settled")
SMALL = {"vehicles": 3, "requests": 20_000, "reset_probability": 0.3, "replicas": 100, "seed": 1}


@pytest.fixture(scope="module")
def trips(town):
    return sr.load_trips(town)


def passed(job):
    return verification_table(check_study("", job))["passed"].tolist()


@pytest.mark.parametrize("scheme", ["free", "extrinsic", "cooperative"])
def test_a_small_fleet_meets_its_exact_limit_and_a_faulty_one_does_not(trips, scheme, monkeypatch):
    right = passed(sr.serve_trips(trips=trips, scheme=scheme, **SMALL))
    assert right == [True] * (1 if scheme == "free" else 2)
    scale, given = engine.skip_scale, SMALL | {"trips": trips, "scheme": scheme}
    monkeypatch.setattr(engine, "skip_scale", lambda chance: scale(1.02 * chance))
    wrong = sr.serve_trips(**given)
    if scheme == "free":  # one vehicle too many
        wrong = sr.serve_trips(**given | {"vehicles": 4}).assign_attrs(wrong.attrs)
    assert not all(passed(wrong))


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


def test_a_result_holds_no_identifier_and_is_repeated_only_from_its_own_trips(town, tmp_path):
    town.to_csv(path := tmp_path / "trips.csv")
    sr.serve_trips(trips=path, **SMALL).to_netcdf(tmp_path / "fleet.nc")
    assert b"4711" not in (tmp_path / "fleet.nc").read_bytes()
    stored = xr.load_dataset(tmp_path / "fleet.nc")
    assert sr.rerun(stored).equals(stored)
    town[1:].to_csv(path)
    with pytest.raises(sr.InputError, match="not the trips"):
        sr.rerun(stored)


def test_one_command_writes_the_operators_page(town, tmp_path):
    town.to_csv(tmp_path / "<b>may.csv")
    command = ["-m", "selfreset", "trips", "<b>may.csv", "--vehicles", "4", "--page", "answer.html"]
    subprocess.run([sys.executable, *command], cwd=tmp_path, check=True)
    page = (tmp_path / "answer.html").read_text()
    assert "&lt;b&gt;may.csv" in page and "<b>may" not in page and "4711" not in page
    assert page.count("data:image/png") == 3 and not re.search(r"\bnan\b(?![+/])", page[-9000:])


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
