"""Functions by name, their own parameters, `observe`, and what a result remembers of them."""

import json
import sys
import warnings

import numpy as np
import pytest
import xarray as xr
from hypothesis import given
from hypothesis import strategies as st

import selfreset as sr
from selfreset.analysis.study import analyse, summarise
from selfreset.cli.main import run as command
from selfreset.config.study import Study
from selfreset.models.particles.parameters import ParticleParameters
from selfreset.plotting.study import render_study
from selfreset.runtime.checkpoint import Checkpoint
from selfreset.storage.sweeps import split_jobs, stack_jobs

SMALL = {"n": 12, "rho": 8, "times": [0.5, 1], "replicas": 3, "seed": 1, "threads": 1}
FIXED = {"n": 12, "rho": 8, "times": [0.5, 1]}
LAB = """
import numpy as np
GAIN = 1.0

def pull(x, y, share):
    return x + GAIN * share * (y - x)

def lean(x, y, u, *, share):
    return pull(x, y, share), pull(y, x, share)

def extreme(positions):
    return positions.max()

def leaders(positions, *, count=2):
    positions.sort()
    return positions[-count:]

def clash(x, y, u, *, rho): return x, y
def broken(positions): return positions[99]
def ragged(positions): return positions[positions > 0]
def mean(positions): return 0
def silent(positions): pass
def too_few(x): return x
def uncompilable(x, y, u): return open(x), y
"""


@pytest.fixture
def write_lab(tmp_path, monkeypatch):
    def write(text=LAB):
        sys.modules.pop("mylab", None)
        (tmp_path / "mylab.py").write_text(text)

    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    write()
    yield write
    sys.modules.pop("mylab", None)


pytestmark = pytest.mark.usefixtures("write_lab")


def jobs_of(**study):
    return Study.checked({"model": "particles", "replicas": 2} | study).jobs({})


def test_a_named_rule_takes_its_parameter_in_both_models():
    def spelt(x, y, u):
        return x + 0.15 * (y - x), y + 0.15 * (x - y)

    named = sr.simulate(**SMALL, rule="mylab:lean", share=0.15)
    assert (named.attrs["rule"], named.attrs["share"]) == ("mylab:lean", 0.15)
    xr.testing.assert_allclose(named, sr.simulate(**SMALL, rule=spelt), rtol=1e-9)
    search = {"n": 12, "rho": 30, "target": 0.4, "runs": 20, "seed": 1}
    found = sr.first_passage(**search, rule="mylab:lean", share="0.15")
    xr.testing.assert_allclose(found, sr.first_passage(**search, rule=spelt))


def test_a_default_that_shares_a_name_with_ours_is_kept():
    def kernel(distance, *, rho=2.0, time=1.0):
        return float(distance < rho * time)

    with pytest.warns(UserWarning, match="rho: .* keeps its default rho=2.0; rename"):
        run = sr.simulate(**SMALL, kernel=kernel)
    xr.testing.assert_equal(run, sr.simulate(**SMALL, kernel=lambda distance: distance < 2))


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"rule": "mylba:lean"}, "rule: there is no .*mylba.py"),
        ({"rule": "mylab:laen"}, "rule: .*mylab.py defines no 'laen'"),
        ({"rule": "mylab:GAIN"}, "rule: mylab:GAIN in .*mylab.py is no function"),
        ({"rule": "mylab:lean"}, "share: is required by lean in .*mylab.py"),
        ({"rule": "mylab:lean", "share": 1, "shrae": 1}, "shrae: unknown key; .* 'share'"),
        ({"rule": "mylab:lean", "share": abs}, "share: must be a number"),
        ({"rule": "mylab:too_few"}, r"rule: too_few in .*mylab.py takes \(x\), and must take \("),
        ({"rule": "mylab:clash"}, "rule: clash in .*mylab.py has the parameter 'rho'"),
        ({"rule": "mylab:uncompilable"}, "rule: .* cannot be compiled .*mylab.py, line 24"),
        ({"observe": "maximun"}, "observe: .*did you mean 'maximum'"),
        ({"observe": "mylab:mean"}, "observe: mean in .*mylab.py has a name that the result uses"),
        ({"observe": ["radius", "radius"]}, "observe: radius has a name that the result uses"),
        ({"observe": "mylab:broken"}, "observe: .*mylab.py, line 19: IndexError"),
        ({"observe": "mylab:ragged"}, "observe: ragged in .*mylab.py returns the shapes"),
        ({"observe": "mylab:silent"}, "observe: silent in .*mylab.py must return a real number"),
    ],
)
def test_a_mistake_gets_one_line(keywords, message):
    with pytest.raises(sr.InputError, match=f"^{message}") as refusal:
        sr.simulate(**SMALL, **keywords)
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize(
    "options",
    [{}, {"engine": "plain"}, {"engine": "all-pairs"}, {"n": 40_000, "rho": 0.1, "threads": 2}],
    ids=str,
)
def test_observables_see_each_snapshot_and_change_nothing(options):
    observe = ["mylab:leaders", "minimum", "maximum", "first_gap", "radius", lambda x: x[0]]
    run = sr.simulate(**SMALL | options, observe=observe, count=3, quantile=0.75)
    plain = sr.simulate(**SMALL | options, snapshots=True)
    xr.testing.assert_equal(run[["position", "variance"]], plain[["position", "variance"]])
    ordered = np.sort(plain["snapshot"].values)
    assert np.array_equal(run["leaders"], ordered[..., -3:])
    assert np.array_equal(run["minimum"], ordered[..., 0])
    assert np.array_equal(
        run["maximum"] - run["first_gap"], ordered[..., -1] - np.diff(ordered)[..., -1]
    )
    assert np.array_equal(run["observable_6"], plain["snapshot"][..., 0])
    inside = abs(plain["snapshot"] - plain["mean"]) <= run["radius"] + 1e-12
    assert (inside.mean("particle") == 0.75).all()


def test_observables_survive_a_checkpoint_and_a_split_into_replicas(tmp_path):
    keywords = SMALL | {"n": 40_000, "rho": 0.1, "observe": ["mylab:leaders"]}
    whole = sr.simulate(**keywords)

    def stop(share):
        if share > 0.6:
            raise KeyboardInterrupt

    said = []
    with pytest.raises(KeyboardInterrupt), Checkpoint(tmp_path / "s", "", 1e-9, said.append):
        sr.simulate(**keywords, progress=stop)
    with Checkpoint(tmp_path / "s", "", 10, said.append):
        xr.testing.assert_identical(sr.simulate(**keywords), whole)
    assert said[-1].startswith("Going on from")
    last = sr.simulate(**keywords | {"replicas": 1}, first_replica=2)
    xr.testing.assert_equal(last, whole.isel(replica=[2]))


def test_a_stored_result_imports_nothing_and_needs_its_functions_again(write_lab):
    functions = {"rule": "mylab:lean", "observe": ["mylab:leaders", "radius"]}
    first = sr.simulate(**SMALL, **functions, share=0.2, count=3)
    first.to_netcdf("run.nc")
    write_lab("raise SystemExit('imported')")
    with pytest.warns(UserWarning, match="no theory"):
        sr.predict("run.nc")
    render_study(analyse(xr.load_dataset("run.nc")), "")
    for repeat in (sr.rerun, lambda *a, **k: sr.extend(*a, times=2, **k)):
        with pytest.raises(sr.InputError, match=r"rule: was mylab:lean, .* pass it again as rule="):
            repeat("run.nc")

    reworded = LAB.replace("share):\n", 'share):\n    """Pulls."""  # gently\n')
    write_lab("\n\n" + reworded.replace("(y - x)", "(\n        y-x\n    )"))
    with warnings.catch_warnings(action="error"):
        xr.testing.assert_identical(sr.rerun("run.nc", **functions), first)
        longer = sr.extend("run.nc", 2, **functions)
        assert longer["leaders"].shape == (3, 3, 3)
        xr.testing.assert_identical(sr.rerun(longer, **functions), longer)
        assert "count" not in sr.rerun("run.nc", rule="copy", observe=[]).attrs
    with pytest.raises(sr.InputError, match="share: an extension keeps"):
        sr.extend("run.nc", 2, **functions, share=0.3)

    write_lab(LAB.replace("pull(y, x, share)", "y"))
    for repeat in (sr.rerun, lambda *a, **k: sr.extend(*a, times=2, **k)):
        with pytest.warns(UserWarning, match="rule: lean in .* is not the function that made"):
            repeat("run.nc", **functions)
    write_lab(LAB.replace("GAIN = 1.0", "GAIN = 0.5"))
    with pytest.warns(UserWarning, match="these data differ"):
        sr.rerun("run.nc", **functions)


def test_rerun_compares_an_observable_that_reads_a_dataset():
    def excess(positions, *, times_as_much=1):
        return times_as_much * positions.var() - earlier["variance"].mean().item()

    earlier = sr.simulate(**SMALL)
    first = sr.simulate(**SMALL, observe=[excess])
    with warnings.catch_warnings(action="error"):
        sr.rerun(first, observe=[excess], times_as_much=2)
        records = first.attrs["functions"].replace("source:", "")  # as an earlier release wrote it
        sr.rerun(first.assign_attrs(functions=records), observe=[excess])
    earlier = 2 * earlier
    with pytest.warns(UserWarning, match="these data differ"):
        sr.rerun(first, observe=[excess])


def test_functions_on_one_line_and_without_a_file_are_told_apart():
    def digest(kernel):
        return ParticleParameters.checked(FIXED | {"kernel": kernel}).kernel.digest

    first, second = (lambda d: d < 1), (lambda d: d < 2)
    assert digest(first) == digest(lambda d: d < 1) != digest(second)
    typed = [eval(f"lambda d: {text}") for text in ("d < 1", "(\nd<1)", "d > 1")]
    assert digest(typed[0]) == digest(typed[1]) != digest(typed[2])


@given(st.integers(-1000, 1000), st.sampled_from([float, str, "{}.0".format, "{}e0".format]))
def test_a_seed_follows_the_value_of_a_parameter_but_not_its_spelling(value, spelt):
    def seed(**own):
        parameters = ParticleParameters.checked(FIXED | {"force": lambda x, *, k=None: k} | own)
        return json.dumps(parameters.seed_keywords())

    assert seed(k=value) == seed(k=spelt(value)) != seed(k=value + 1) != seed()


def test_observables_and_their_parameters_leave_the_seeds_of_a_study():
    plain = jobs_of(fixed=FIXED)[0].arguments(1)
    observed = jobs_of(fixed=FIXED | {"observe": ["radius"]}, sweep={"quantile": [0.5, 0.9]})
    assert {job.arguments(1)["seed"] for job in observed} == {plain["seed"]}


def test_a_study_sweeps_functions_and_their_parameters_and_shows_its_observables(write_lab):
    jobs = jobs_of(
        fixed=FIXED | {"observe": ["mylab:extreme", "mylab:leaders"]},
        sweep={"rule": ["copy", "mylab:lean"], "share": [0.1, "5e-1"]},
    )
    assert jobs[-1].name == "rule=mylab%3Alean_share=0.5"
    results = [(job.point, sr.simulate(**job.arguments(1))) for job in jobs]
    study = stack_jobs(results, jobs[0].parameters.sweep_labels(jobs[0].point))
    write_lab("raise SystemExit('imported')")
    table = summarise(summary := analyse(study))
    assert list(table)[-6:] == [
        name + suffix for name in ("extreme", "leaders_0", "leaders_1") for suffix in ("", "_error")
    ]
    assert table["extreme"].iloc[-1] == pytest.approx(results[-1][1]["extreme"][:, -1].mean())
    assert table["extreme"].equals(table["leaders_1"])
    assert {"extreme", "leaders"} < {ax.get_ylabel() for ax in render_study(summary, "").axes}
    copied = next(job for _, job in split_jobs(study))
    assert sr.rerun(copied, observe=[])["variance"].equals(results[0][1]["variance"])


def test_a_study_refuses_a_parameter_that_none_of_its_functions_takes():
    with pytest.raises(sr.InputError, match=r"sweep.share: unknown key"):
        jobs_of(fixed=FIXED, sweep={"share": [0.1]})
    with pytest.raises(sr.InputError, match=r"cases.mine.rule: .*mylab.py defines no 'laen'"):
        jobs_of(fixed=FIXED, cases={"mine": {"rule": "mylab:laen", "share": 1}})


def test_functions_and_their_parameters_are_flags(capsys):
    functions = "--rule mylab:lean --observe mylab:leaders maximum"
    command(f"simulate --n 12 --rho 8 --times 1 {functions} --share 0.2 --count 3 -o a.nc".split())
    assert "leaders[2] at time 1:" in capsys.readouterr().out
    with pytest.raises(sr.InputError, match=r"--rule: .* pass it again with --rule"):
        command(["simulate", "--continue", "a.nc", "--times", "2"])
    command(f"simulate --continue a.nc --times 2 {functions} -o b.nc".split())
    longer = xr.load_dataset("b.nc")
    assert longer.attrs["share"] == 0.2 and longer["leaders"].shape == (1, 2, 3)
