"""However a run is cut, by replicas or in time, its data are the same to the last bit."""

import errno
import itertools
import os
import signal
import zipfile

import numpy as np
import pytest
import xarray as xr

import selfreset as sr
from selfreset.models.fungi import engine as fungi
from selfreset.models.mutations import engine as mutations
from selfreset.models.particles import schedule
from selfreset.models.vehicles import engine as vehicles
from selfreset.pipeline.replicas import write_result
from selfreset.registry import models, parameters_of
from selfreset.runtime import checkpoint
from selfreset.runtime.checkpoint import Checkpoint
from selfreset.sources import users
from selfreset.storage.netcdf import read_dataset
from selfreset.streets.stand_in import stand_in_city

CLOUD = {"n": 40, "rho": 8, "alpha": 1.5, "times": [0, 0.5, 2, 2.1, 6], "tail_edges": [1, 2]}
COLOURED = {"noise": "coloured", "correlation_time": 0.3}
RING = {"space": "ring", "length": 3, "tail_edges": None}
GAMMA = {"waiting": "gamma", "waiting_shape": 2}
RUNNING = {"motion": "run-and-tumble", "speed": 1, "tumble_rate": 2, "return_speed": 1}
DISC = {"dim": 2, "target": 2, "target_radius": 0.25}
CASES = {
    "line": ("particles", CLOUD | {"snapshots": True, "histogram_edges": [-1, 0, 1]}),
    "coloured": ("particles", CLOUD | COLOURED),
    "extrinsic": ("particles", CLOUD | {"scheme": "extrinsic", "keep_positions": False}),
    "trajectories": ("particles", CLOUD | {"trajectories": True}),
    "ring": ("particles", CLOUD | RING | GAMMA | {"clock": "shared", "diffusion": [0, 2]}),
    "groups": ("particles", CLOUD | COLOURED | {"group": 3, "engine": "plain"}),
    "own clocks": ("particles", CLOUD | GAMMA | {"scheme": "extrinsic"}),
    "search": ("search", {"n": 20, "rho": 16, "target": 0.5}),
    "search in groups": ("search", {"n": 20, "rho": 16, "target": 0.5, "group": 3}),
    "travel": ("particles", RUNNING | {"n": 40, "times": CLOUD["times"], "rate": 3, "pause": 0.2}),
    "search for a disc": ("search", DISC | {"rate": 2, "searchers": 2}),
    "fungi": ("fungi", {"colonies": 51, "spore_size": 5, "anastomosis": 0.3, "generations": 3}),
    "vehicles": ("vehicles", {"vehicles": 9, "rides": 12, "trajectories": True}),
}
MUTATIONS = ("mutations", {"mutations": 60, "generations": 4})
TOWN = stand_in_city(junctions=200)


def runner(model, keywords):
    streets = {"streets": TOWN} if model == "vehicles" else {}
    return lambda **more: models()[model].run(**{"seed": 5} | keywords | streets | more)


def counted(model, count):
    repeat = parameters_of(model).repeat
    return {f"{repeat}s": count} if repeat else {}


@pytest.fixture
def short_bursts(monkeypatch):
    """Runs this small then have several pieces, and several bursts in a piece."""
    monkeypatch.setattr(schedule, "BURST_EVENTS", 100)
    monkeypatch.setattr(schedule, "SNAPSHOT_PARTICLES", 40)
    monkeypatch.setattr(schedule, "EVENTS_PER_PARTICLE_BETWEEN_RESTARTS", 5)
    monkeypatch.setattr(fungi, "_BURST", 16)
    monkeypatch.setattr(mutations, "_LIFE_CYCLES_PER_PIECE", 16)
    monkeypatch.setattr(vehicles, "_STEPS_PER_BURST", 300)


class Job:
    """The workflow's job for one case. ``simulated`` lists the replicas of each simulation."""

    def __init__(self, case, folder):
        self.model, self.keywords = CASES[case]
        self.folder, self.simulated = folder, []

    def __call__(self, name, repeats, series="one", threads=1):
        parameters = parameters_of(self.model).checked({"seed": 5, **self.keywords})

        def simulate(missing):
            self.simulated.append(missing)
            run = runner(self.model, self.keywords)
            return run(**parameters.repeat_keywords(missing), threads=threads)

        output, wanted = self.folder / name, parameters.with_repeats(repeats)
        write_result(simulate, wanted, output, 10, series=series, made_from="", fingerprint=str)
        return read_dataset(output)


@pytest.mark.parametrize("case", CASES)
def test_parts_and_raised_or_lowered_replicas_give_the_data_of_one_run(case, tmp_path):
    job = Job(case, tmp_path)
    # So many that the cuts fall inside pieces, and that there is more than one piece.
    count = {"search": 60_000, "line": 700, "coloured": 700}.get(case, 7)
    whole = job("whole.nc", range(count), threads=2)

    edges = [0, 1, 3, count - 2, count]
    for first, stop in itertools.pairwise(edges):
        job(f"split.parts/{first}-{stop - 1}.nc", range(first, stop))
    job.simulated.clear()
    xr.testing.assert_identical(job("split.nc", range(count)), whole)
    assert job.simulated == []

    for step, stop in enumerate(edges[1:]):
        raised = job("steps.nc", range(stop))
        (tmp_path / "steps.parts").mkdir(exist_ok=True)
        (tmp_path / "steps.nc").rename(tmp_path / f"steps.parts/earlier-{step}.nc")
    xr.testing.assert_identical(raised, whole)
    assert job.simulated == [range(*pair) for pair in itertools.pairwise(edges)]

    for stop in 3, 1:
        job.simulated.clear()
        lowered = job("steps.nc", range(stop))
        assert job.simulated == []
        xr.testing.assert_identical(lowered, job("fresh.nc", range(stop)))


def test_replicas_of_another_series_are_not_used(tmp_path):
    job = Job("fungi", tmp_path)
    job("a.parts/0-1.nc", range(2), series="other parameters")
    job("a.nc", range(3))
    assert job.simulated == [range(2), range(3)] and not (tmp_path / "a.parts").exists()


def test_a_part_is_made_again_from_its_attributes():
    part = runner(*CASES["line"])(first_replica=3, replicas=2)
    assert part["replica"].values.tolist() == [3, 4]
    xr.testing.assert_identical(sr.rerun(part), part)
    assert sr.extend(part, times=[7])["replica"].values.tolist() == [3, 4]


def ctrl_c_after(reports):
    calls = itertools.count(1)

    def progress(_):
        if next(calls) == reports:
            # The handler is called directly, since a real signal would arrive a little later.
            signal.getsignal(signal.SIGINT)(signal.SIGINT, None)

    return progress


def interrupted(run, path, reports, identity="code"):
    with pytest.raises(KeyboardInterrupt), Checkpoint(path, identity, 10, print):
        run(progress=ctrl_c_after(reports), threads=1)


@pytest.mark.parametrize("replicas", [1, 3])
@pytest.mark.parametrize("case", [*CASES, "mutations"])
def test_a_run_that_is_stopped_again_and_again_gives_the_same_data(
    case, replicas, short_bursts, tmp_path
):
    model, keywords = CASES.get(case, MUTATIONS)
    if model == "search":  # enough runs to outlast several bursts
        keywords, replicas = keywords | {"time_cap": 5}, 10 * replicas
    run = runner(model, keywords | counted(model, replicas))
    expected, path, said = run(), tmp_path / "run.state", []
    for attempt in range(100):  # this ends only if each attempt gets further
        threads = 3 if attempt % 3 == 1 else 1
        try:
            with Checkpoint(path, "code", 10, said.append):
                result = run(progress=ctrl_c_after(3 + attempt // 20), threads=threads)
            break
        except KeyboardInterrupt:
            continue
    xr.testing.assert_identical(result, expected)
    assert any(line.startswith("Going on from") for line in said)
    assert not list(tmp_path.iterdir())


def test_a_killed_run_goes_on_from_its_last_timed_save(short_bursts, tmp_path):
    run, path, shares = runner("particles", CLOUD | {"replicas": 4}), tmp_path / "run.state", []

    def crash(share):
        if share > 0.6:
            raise MemoryError

    with pytest.raises(MemoryError), Checkpoint(path, "code", 1e-9, print):
        run(progress=crash, threads=2)
    with Checkpoint(path, "code", 10, print):
        result = run(progress=shares.append, threads=1)
    xr.testing.assert_identical(result, run())
    assert shares[0] > 0.25 and shares[-1] == pytest.approx(1)


@pytest.mark.parametrize("change", [{"identity": "edited"}, {"rho": 9}, {"seed": 6}])
def test_a_state_of_other_code_or_parameters_is_not_used(change, short_bursts, tmp_path):
    path, said, keywords = tmp_path / "run.state", [], dict(change)
    interrupted(runner("particles", CLOUD), path, 4)
    identity = keywords.pop("identity", "code")
    with Checkpoint(path, identity, 10, said.append):
        result = runner("particles", CLOUD)(**keywords)
    xr.testing.assert_identical(result, runner("particles", CLOUD)(**keywords))
    assert said == [f"{path} is from other parameters or code, so this run starts afresh."]


def test_damage_anywhere_in_a_state_changes_no_result(short_bursts, tmp_path):
    run, path = runner("particles", CLOUD), tmp_path / "run.state"
    interrupted(run, path, 4)
    saved, expected, rng = path.read_bytes(), run(), np.random.default_rng(1)
    with zipfile.ZipFile(path) as archive:
        particles = saved.index(archive.read("pieces/0/0"))

    def flipped(place):
        return saved[:place] + bytes([saved[place] ^ 4]) + saved[place + 1 :]

    sure = [b"", saved[:-30], flipped(particles)]
    for content in sure + [flipped(len(saved) - back) for back in rng.integers(1, 1500, 40)]:
        path.write_bytes(content)
        with Checkpoint(path, "code", 10, print):
            xr.testing.assert_equal(run(), expected)
    assert (tmp_path / "run.state.damaged-3").read_bytes() == sure[2]


def test_a_run_that_cannot_save_says_so_and_finishes(short_bursts, tmp_path, monkeypatch):
    def full_disk(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    run, said = runner("particles", CLOUD), []
    monkeypatch.setattr(os, "fsync", full_disk)
    with Checkpoint(tmp_path / "run.state", "code", 1e-9, said.append):
        result = run()
    xr.testing.assert_identical(result, run())
    assert said[0].startswith("Could not save")


@pytest.mark.usefixtures("short_bursts")
@pytest.mark.parametrize(("text", "said"), [("K = 1  # one", "Going on"), ("K = 2", "afresh")])
def test_a_state_is_used_only_while_the_users_files_are_unchanged(
    tmp_path, monkeypatch, text, said
):
    run, messages, helper = runner(*CASES["fungi"]), [], tmp_path / "helper.py"
    helper.write_text("K = 1")
    monkeypatch.setattr(checkpoint, "observer", first := users._Observer())
    first.audit("compile", (None, str(helper)))
    with pytest.raises(KeyboardInterrupt), Checkpoint(tmp_path / "s", "", 10, messages.append):
        run(replicas=4, threads=1, progress=ctrl_c_after(2))

    helper.write_text(text)
    monkeypatch.setattr(checkpoint, "observer", second := users._Observer())  # it has run nothing
    with Checkpoint(tmp_path / "s", "", 10, messages.append):
        run(replicas=4, threads=1)
    assert said in messages[-1] and second.files() == (first.files() if said == "Going on" else {})
