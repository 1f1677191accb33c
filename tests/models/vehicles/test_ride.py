import json
from dataclasses import replace

import numpy as np
import pytest
import xarray as xr
from scipy import stats
from scipy.spatial import KDTree

import selfreset as sr
from selfreset.bench.numpy_vehicles import ride_numpy
from selfreset.errors import IgnoredKeyword
from selfreset.models.vehicles.identities import checks
from selfreset.models.vehicles.parameters import VehicleParameters
from selfreset.streets.read.cleaning import RawNetwork, clean
from selfreset.theory.street_walk import filled_variance, free_walk

SURELY_WRONG = 1e-6
PLAUSIBLE = 1e-3


@pytest.fixture(scope="module")
def lane():
    """Two junctions, one kilometre apart along the street."""
    both_ways = np.array([[0, 1], [1, 0]])
    return clean(RawNetwork(np.arange(2), np.array([0, 0.005]), np.zeros(2), both_ways, np.ones(2)))


def _transitions(streets, one_way):
    allowed = np.zeros((streets.n_junctions,) * 2)
    for (a, b), lengths in zip(streets.ends, streets.length, strict=True):
        if not one_way or streets.strongly_connected[[a, b]].all():
            allowed[a, b], allowed[b, a] = np.isfinite(lengths) | (not one_way)
    return allowed / allowed.sum(axis=1, keepdims=True).clip(1)


@pytest.mark.parametrize(("steps", "one_way"), [(1, False), (10, False), (10, True), (37, False)])
def test_a_ride_ends_as_the_transition_matrix_says(town, steps, one_way):
    given = {"rides": 1, "steps": steps, "one_way": one_way, "scheme": "free"}
    fleet = sr.ride(streets=town, vehicles=50_000, seed=1, **given)
    tree = KDTree(town.position)
    start, ends = (tree.query(fleet[name])[1] for name in ("start_position", "position"))
    counts = np.bincount(ends[0], minlength=town.n_junctions)

    def p_value(chance):
        common = chance * 50_000 > 10
        statistic = ((counts - 50_000 * chance)[common] ** 2 / (50_000 * chance[common])).sum()
        return stats.chi2.sf(statistic, common.sum())

    step = _transitions(town, one_way)
    exact = np.linalg.matrix_power(step, steps)[start]
    assert not counts[exact == 0].any()
    assert p_value(exact) > PLAUSIBLE
    assert p_value(exact @ step @ step) < SURELY_WRONG
    variance = exact @ (town.position**2).sum(axis=1) - ((exact @ town.position) ** 2).sum()
    assert free_walk(town, VehicleParameters(**given)).variance[1] == pytest.approx(variance)


def test_the_free_walk_fills_the_city(town):
    late = free_walk(town, VehicleParameters(rides=800)).variance[-1]
    assert late == pytest.approx(filled_variance(town), rel=0.01)


@pytest.mark.parametrize("scheme", ["cooperative", "extrinsic"])
def test_the_numpy_twin_agrees(town, scheme):
    given = {"streets": town, "scheme": scheme, "vehicles": 20, "rides": 20, "replicas": 1000}
    given |= {"preference": 0.05, "reset_probability": 0.2, "one_way": True, "seed": 2}
    twin = ride_numpy(**given)[:, 10:].mean(axis=1)

    def p_value(**changes):
        ours = sr.ride(**given | changes)["variance"][:, 10:].mean("ride")
        return stats.ttest_ind(ours, twin, equal_var=False).pvalue

    assert p_value() > PLAUSIBLE
    assert p_value(reset_probability=0.16) < SURELY_WRONG


VERIFIED = {
    "free": {"scheme": "free"},
    "extrinsic": {"scheme": "extrinsic", "preference": 0.05, "route_resets": True, "one_way": True},
    "trio": {"vehicles": 3, "rides": 1, "steps": 2, "replicas": 20_000, "route_resets": True},
    "pair": {"vehicles": 2, "rides": 1, "replicas": 20_000, "reset_probability": 0.25},
}


@pytest.mark.parametrize(
    ("case", "fault", "identity"),
    [
        ("free", {"steps": 8}, "variance after ride 10"),
        ("extrinsic", {"reset_probability": 0.05}, "share of rides that reset"),
        ("extrinsic", {"reset_probability": 0.09}, "kilometres of relocation"),
        ("extrinsic", {"preference": 0.025}, "share in the quarter, averaged over the rides"),
        ("trio", {"scheme": "extrinsic"}, "kilometres of relocation of 3 vehicles after ride 1"),
        ("pair", {"scheme": "extrinsic"}, "variance of a pair after ride 1"),  # one partner moves
    ],
)
def test_verification_passes_the_model_and_catches_a_fault(town, case, fault, identity):
    given = {"streets": town, "rides": 20, "replicas": 200, "seed": 3} | VERIFIED[case]
    right = sr.ride(**given)
    assert min(check.p_value for check in checks(right, town.to_dataset())) > PLAUSIBLE
    wrong = sr.ride(**given | fault).assign_attrs(right.attrs)
    assert {c.identity: c.p_value for c in checks(wrong, town.to_dataset())}[
        identity
    ] < SURELY_WRONG


def test_verification_leaves_out_means_of_few_fleets(town):
    few = sr.ride(streets=town, scheme="free", preference=0.1, replicas=3, seed=1)
    found = [check.identity for check in checks(few, town.to_dataset())]
    assert [name for name in found if "largest gap" not in name] == ["share in the quarter"]


def test_a_tie_between_two_junctions_favours_neither(lane):
    lane = replace(lane, in_quarter=np.ones(2, dtype=bool))  # so that vehicles land on either
    fleets = sr.ride(streets=lane, preference=1, reset_probability=1, rides=1, replicas=400, seed=1)
    north = fleets["mean"].sel(ride=1, axis="north") - lane.position[:, 1].mean()
    assert stats.ttest_1samp(north, 0).pvalue > PLAUSIBLE


def test_certain_resets_bring_everyone_home_along_the_street(lane):
    given = {"scheme": "extrinsic", "reset_probability": "100%", "route_resets": True}
    fleet = sr.ride(streets=lane, vehicles=7, rides=3, steps=1, seed=1, **given)
    assert not fleet["variance"].any() and fleet["resets"].item() == 21
    assert fleet["relocation"][0].to_numpy().tolist() == [0, 7, 14, 21]


def test_the_records_describe_the_positions(town):
    fleet = sr.ride(streets=town, trajectories=True, replicas=2, seed=1)
    track, first = fleet["trajectory"], fleet.isel(replica=0, drop=True)
    xr.testing.assert_allclose(track.var("vehicle", ddof=1).sum("axis"), first["variance"])
    xr.testing.assert_allclose(track.mean("vehicle"), first["mean"])
    xr.testing.assert_equal(track.isel(ride=-1, drop=True), first["position"])
    assert all({"long_name", "units"} <= each.attrs.keys() for each in fleet.variables.values())


def test_a_fleet_depends_on_nothing_but_its_seed_and_number(town):
    def variance(**changes):
        given = {"streets": town, "rides": 300, "replicas": 30, "seed": 5, "threads": 1}
        return sr.ride(**given | changes)["variance"].to_numpy()

    assert (variance(threads=3) == variance()).all()
    assert (variance(replicas=2, route_resets=True) == variance()[:2]).all()
    assert (variance(seed=6)[:, -1] != variance()[:, -1]).all()


def test_the_attributes_are_enough_to_run_it_again(town):
    first = sr.ride(streets=town, start=(0.001, 0.002), rides=5)
    assert first.streets_checksum == town.checksum
    xr.testing.assert_identical(sr.ride(streets=town, **json.loads(first.parameters)), first)


def test_refusals(town, lane):
    trap = replace(lane, strongly_connected=np.array([True, False]))
    for given, cause in (
        ({"streets": "city.graphml"}, "streets: must be a network"),
        ({"streets": lane, "preference": 0.1}, "preference: needs a quarter"),
        ({"streets": trap, "one_way": True}, "one_way: .* no round trip"),
        ({"streets": town, "start": (1, 1)}, "start: .* km from the network"),
        ({"streets": town, "vehicles": 1}, "vehicles: must"),
        ({"streets": town, "rides": 1e13}, "needs about"),
    ):
        with pytest.raises(sr.InputError, match=cause):
            sr.ride(**given)


def test_a_free_fleet_warns_once_of_each_keyword_for_resets(town):
    with pytest.warns(IgnoredKeyword) as caught:
        sr.ride(streets=town, rides=1, scheme="free", reset_probability=0.3, route_resets=True)
    assert [str(each.message).split()[0] for each in caught] == [
        "reset_probability",
        "route_resets",
    ]
