"""Each quantity is made wrong inside the engine, by about what the sensitivity table promises."""

from importlib import import_module

import numpy as np
import pytest

from selfreset import registry
from selfreset.streets.districts.quarter import with_disc
from selfreset.streets.stand_in import stand_in_city
from selfreset.verification.sensitivity import sensitivity_table
from selfreset.verification.table import check_study, verification_table

pytestmark = pytest.mark.filterwarnings("ignore:.*searches are censored")

TOWN = with_disc(stand_in_city(junctions=400), start=200)


def wrap(patch, seam, wrapper):
    """Send the calls of a function, named as in "fungi.engine.cycle_of", through ``wrapper``."""
    module, name = f"selfreset.models.{seam}".rsplit(".", 1)
    original = getattr(import_module(module), name)
    patch.setattr(import_module(module), name, lambda *given: wrapper(original, *given))


def misread(seam, key):
    """The function at the seam sees a wrong parameter. The result still records the right one."""

    def inject(patch, factor):
        def wrapper(original, parameters, *rest):
            value = np.multiply(factor, getattr(parameters, key)).tolist()
            return original(parameters.model_copy(update={key: value}), *rest)

        wrap(patch, seam, wrapper)

    return inject


def in_a_cloud(key):
    return misread("particles.engine._choose_loop", key)


def in_a_search(key):
    return misread("search.engine._choose_loop", key)


def faster_searcher(patch, factor):
    """A searcher that diffuses faster is one whose target is nearer."""
    in_a_search("target")(patch, factor**-0.5)


def longer_ring(patch, factor):
    """The distances are measured on the ring that is simulated."""
    LENGTH(patch, factor)
    misread("particles.measuring.space_of", "length")(patch, factor)


def mutants_fuse_more(patch, factor):
    def follow(original, rng, mutations, anastomosis, *rest):
        return original(rng, mutations, factor * anastomosis, *rest)

    wrap(patch, "mutations.engine._follow", follow)


def less_genetic_drift(patch, factor):
    """Under each rule, r rounds of growth make a drift that is proportional to 1 − 2⁻ʳ."""

    def fewer_rounds(original, parameters):
        rounds = int(-np.log2(factor - 1 + 2.0**-parameters.growth_rounds))
        return original(parameters.model_copy(update={"growth_rounds": rounds}))

    wrap(patch, "fungi.engine.cycle_of", fewer_rounds)


RATE, EXPONENT, LENGTH, DIFFUSION = map(in_a_cloud, ("rho", "alpha", "length", "diffusion"))
SEARCH_RATE = in_a_search("rho")

CLOUD = {"n": 100, "rho": 12, "times": [0.4, 0.8, 1.2], "replicas": 1000}
DENSE = CLOUD | {"times": np.linspace(0, 1, 26)}
PAIR = {"n": 2, "rho": 4, "times": 50, "replicas": 20_000}
TRAPPED = CLOUD | {"trap": 1, "drift": 1}
COLOURED = TRAPPED | {"noise": "coloured", "correlation_time": 0.5}
WEALTH = CLOUD | {"noise": "geometric", "volatility": 0.2}
RULED = CLOUD | {"rule": "uniform", "fraction": 0.4, "rho": 32, "replicas": 2000}
FORCED = DENSE | {"force": [2, 2, 0, -1]}
BOX = CLOUD | {"scheme": "extrinsic", "space": "box", "length": 1.2}
RING = CLOUD | {"space": "ring", "length": 2, "n": 2, "rho": 40, "replicas": 50_000}
SHARED = CLOUD | {"clock": "shared", "n": 20, "replicas": 10_000}
GROUP = {"n": 2, "rho": 4, "alpha": 2, "target": 3, "time_cap": 9, "runs": 30_000}
SEARCH = {"n": 200, "rho": 300, "target": 0.4, "runs": 10_000, "scheme": "extrinsic"}
FUNGI = {"colonies": 2000, "spore_size": 3, "anastomosis": 0.4, "generations": 5, "replicas": 30}
MUTATIONS = {"mutations": 100_000, "spore_size": 2, "anastomosis": 0.5, "generations": 2}
FLEET = {"streets": TOWN, "rides": 10, "replicas": 200, "reset_probability": 0.3}

# By quantity: a small job that is sensitive to it, and how to make it wrong.
FAULTS = {
    "particles: diffusion constant": (CLOUD, DIFFUSION),
    "particles: reset rate at α = 0": (CLOUD, RATE),
    "particles: reset rate at α = 2": (DENSE | {"alpha": 2}, RATE),
    "particles: reset rate at other α": (DENSE | {"alpha": 1.5}, RATE),
    "particles: reset rate with the exponential kernel": (DENSE | {"kernel": "exponential"}, RATE),
    "particles: reset rate in two or three dimensions": (DENSE | {"alpha": 2, "dim": 3}, RATE),
    "particles: reset rate in a trap": (TRAPPED, RATE),
    "particles: reset rate with coloured noise": (COLOURED, RATE),
    "particles: reset rate with geometric noise": (WEALTH, RATE),
    "particles: reset rate in the plain engine": (CLOUD | {"engine": "plain"}, RATE),
    "particles: extrinsic reset rate": (CLOUD | {"scheme": "extrinsic"}, RATE),
    "particles: kernel exponent α": (PAIR | {"alpha": 1.5}, EXPONENT),
    "particles: kernel exponent α, at α = 2": (PAIR | {"alpha": 2}, EXPONENT),
    "particles: drift": (CLOUD | {"drift": 1}, in_a_cloud("drift")),
    "particles: drift in a trap": (TRAPPED, in_a_cloud("drift")),
    "particles: drift with coloured noise": (COLOURED, in_a_cloud("drift")),
    "particles: trap stiffness": (TRAPPED, in_a_cloud("trap")),
    "particles: trap stiffness with coloured noise": (COLOURED, in_a_cloud("trap")),
    "particles: correlation time": (COLOURED, in_a_cloud("correlation_time")),
    "particles: volatility": (WEALTH, in_a_cloud("volatility")),
    "particles: reset rate under another rule": (RULED, RATE),
    "particles: fraction": (RULED, in_a_cloud("fraction")),
    "particles: partition noise": (
        RULED | {"partition_noise": 0.3},
        in_a_cloud("partition_noise"),
    ),
    "particles: extrinsic rate beside cooperative resets": (
        CLOUD | {"extrinsic_rate": 3},
        in_a_cloud("extrinsic_rate"),
    ),
    "particles: reset rate under a force": (FORCED, RATE),
    "particles: force": (FORCED, in_a_cloud("force")),
    "particles: reset rate in groups": (CLOUD | {"group": 4}, RATE),
    "particles: reset rate with space: ring": (RING, RATE),
    "particles: length of a ring": (RING, longer_ring),
    "particles: length of a box": (BOX, LENGTH),
    "particles: unequal diffusion constants": (CLOUD | {"diffusion": [0, 3]}, DIFFUSION),
    "particles: extrinsic rate of ticks, with exponential waits": (
        SHARED | {"scheme": "extrinsic"},
        RATE,
    ),
    "particles: extrinsic rate of ticks, with gamma waits": (
        CLOUD | {"scheme": "extrinsic", "waiting": "gamma", "waiting_shape": 3},
        RATE,
    ),
    "particles: cooperative rate of ticks, with periodic waits": (
        SHARED | {"waiting": "periodic", "rho": 9.5},
        RATE,
    ),
    "particles: cooperative rate of ticks, with pareto waits": (
        SHARED | {"waiting": "pareto", "waiting_shape": 3},
        RATE,
    ),
    "search: cooperative reset rate at α = 0": (
        SEARCH | {"scheme": "cooperative", "n": 20, "rho": 32},
        SEARCH_RATE,
    ),
    "search: cooperative reset rate at α > 0": (GROUP, SEARCH_RATE),
    "search: kernel exponent α": (GROUP, in_a_search("alpha")),
    "search: extrinsic rate beside cooperative resets": (
        SEARCH | {"scheme": "cooperative", "n": 20, "rho": 8, "extrinsic_rate": 20},
        in_a_search("extrinsic_rate"),
    ),
    "search: drift": (SEARCH | {"drift": 10, "searchers": 2}, in_a_search("drift")),
    "search: diffusion constant": (SEARCH, faster_searcher),
    "search: extrinsic reset rate": (SEARCH, SEARCH_RATE),
    "fungi: anastomosis probability": (FUNGI, misread("fungi.engine._evolve", "anastomosis")),
    **{
        f"fungi: genetic drift in a generation, with {growth} growth": (
            FUNGI | {"growth": growth},
            less_genetic_drift,
        )
        for growth in ("resampling", "doubling", "urn")
    },
    "mutations: anastomosis probability": (MUTATIONS, mutants_fuse_more),
    **{
        f"vehicles: {scheme} reset probability": (
            FLEET | {"scheme": scheme},
            misread("vehicles.engine._rules", "reset_probability"),
        )
        for scheme in ("cooperative", "extrinsic")
    },
    "vehicles: preference for the quarter": (
        FLEET | {"scheme": "extrinsic", "preference": 0.2},
        misread("vehicles.engine._rules", "preference"),
    ),
}


def checked(model, given):
    job = registry.models()[model].run(**given, seed=1, threads=1)
    return list(check_study("", job, TOWN.to_dataset() if model == "vehicles" else None))


def failed(rows):
    return list(verification_table(rows).query("not passed")["identity"])


@pytest.mark.parametrize("quantity", FAULTS)
def test_a_fault_is_caught_as_the_sensitivity_table_says(quantity, monkeypatch):
    model, (given, inject) = quantity.partition(":")[0], FAULTS[quantity]
    rows = checked(model, given)
    assert not failed(rows)
    best = sensitivity_table(rows).set_index("quantity").loc[quantity]
    assert best["smallest_error"] < 0.2
    inject(monkeypatch, 1 + 1.5 * best["smallest_error"])
    wrong = checked(model, given)
    assert best["identity"] in failed(wrong)
    # Nor is the table too modest: the check is then about 1.5 × 5 standard errors off.
    (check,) = (check for *_, check in wrong if check.identity == best["identity"])
    assert abs(check.measured - check.exact) < 25 * check.error


def test_a_doubled_exponent_is_caught_although_the_observable_shares_it(monkeypatch):
    EXPONENT(monkeypatch, 2)
    assert not failed(checked("particles", DENSE | {"alpha": 1.5}))
    assert len(failed(checked("particles", PAIR | {"alpha": 1.5}))) == 2


def test_a_mistaken_kernel_is_caught(monkeypatch):
    def gaussian(original, parameters):
        return original(parameters.model_copy(update={"kernel": "gaussian"}))

    wrap(monkeypatch, "particles.engine._choose_loop", gaussian)
    assert len(failed(checked("particles", PAIR | {"kernel": "exponential"}))) == 2


def test_a_crowd_that_never_resets_around_a_searcher_is_caught(monkeypatch):
    def frozen(original, *given):
        party = original(*given)
        return party._replace(crowd=party.crowd._replace(rate=0.0))

    given = {"n": 3, "rho": 16, "target": 1, "time_cap": 1, "runs": 150_000}
    assert not failed(checked("search", given))
    wrap(monkeypatch, "particles.fast.search.party_of", frozen)
    assert failed(checked("search", given)) == ["share of groups of 3 still searching at the cap"]


@pytest.mark.parametrize("vehicles", [2, 3])
def test_a_pair_that_lands_off_its_midpoint_is_caught(vehicles, monkeypatch):
    given = FLEET | {"vehicles": vehicles, "rides": 1, "steps": 2, "replicas": 20_000}
    assert not failed(checked("vehicles", given))
    shift = 0.2 * np.median(TOWN.length.min(axis=1))  # a fifth of a street
    wrap(
        monkeypatch,
        "vehicles.engine.build_grid",
        lambda original, position, is_open: original(position + shift, is_open),
    )
    assert any("junction" in name for name in failed(checked("vehicles", given)))
