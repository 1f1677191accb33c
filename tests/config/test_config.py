import pytest
from hypothesis import given
from hypothesis import strategies as st

import selfreset as sr
from selfreset.config.command_line import joined_repeats, refuse_repeats
from selfreset.config.model import load_config
from selfreset.config.reading import overlay, read_yaml
from selfreset.config.study import Study


@pytest.fixture
def load(root, tmp_path):
    def overlaid(text, **overrides):
        (tmp_path / "mine.yaml").write_text(text, encoding="utf-8")
        return load_config([root / "config.yaml", tmp_path / "mine.yaml"], overrides)

    return overlaid


def transition(block):
    return f"studies: {{transition: {block}}}"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sede: 2", "sede: unknown key; did you mean 'seed'?"),
        (transition("{fixed: {alpah: 2}}"), "fixed.alpah: unknown key; did you mean 'alpha'?"),
        (transition("{replica: 2}"), "replica: unknown key; did you mean 'replicas'?"),
        ("seed: 1\nseed: 2", "line 2: duplicate key 'seed', first on line 1"),
        ("seed:\n\t- 1", "indent with spaces"),
        ("- 1", "must hold keys and values"),
        (transition("{fixed: {alpha: .nan}}"), "fixed.alpha: must be a finite number"),
        (transition("{sweep: {rho: [1, -2]}}"), "sweep.rho: must be greater than or equal to 0"),
        (transition("{sweep: {rho: []}}"), "sweep.rho: must hold at least one value"),
        (transition("{sweep: {rho: }}"), "sweep.rho: must hold at least one value"),
        (transition("{sweep: {rho: [21, 21.0]}}"), "holds rho=21 twice"),
        (
            transition("{sweep: {rho: [2.5]}}") + "\nfigures: {fig2d: {inset: 4}}",
            "is not in studies.transition.sweep.rho; allowed: 2.5",
        ),
        (
            transition("{sweep: {drift: [0, 1]}}"),
            "transition.sweep: its figure needs a sweep over rho",
        ),
        (transition("{fixed: {rho: 2}}"), "fixed.rho: is also in this study's sweep"),
        (transition("{fixed: {seed: 2}}"), "fixed.seed: belongs at the top"),
        (transition("{fixed: {n: 2.5}}"), "fixed.n: must be a whole number"),
        (transition("{fixed: {n: 2e9}}"), "GiB, and limits.memory_gib is"),
        (transition("{fixed: {times: 1e9}}"), "events, and limits.events is"),
        (transition("{replicas: 0}"), "replicas: must be greater than or equal to 1"),
        ("studies: {genotypes: {sweep: {anastomosis: 25}}}", "such as 0.25 or 25%"),
        (
            "studies:\n genotypes:\n  sweep:\n   anastomosis: 0,25",
            "anastomosis: must be a number with",
        ),
        ("studies: {fig2: {model: fungi}}", "studies.fig2: the workflow has a target of this name"),
        ("studies: {../x: {model: fungi}}", "a name must start with a letter"),
        ("studies: {mine: {model: fungus}}", "did you mean 'fungi'?"),
        ("studies: {mine: {fixed: {n: 2}}}", "studies.mine.model: is required"),
        (transition("{fixed: {alpha: 0,25}}"), "line 1: alpha: 0,25 needs a decimal point"),
        (transition("{fixed: {times: 0}}"), "fixed.times: must go beyond 0"),
        ("studies: {tails: {fixed: {tail_edges: null, n: 9}}}", "tail_edges: its figure needs it"),
        ("studies: {trajectories: {fixed: {scheme: free}}}", "scheme: must be cooperative"),
        ("studies: {drift: {fixed: {histogram_edges: null, n: 9}}}", "histogram_edges: its figure"),
        ("studies: {trajectories: {fixed: {trajectories: no}}}", "trajectories: its figure needs"),
        ("studies: {wealth: {fixed: {noise: white, volatility: null}}}", "volatility: its figure"),
        ("city: munch", "did you mean 'munich'?"),
        ("figures: {fig2d: {insets: 1}}", "did you mean 'inset'?"),
        ("outdir: '{x}'", "outdir: must hold no braces"),
    ],
)
def test_a_bad_config_is_refused_in_one_line_that_names_the_key(load, text, message):
    with pytest.raises(sr.InputError) as refusal:
        load(text)
    assert message in str(refusal.value)
    assert "\n" not in str(refusal.value)


def test_an_overlay_changes_only_what_it_names(load):
    shipped, changed = load(""), load(transition("{fixed: {n: 1e3}}") + "\nfigures:", seed="7")
    assert changed.seed == 7
    for old, new in zip(shipped.jobs["transition"], changed.jobs["transition"], strict=True):
        assert new.arguments(1) | {"seed": 0} == old.arguments(1) | {"n": 1000, "seed": 0}
    assert changed.jobs["tails"][0].arguments(1) == shipped.jobs["tails"][0].arguments(1)


def test_a_whole_range_replaces_the_old_one_and_a_part_amends_it():
    old, whole = (
        {"from": 1, "to": 9, "count": 3, "spacing": "log"},
        {"from": 0, "to": 4, "count": 5},
    )
    assert overlay({"times": old}, {"times": whole}) == {"times": whole}
    assert overlay({"times": old}, {"times": {"to": 4}}) == {"times": old | {"to": 4}}


def test_a_swept_range_of_counts_is_rounded():
    sizes = {"from": 100, "to": 1e4, "count": 4, "spacing": "log"}
    assert Study(model="particles", sweep={"n": sizes}).sweep == {"n": [100, 464, 2154, 10_000]}


def test_the_library_refuses_by_the_same_rules():
    with pytest.raises(sr.InputError, match="anastomosis: must be a probability"):
        sr.evolve_fungi(colonies=10, spore_size=4, anastomosis=25, generations=1)
    with pytest.raises(sr.InputError, match="did you mean 'alpha'"):
        sr.simulate(n=10, rho=1, alpah=1, times=1)
    with pytest.raises(sr.InputError, match=r"needs about .* events"):
        sr.simulate(n=1000, rho=1, times=10, limits=sr.Limits(events=100))


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
def test_a_file_reads_alike_however_it_was_saved(tmp_path, encoding, newline):
    path = tmp_path / "config.yaml"
    path.write_text("# für später\noutdir: Größe\nseed: 010\n", encoding=encoding, newline=newline)
    assert read_yaml(path) == {"outdir": "Größe", "seed": "010"}


def test_anchors_and_merge_keys_are_no_duplicates(tmp_path):
    (tmp_path / "c.yaml").write_text("a: &a {n: 1, m: 2}\nb: &b {<<: *a, n: 3}\nc: {<<: *b, m: 4}")
    assert read_yaml(tmp_path / "c.yaml")["c"] == {"n": "3", "m": "4"}


def seeds(densities, seed=1):
    study = Study(model="particles", fixed={"n": 10, "times": 1}, sweep={"rho": densities})
    return {job.name: job.arguments(seed)["seed"] for job in study.jobs({})}


@given(st.lists(st.floats(0, 100), min_size=2, max_size=6, unique=True))
def test_a_seed_follows_from_the_jobs_own_parameters(densities):
    whole = seeds(densities)
    assert len(set(whole.values())) == len(densities)
    assert seeds([repr(rho) for rho in densities[:0:-1]]).items() < whole.items()
    assert not set(seeds(densities, seed=2).values()) & set(whole.values())


@pytest.mark.parametrize("holder", ["_common", "defaults", "x-shared"])
def test_a_key_that_only_holds_an_anchor_is_ignored(load, holder):
    text = f"{holder}: &c {{n: 100, rho: 8, times: [1]}}\n"
    text += "studies: {tiny: {model: particles, fixed: {<<: *c, rho: 4}}}"
    (job,) = load(text).jobs["tiny"]
    assert (job.parameters.n, job.parameters.rho) == (100, 4)
    with pytest.raises(sr.InputError, match="studys: unknown key"):
        load("studys: {a: &a {model: fungi}, b: *a}")


def test_json_may_be_indented_with_tabs(load):
    assert load('{\n\t"seed": 2\n}').seed == 2


def test_a_misspelt_study_is_named(load):
    with pytest.raises(sr.InputError, match=r"studies\.transtion: .*did you mean 'transition'"):
        load("studies: {transtion: {fixed: {n: 1000}}}")


def test_a_new_sweep_brings_its_own_inset(load):
    sweep = (
        "studies: {transition: {sweep: {rho: [2, 6, 10, 14]}}, fleet_demand: {sweep: {rides: 9}}}"
    )
    choices = load(sweep).choices
    assert choices["fig2d"] == {"inset": [2, 6, 10, 14]} and choices["fig5b"] == {"rides": [9]}


@given(st.lists(st.sampled_from(["--config", "-C", "--configfile", "-n", "a=1", "b=2", "fig2"])))
def test_joining_repeated_options_loses_no_value(words):
    joined = joined_repeats(words)
    refuse_repeats(joined)
    values = [sorted(word for word in line if word[0] != "-") for line in (words, joined)]
    assert values[0] == values[1]
