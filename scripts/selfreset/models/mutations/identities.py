"""Identities of new mutations: each is an independent trial of an exactly solved process."""

from collections.abc import Iterator

import xarray as xr

from selfreset.theory.fungi import Fungus, mutation_reaches
from selfreset.verification.check import Check, check_share


def checks(job: xr.Dataset) -> Iterator[Check]:
    fungus, last, trials = Fungus.described_by(job.attrs), job.generations, job.mutations
    if not fungus.tractable:
        return
    for fate, nuclei in (("fixed", fungus.spore_size), ("surviving", 1)):
        cases = round(float(job[fate].sel(generation=last)) * trials)
        exact = float(mutation_reaches(fungus, nuclei, last)[-1])
        yield check_share(f"share of mutations {fate} in generation {last}", cases, trials, exact)
