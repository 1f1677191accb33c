"""Identities of the fungi.

The recursion for the whole distribution is an identity only without fusion, where colonies are
independent. With fusion it is a limit, and the heterozygosity takes its place.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np
import xarray as xr

from selfreset.theory.fungi import Fungus, differing, genotype_distribution, heterozygosity
from selfreset.verification.check import (
    Check,
    Slopes,
    check_agreement,
    check_mean,
    check_share,
    mean_is_gaussian,
    slope,
)

# A mean heterozygosity is Gaussian far into its tails if this much of it is left, and either the
# replicas or the colonies that have changed in each are many.
_LEAST_HETEROZYGOSITY = 0.1
_LEAST_CHANGED_COLONIES = 200
# Fewer replicas could all agree by chance, and would then show no error at all.
_LEAST_REPLICAS = 8
# Beyond this × N_s√colonies generations, the drift of the whole population skews a replica.
_LONGEST_RUN = 0.04


@dataclass(frozen=True)
class _DriftingLess(Fungus):
    """Only the share ``drift`` of the colonies drifts; the rest pass their nuclei on unchanged."""

    drift: float = 1.0

    def offspring(self, parents: int) -> np.ndarray:
        law = super().offspring(parents)
        return self.drift * law + (1 - self.drift) * np.eye(len(law))


def checks(job: xr.Dataset) -> Iterator[Check]:
    fungus = Fungus.described_by(job.attrs)
    if not fungus.tractable or fungus.spore_size == 1:  # a single nucleus is fixed from the start
        return
    histogram = job["histogram"].transpose(..., "generation", "count").to_numpy()
    histogram = histogram.reshape(-1, *histogram.shape[-2:])
    recorded = job["fixed"].transpose(..., "generation").to_numpy().reshape(histogram.shape[:2])
    fixed = histogram[..., [0, -1]].sum(axis=2) / job.attrs["colonies"]
    yield from check_agreement(
        "largest gap between fixed and the histogram's ends", recorded, fixed
    )
    if fungus.anastomosis == 0:
        yield from _independent_colonies(fungus, histogram.sum(axis=0))
    elif len(histogram) >= _LEAST_REPLICAS and job.attrs["colonies"] > 1:
        yield from _heterozygosity(fungus, int(job.attrs["colonies"]), histogram)


def _slopes(fungus: Fungus, expected: Callable[[Fungus], float]) -> Slopes:
    return {
        f"fungi: genetic drift in a generation, with {fungus.growth} growth": slope(
            lambda factor: expected(_DriftingLess(**vars(fungus), drift=factor))
        ),
        "fungi: anastomosis probability": slope(
            lambda factor: expected(replace(fungus, anastomosis=factor * fungus.anastomosis))
        ),
    }


def _independent_colonies(fungus: Fungus, histogram: np.ndarray) -> Iterator[Check]:
    """Both sets are symmetric, so it does not matter which way an odd spore was rounded."""

    def check(name: str, generation: int, chosen: np.ndarray) -> Check:
        def share(fungus: Fungus) -> float:
            return float(genotype_distribution(fungus, generation)[-1, chosen].sum())

        cases, colonies = int(histogram[generation, chosen].sum()), int(histogram[generation].sum())
        identity = f"share of {name} colonies in generation {generation}"
        return check_share(identity, cases, colonies, share(fungus), _slopes(fungus, share))

    offset = np.abs(np.linspace(-1, 1, fungus.spore_size + 1)).round(9)
    yield check("nearly even", 1, offset <= 0.25)
    yield check("fixed", len(histogram) - 1, offset == 1)


def _heterozygosity(fungus: Fungus, colonies: int, histogram: np.ndarray) -> Iterator[Check]:
    exact = heterozygosity(fungus, colonies, histogram.shape[1] - 1)
    measured = histogram @ differing(fungus.spore_size) / colonies
    testable = np.flatnonzero(exact[1:] >= _LEAST_HETEROZYGOSITY) + 1
    if not testable.size:
        return
    last = int(testable[-1])
    changed = colonies * abs(1 - exact[last] / exact[0])
    young = last <= _LONGEST_RUN * fungus.spore_size * math.sqrt(colonies)
    if (changed >= _LEAST_CHANGED_COLONIES and young) or mean_is_gaussian(measured[:, last]):
        slopes = _slopes(fungus, lambda each: heterozygosity(each, colonies, last)[-1])
        identity = f"heterozygosity in generation {last}"
        yield check_mean(identity, measured[:, last], float(exact[last]), slopes)
