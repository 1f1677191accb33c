"""A population of fungi whose nuclei are of two neutral genotypes."""

from collections.abc import Iterator
from itertools import islice, product

import numpy as np
import xarray as xr
from numpy.random import Generator
from numpy.typing import NDArray

from selfreset.models.fungi.life_cycle import Cycle, cycle_of, reproduce
from selfreset.models.fungi.parameters import FungiParameters
from selfreset.runtime.jit import lean
from selfreset.runtime.parallel import run_pieces
from selfreset.runtime.run_state import RunState
from selfreset.runtime.simulation import labelled, simulation

_BURST = 2**16  # colonies between looks at Ctrl-C; even, so that no pair is split


@simulation(FungiParameters)
def evolve_fungi(parameters: FungiParameters) -> xr.Dataset:
    """Follow colonies whose spores start with half of their N_s nuclei of each genotype.

    In a generation, a share p of the spores fuses in random pairs, every colony grows, and each
    makes one spore for each that founded it. In a large population the distribution f of a spore's
    count of the first genotype obeys f′ = (1 − p) f T₁ + p (f ∗ f) T₂, where T₁ and T₂ take N_s
    and 2 N_s nuclei through growth and sporulation. Time is in generations.

    Returns ``histogram (generation, count)``, in colonies, and ``fixed (generation)``, the share
    of colonies that hold one genotype only. Generation 0 is the start.

    >>> fungi = evolve_fungi(colonies=5000, spore_size=20, anastomosis=0, generations=25, seed=1)
    >>> round(float(fungi["fixed"].sel(generation=25)), 1)
    0.8
    """
    shape = (parameters.replicas, parameters.generations + 1, parameters.spore_size + 1)
    counts = np.zeros(shape, dtype=np.int64)
    state = RunState(counts)
    run_pieces(
        lambda row: _evolve(parameters, row, counts[row], state), shape[0], parameters, state
    )

    fixed = (counts[..., 0] + counts[..., -1]) / parameters.colonies
    dims = ("replica", "generation", "count")
    names = ("independent population", "generation", "nuclei of the first genotype in a spore")
    numbers = (np.array(parameters.repeats), *map(np.arange, shape[1:]))
    return xr.Dataset(
        {
            "fixed": (dims[:2], fixed, labelled("share of colonies with one genotype only")),
            "histogram": (dims, counts, labelled("colonies")),
        },
        {
            dim: (dim, values, labelled(name))
            for dim, values, name in zip(dims, numbers, names, strict=True)
        },
    )


def _evolve(
    parameters: FungiParameters, row: int, histogram: NDArray[np.int64], state: RunState
) -> Iterator[float]:
    replica = parameters.repeats[row]
    rng = Generator(np.random.SFC64(np.random.SeedSequence(parameters.seed, spawn_key=(replica,))))
    colonies, size, cycle = parameters.colonies, parameters.spore_size, cycle_of(parameters)
    spores = np.full(colonies, size // 2, dtype=np.int16)
    spores[: colonies // 2] += size % 2
    histogram[0, size - size // 2] = colonies // 2
    histogram[0, size // 2] = colonies - size % 2 * (colonies // 2)
    pairs = np.zeros(1, dtype=np.int64)

    bursts = product(range(parameters.generations), range(0, colonies, _BURST))
    for generation, start in islice(bursts, state.track(row, rng, spores, pairs), None):
        if start == 0:
            # Rounding at random keeps the mean share that fuses exact in a small population.
            pairs[0] = min(int(parameters.anastomosis * colonies / 2 + rng.random()), colonies // 2)
        stop = min(start + _BURST, colonies)
        _renew(rng, spores, start, stop, 2 * int(pairs[0]), cycle, histogram[generation + 1])
        yield (generation + stop / colonies) / parameters.generations


@lean
def _renew(
    rng: Generator,
    spores: NDArray[np.int16],
    start: int,
    stop: int,
    fusing: int,
    cycle: Cycle,
    tally: NDArray[np.int64],
) -> None:
    """Replace ``spores[start:stop]`` by their offspring. The first ``fusing`` places fuse."""
    here = start
    while here < stop:
        parents = 2 if here < fusing else 1
        marked = 0
        for place in range(here, here + parents):
            if parents == 2:  # a Fisher–Yates step, among the spores that have not reproduced
                other = place + int(rng.random() * (spores.size - place))
                spores[place], spores[other] = spores[other], spores[place]
            marked += spores[place]
        offspring = reproduce(rng, marked, parents, cycle)
        for child in range(parents):
            spores[here + child] = offspring[child]
            tally[offspring[child]] += 1
        here += parents
