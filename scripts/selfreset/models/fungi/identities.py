"""Identities of the fungi.

The recursion for the whole distribution is an identity only without fusion, where colonies are
independent. With fusion it is a limit, and the heterozygosity takes its place.
"""

from collections.abc import Iterator

import numpy as np
import xarray as xr

from selfreset.theory.fungi import Fungus, differing, genotype_distribution, heterozygosity
from selfreset.verification.check import Check, check_mean, check_share

# With these, a mean over replicas of a number from 0 to 1 is Gaussian far into its tails.
_LEAST_REPLICAS = 1000
_LEAST_HETEROZYGOSITY = 0.1


def checks(job: xr.Dataset) -> Iterator[Check]:
    fungus = Fungus.described_by(job.attrs)
    if not fungus.tractable:
        return
    histogram = job["histogram"].transpose(..., "generation", "count").to_numpy()
    histogram = histogram.reshape(-1, *histogram.shape[-2:])
    if fungus.anastomosis == 0:
        yield from _independent_colonies(fungus, histogram.sum(axis=0))
    if len(histogram) >= _LEAST_REPLICAS and min(fungus.spore_size, job.attrs["colonies"]) > 1:
        yield from _heterozygosity(fungus, job.attrs["colonies"], histogram)


def _independent_colonies(fungus: Fungus, histogram: np.ndarray) -> Iterator[Check]:
    """Both sets are symmetric, so it does not matter which way an odd spore was rounded."""
    generations = len(histogram) - 1
    exact = genotype_distribution(fungus, generations)
    offset = np.abs(np.linspace(-1, 1, fungus.spore_size + 1)).round(9)
    for name, generation, chosen in (
        ("share of nearly even colonies", 1, offset <= 0.25),
        ("share of fixed colonies", generations, offset == 1),
    ):
        tally = histogram[generation]
        share = float(exact[generation, chosen].sum())
        identity = f"{name} in generation {generation}"
        yield check_share(identity, int(tally[chosen].sum()), int(tally.sum()), share)


def _heterozygosity(fungus: Fungus, colonies: int, histogram: np.ndarray) -> Iterator[Check]:
    exact = heterozygosity(fungus, colonies, histogram.shape[1] - 1)
    measured = histogram @ differing(fungus.spore_size) / colonies
    testable = np.flatnonzero(exact[1:] >= _LEAST_HETEROZYGOSITY) + 1
    for generation in np.union1d(testable[:1], testable[-1:]):
        identity = f"heterozygosity in generation {generation}"
        yield check_mean(identity, measured[:, generation], float(exact[generation]))
