"""`first_passage`: shares the searches among threads, and labels their results."""

import math
import warnings
from collections.abc import Iterator

import numpy as np
import xarray as xr

from selfreset.errors import InputError
from selfreset.models.particles.engines.process import process_of
from selfreset.models.particles.engines.schedule import BURST_EVENTS
from selfreset.models.particles.engines.scopes import SEARCH_IN_PAIRS
from selfreset.models.particles.engines.tuned.proposals import new_block
from selfreset.models.particles.sampling.motion import Motion
from selfreset.models.search import general, in_pairs
from selfreset.models.search.parameters import SearchParameters
from selfreset.runtime.parallel import run_pieces
from selfreset.runtime.run_state import RunState
from selfreset.runtime.simulation import labelled, simulation

_MANY_CENSORED = 0.05  # with an exponential tail, the mean is too low by the same share


@simulation(SearchParameters)
def first_passage(parameters: SearchParameters) -> xr.Dataset:
    """The time T at which a searcher, a marked particle of N, is first at or beyond the target l.

    All start at 0 and move as in `simulate`. Lengths are in δ₀ and times in δ₀²/D. A run that
    lasts until the cap is ``censored``, and its ``passage_time`` is the cap. The attribute
    ``censored_share`` says how many do, and above 5 % there is a warning. ``resets`` counts the
    resets that each searcher took part in, summed over the searchers. Under extrinsic resetting
    at rate r = ϱ/2, the mean of T is (exp(l√r) − 1)/r:

    >>> result = first_passage(n=200, rho=32, target=0.4, runs=50_000, scheme="extrinsic", seed=1)
    >>> round(result["passage_time"].mean().item(), 2)
    0.25
    """
    process = process_of(parameters, Motion(drift=parameters.drift))
    method = in_pairs if SEARCH_IN_PAIRS.covers(parameters) else general
    group = max(1, int(BURST_EVENTS / 4 / (parameters.events_per_run + in_pairs.SEGMENT_EVENTS)))
    # The runs of a piece share a random stream, so a piece is always simulated from its start.
    first_piece, unwanted = divmod(parameters.first_run, group)
    count = unwanted + parameters.runs
    times, resets = np.empty(count), np.zeros(count, dtype=np.int64)
    state = RunState(times, resets)

    def run_piece(piece: int) -> Iterator[float]:
        seeds = np.random.SeedSequence(parameters.seed, spawn_key=[first_piece + piece])
        for_crowd, for_marked = seeds.spawn(2)
        block, rng = new_block(for_crowd, process.kernel), np.random.default_rng(for_marked)
        rows = slice(piece * group, (piece + 1) * group)
        go_on, carried = method.prepare(parameters, process, times[rows], resets[rows], block, rng)
        reached = np.zeros(2)  # the run, and the time within it
        state.track(piece, block, rng, reached, *carried)
        while reached[0] < len(times[rows]):
            reached[:] = go_on(int(reached[0]), reached[1])
            if math.isnan(reached[1]):
                raise InputError("rule: throws particles to infinity, or gives no number")
            yield reached[0] / len(times[rows])

    run_pieces(run_piece, -(-count // group), parameters, state)
    times, resets = times[unwanted:], resets[unwanted:]
    censored = times >= parameters.time_cap
    if censored.mean() > _MANY_CENSORED:
        warnings.warn(
            f"{censored.sum()} of {censored.size} searches are censored: they had not found the "
            f"target by the time_cap of {parameters.time_cap:g}, and count with that time. The "
            "mean passage_time is therefore too low; raise time_cap",
            stacklevel=3,
        )
    variables = {
        "passage_time": ("run", times, labelled("first-passage time, or the cap", "δ₀²/D")),
        "censored": ("run", censored, labelled("whether the run reached the time cap")),
        "resets": ("run", resets, labelled("resets that the searchers took")),
    }
    numbers = parameters.first_run + np.arange(parameters.runs)
    return xr.Dataset(variables, {"run": ("run", numbers, labelled("run"))})
