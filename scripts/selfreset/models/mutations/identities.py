"""Identities of new mutations: each is an independent trial of an exactly solved process."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import xarray as xr

from selfreset.theory.fungi import Fungus, mutation_reaches
from selfreset.verification.check import Check, check_share, slope


def checks(job: xr.Dataset) -> Iterator[Check]:
    fungus, last, trials = Fungus.described_by(job.attrs), job.generations, job.mutations
    if not fungus.tractable:
        return

    def share(nuclei: int, factor: float) -> float:
        changed = replace(fungus, anastomosis=factor * fungus.anastomosis)
        return float(mutation_reaches(changed, nuclei, last)[-1])

    for fate, nuclei in (("fixed", fungus.spore_size), ("surviving", 1)):
        cases = round(float(job[fate].sel(generation=last)) * trials)
        change = slope(partial(share, nuclei))
        slopes = {"mutations: anastomosis probability": change} if change else None
        identity = f"share of mutations {fate} in generation {last}"
        yield check_share(identity, cases, trials, share(nuclei, 1), slopes)
