import json
import os
import pty
import subprocess
import sys
import termios

import networkx as nx
import pytest
import xarray as xr
from PIL import Image

import selfreset as sr
from selfreset.cli import single
from selfreset.cli.main import main
from selfreset.config.model import load_config

COMMANDS = ["reproduce", "resume", "init", "simulate", "search", "fungi", "ride"]
CLOUD = "simulate --n 50 --rho 21 --times 1,2"


@pytest.fixture
def selfreset(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def call(line):
        monkeypatch.setattr(sys, "argv", ["selfreset", *line.split()])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    return call


@pytest.mark.parametrize("command", ["", *COMMANDS])
def test_help_has_examples(selfreset, command):
    status, out, _ = selfreset(f"{command} --help")
    assert status == 0
    assert f"examples:\n  selfreset {command}" in out


@pytest.mark.parametrize(
    ("line", "function", "keywords"),
    [
        (
            "simulate --n 5e1 --rho 21 --times 1,2 --drift -1e-1 --start -5 5 --replicas 3",
            "simulate",
            {"n": 50, "rho": 21, "times": [1, 2], "drift": -0.1, "start": [-5, 5], "replicas": 3},
        ),
        (
            "simulate --n 9 --rho 2 --times 1 --dim 2 --start 5,0",
            "simulate",
            {"n": 9, "rho": 2, "times": 1, "dim": 2, "start": [[5, 0]]},
        ),
        (
            "search --n 9 --rho 30 --target 0.4 --runs 40",
            "first_passage",
            {"n": 9, "rho": 30, "target": 0.4, "runs": 40},
        ),
        (
            "fungi --colonies 99 --spore-size 4 --anastomosis 25% --generations 5",
            "evolve_fungi",
            {"colonies": 99, "spore_size": 4, "anastomosis": 0.25, "generations": 5},
        ),
    ],
)
def test_a_command_gives_what_the_library_gives(selfreset, line, function, keywords):
    status, out, err = selfreset(f"{line} --seed 3 -o out/a.nc --plot a.png")
    assert (status, err) == (0, "")
    assert " ± " in out
    assert xr.load_dataset("out/a.nc").equals(getattr(sr, function)(**keywords, seed=3))
    assert Image.open("a.png").width > 500


def test_ride_writes_a_map_and_an_animation(selfreset):
    town = nx.MultiDiGraph(
        nx.convert_node_labels_to_integers(nx.grid_2d_graph(8, 8)), crs="epsg:4326"
    )
    for node, place in town.nodes(data=True):
        place.update(x=151.2 + 0.002 * (node % 8), y=-33.9 + 0.002 * (node // 8))
    nx.write_graphml(town, "town.graphml")
    status, out, err = selfreset(
        "ride --streets town.graphml --start -33.9,151.2 --vehicles 5 --rides 4 --replicas 2"
        " --plot map.png --animation fleet.gif"
    )
    assert status == 0, err
    assert "km" in out
    assert json.loads(xr.load_dataset("ride.nc").attrs["parameters"])["start"] == [-33.9, 151.2]
    assert Image.open("map.png").width > 500
    assert Image.open("fleet.gif").n_frames > 2


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("simulte", "invalid choice"),
        ("simulate --n 50 --rho 21", "--times: is required"),
        (f"{CLOUD} --alpha -1", "--alpha: must be greater than or equal to 0"),
        (f"{CLOUD} --alpha 0,5", "--alpha: must be a number with a decimal point"),
        ("simulate --n 9 --rho 1 --times 0,5", "--times: write a decimal point"),
        (f"{CLOUD} --alpah 1", "unrecognized arguments: --alpah"),
        (f"{CLOUD} --max-events 10", "and --max-events is 10"),
        (f"{CLOUD} --plot a.doc", "--plot: the name must end in"),
        (f"{CLOUD} -o .", "--output: cannot write"),
        ("ride --streets absent.graphml --rides 3 --vehicles 3", "absent.graphml"),
        ("reproduce --corse 2", "unrecognized arguments: --corse"),
        ("reproduce fig9", "no target 'fig9'"),
        ("reproduce --config sed=2", "did you mean 'seed'"),
        ("reproduce --configfile absent.yaml", "absent.yaml: No such file"),
    ],
)
def test_an_error_is_one_line(selfreset, tmp_path, line, message):
    status, _, err = selfreset(line)
    assert status == 2
    assert message in err and err.count("\n") == 1
    assert not list(tmp_path.iterdir())


def test_a_second_result_does_not_replace_the_first(selfreset, tmp_path):
    selfreset(CLOUD), selfreset(CLOUD)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["simulate-2.nc", "simulate.nc"]


def test_a_name_that_another_command_takes_meanwhile_is_left_to_it(
    selfreset, tmp_path, monkeypatch
):
    def simulate(*arguments, plain=single._simulate):
        (tmp_path / "simulate.nc").write_text("the other result")
        return plain(*arguments)

    monkeypatch.setattr(single, "_simulate", simulate)
    selfreset(CLOUD)
    assert (tmp_path / "simulate.nc").read_text() == "the other result"
    assert (tmp_path / "simulate-2.nc").stat().st_size > 1000


def test_init_overwrites_nothing(selfreset, tmp_path, root):
    selfreset("init")
    assert len((tmp_path / "config.yaml").read_text().splitlines()) < 20
    shipped = load_config([root / "config.yaml"])
    assert load_config([root / "config.yaml", tmp_path / "config.yaml"]) == shipped
    (tmp_path / "config.yaml").write_text("seed: 5")
    (tmp_path / "workflow/profiles/slurm/config.yaml").unlink()
    assert selfreset("init")[0] == 0
    assert (tmp_path / "config.yaml").read_text() == "seed: 5"
    assert "executor: slurm" in (tmp_path / "workflow/profiles/slurm/config.yaml").read_text()


def test_a_terminal_gets_a_progress_bar(tmp_path, root):
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    command = [sys.executable, "-m", "selfreset", *CLOUD.split(), "-o", tmp_path / "a.nc"]
    subprocess.run(command, cwd=root / "scripts", stderr=terminal, check=True)
    os.write(terminal, b"\n")  # so that reading cannot block
    assert b"%|" in os.read(screen, 4096)


@pytest.mark.parametrize(
    ("line", "flag"),
    [
        ("simulate --alpah 1", "--alpha"),
        ("fungi --spore_size 5", "--spore-size"),
        ("reproduce --quik", "--quick"),
        ("resume fig2 --confgfile x", "--configfile"),
    ],
)
def test_a_misspelt_flag_names_the_nearest(selfreset, line, flag):
    assert selfreset(line)[2].endswith(f"did you mean {flag}?\n")


def test_a_repeated_list_counts_whole(selfreset):
    selfreset(f"{CLOUD} --times 3 -o a.nc")
    assert xr.load_dataset("a.nc")["time"].values.tolist() == [1, 2, 3]


def test_a_console_without_greek_and_a_disabled_compiler_still_give_the_summary(tmp_path, root):
    odd = {
        "PYTHONIOENCODING": "latin-1",
        "NUMBA_DISABLE_JIT": "1",
        "PYTHONPATH": str(root / "scripts"),
    }
    command = [sys.executable, "-m", "selfreset", *CLOUD.split()]
    done = subprocess.run(command, cwd=tmp_path, env=os.environ | odd, capture_output=True)
    assert done.returncode == 0 and b"variance" in done.stdout and not done.stderr


def test_ranges_join_a_list_of_times(selfreset):
    selfreset("simulate --n 5 --rho 8 --times 0:1:3 1:100:3:log 150 -o a.nc")
    assert xr.load_dataset("a.nc")["time"].values.tolist() == [0, 0.5, 1, 10, 100, 150]
    assert "FROM:TO:COUNT" in selfreset("simulate --n 5 --rho 8 --times 0:10:0.5")[2]


@pytest.mark.parametrize("dim", [1, 2])
def test_a_cloud_is_animated_and_then_continued(selfreset, dim):
    selfreset(f"simulate --n 50 --rho 8 --dim {dim} --times 0:1:3 --animation a.gif -o a.nc")
    status, out, _ = selfreset(
        "simulate --continue a.nc --times 2 -o b.nc --animation b.gif --plot b.png"
    )
    assert status == 0 and "theory (exact)" in out
    assert xr.load_dataset("b.nc").equals(sr.extend("a.nc", times=[2]))
    with Image.open("b.gif") as animation:
        assert animation.n_frames == 4
    assert "--rho: --continue keeps" in selfreset("simulate --continue a.nc --times 2 --rho 4")[2]
