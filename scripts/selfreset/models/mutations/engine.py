"""The fate of new neutral mutations in a large wild-type population of fungi."""

import threading
from collections.abc import Iterator

import numpy as np
import xarray as xr
from numpy.random import Generator
from numpy.typing import NDArray

from selfreset.models.fungi.life_cycle import Cycle, cycle_of, reproduce
from selfreset.models.mutations.parameters import MutationParameters
from selfreset.runtime.jit import compiled
from selfreset.runtime.parallel import run_pieces
from selfreset.runtime.run_state import RunState
from selfreset.runtime.simulation import labelled, simulation

_LIFE_CYCLES_PER_PIECE = 2**18  # small enough for Ctrl-C to act between pieces
_FATES = {
    "fixed": "share of mutations for which some colony is fixed",
    "surviving": "share of mutations that some colony still carries",
}


@simulation(MutationParameters)
def follow_mutations(parameters: MutationParameters) -> xr.Dataset:
    """Follow independent mutations, each starting as one nucleus in one spore.

    The life cycle is that of `evolve_fungi`. Carriers are rare, so one that fuses always meets the
    wild type, and the carriers form a branching process. Without fusion, the probability of
    fixation tends to 1/N_s. Time is in generations.

    Returns ``fixed (generation)``, the share of mutations for which some colony of that generation
    holds mutant nuclei only, and ``surviving (generation)``, the share that is not yet extinct.
    ``fixed_error`` and ``surviving_error`` are their binomial standard errors.

    >>> fates = follow_mutations(mutations=50_000, spore_size=5, anastomosis=0, seed=1)
    >>> round(float(fates["fixed"].sel(generation=25)), 1)
    0.2
    """
    total, cycle = parameters.mutations, cycle_of(parameters)
    batch = max(1, _LIFE_CYCLES_PER_PIECE // parameters.generations)
    tally = np.zeros((len(_FATES), parameters.generations + 1), dtype=np.int64)
    lock, state = threading.Lock(), RunState(tally)

    def follow_batch(piece: int) -> Iterator[float]:
        if state.track(piece):  # a batch is a single burst
            return
        seed = np.random.SeedSequence(parameters.seed, spawn_key=(piece,))
        own = np.zeros_like(tally)
        mutations = min(batch, total - piece * batch)
        _follow(Generator(np.random.SFC64(seed)), mutations, parameters.anastomosis, cycle, *own)
        with lock:
            np.add(tally, own, out=tally)
        yield 1.0

    run_pieces(follow_batch, -(-total // batch), parameters, state)

    generations = np.arange(parameters.generations + 1)
    result = xr.Dataset(coords={"generation": ("generation", generations, labelled("generation"))})
    for (fate, meaning), share in zip(_FATES.items(), tally / total, strict=True):
        error = np.sqrt(share * (1 - share) / total)
        result[fate] = ("generation", share, labelled(meaning))
        result[f"{fate}_error"] = ("generation", error, labelled(f"standard error of {fate}"))
    return result


@compiled
def _follow(
    rng: Generator,
    mutations: int,
    anastomosis: float,
    cycle: Cycle,
    fixed: NDArray[np.int64],
    surviving: NDArray[np.int64],
) -> None:
    size = cycle[0]
    # Spores by their number of mutant nuclei. Entry 0 collects the wild type, and is never read.
    carriers, offspring = np.zeros(size + 1, np.int64), np.zeros(size + 1, np.int64)
    for _ in range(mutations):
        carriers[1] += 1
        for generation in range(fixed.size):
            fixed[generation] += carriers[size] > 0
            surviving[generation] += 1
            mutant_nuclei = 0
            for marked in range(1, size + 1):
                while carriers[marked] > 0:
                    carriers[marked] -= 1
                    parents = 2 if rng.random() < anastomosis else 1
                    for child in reproduce(rng, marked, parents, cycle):
                        offspring[child] += 1
                        mutant_nuclei += child
            carriers, offspring = offspring, carriers
            if mutant_nuclei == 0:
                break
        for marked in range(size + 1):
            carriers[marked] = 0
