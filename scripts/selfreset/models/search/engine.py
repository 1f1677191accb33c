"""`first_passage`: shares the searches among threads, and labels their results."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
import xarray as xr

from selfreset.errors import InputError
from selfreset.models.particles import loop, schedule
from selfreset.models.particles.fast import search as fast
from selfreset.models.particles.parts.force.check import checked_step, warn_of_jolts
from selfreset.models.particles.parts.target.compiled import target_of
from selfreset.models.particles.process import Process, process_of
from selfreset.models.particles.randomness import new_randomness, to_save
from selfreset.models.particles.tally import raise_fault
from selfreset.models.search.parameters import SearchParameters
from selfreset.runtime.parallel import run_pieces
from selfreset.runtime.run_state import RunState
from selfreset.runtime.simulation import labelled, simulation

# Goes on for one burst, with the arrays that a piece carries from one to the next.
GoOn = Callable[[loop.Searches, Any, loop.Work], None]


@simulation(SearchParameters)
def first_passage(parameters: SearchParameters) -> xr.Dataset:
    """The time T at which a searcher first reaches a target. It takes the model of `simulate`.

    A searcher that returns to its start at the rate r reaches the distance l after a mean time of
    (exp(l√r) − 1)/r. With ``rho`` it is one of N particles that reset in pairs. Lengths are in δ₀
    and times in δ₀²/D.

    >>> result = first_passage(rate=1, target=1, runs=100_000, seed=1)
    >>> round(result["passage_time"].mean().item(), 1)
    1.7

    The result also holds which target was ``found``, and the ``resets`` that the searchers took
    part in, summed over them. A run that lasts until the cap is ``censored``: its ``passage_time``
    is the cap, and ``found`` is −1. The attribute ``censored_share`` says how many do, and there
    is a warning if that lowers the mean by more than its error. A search is exact, unless the
    result names a ``time_step``.
    """
    given = parameters
    if given.stepped:
        given = given.model_copy(update={"time_step": checked_step(given)})
    process, new_particles, go_on = _choose_loop(given)
    # The runs of a piece share random streams, so a piece is always simulated from its start.
    pieces = schedule.pieces_of_runs(given.repeats, given.simulated, given.is_fast)
    offset, count = pieces[0].start, pieces[-1].stop - pieces[0].start
    results = np.zeros(count), np.zeros(count, dtype=np.int64), np.zeros(count, dtype=np.int32)
    most_events = given.limits.events / given.runs if given.time_cap == math.inf else math.inf
    ends, state = (
        (given.time_cap, most_events, schedule.BURST_EVENTS, given.work_rate),
        RunState(*results, process.force.jolts),
    )
    ordered = given.n if process.group else 0

    def run_piece(piece: int) -> Iterator[float]:
        numbers = pieces[piece]
        times, resets, found = (
            each[numbers.start - offset : numbers.stop - offset] for each in results
        )
        seeds = np.random.SeedSequence(given.seed, spawn_key=[numbers.start])
        work, particles = loop.new_work(ordered, process, *new_randomness(seeds)), new_particles()
        state.track(piece, *to_save(work.block), work.rng, work.tally, work.order, *particles)
        while work.tally["run"] < len(numbers):
            go_on(loop.Searches(times, resets, found, *ends), particles, work)
            raise_fault(work.tally)
            if work.tally["fault"]:
                raise InputError(given.lost_particles() or "a searcher has gone to infinity")
            yield work.tally["run"] / len(numbers)

    run_pieces(run_piece, len(pieces), given, state, sizes=[len(piece) for piece in pieces])
    warn_of_jolts(process.force.jolts[0], results[0].sum() * given.simulated, given)
    times, resets, found = (each[given.first_run - offset :] for each in results)
    variables = {
        "passage_time": ("run", times, labelled("first-passage time, or the cap", "δ₀²/D")),
        "censored": ("run", found < 0, labelled("whether the run reached the time cap")),
        "resets": ("run", resets, labelled("resets that the searchers took")),
        "found": ("run", found, labelled("index of the target that was found, or −1")),
    }
    runs = ("run", given.first_run + np.arange(given.runs), labelled("run"))
    return xr.Dataset(variables, {"run": runs}, given.how_it_ran() | {"time_cap": given.time_cap})


def _choose_loop(given: SearchParameters) -> tuple[Process, Callable[[], Any], GoOn]:
    """The process, a function that makes a piece's arrays, and one that runs a burst."""
    if given.is_fast:
        party = fast.party_of(given)

        def go_on(runs: loop.Searches, arrays: Any, work: loop.Work) -> None:
            searchers, others, room = arrays
            fast.search(runs, searchers, others, room, party, work.block, work.rng, work.tally)

        return Process(), lambda: fast.new_particles(given), go_on
    process = process_of(given)._replace(target=target_of(given), searchers=given.searchers)
    count, dim, address = given.simulated, given.dim, loop.evolver()
    points = np.array(given.start_points)
    start = points[np.arange(count) * len(points) // given.n]

    def new_cloud() -> loop.Cloud:
        plans = np.zeros((count, loop.DESTINATION + dim if given.return_rate else 0))
        ticks = np.zeros(int(given.has_shared_clock))
        return loop.Cloud(np.zeros((count, dim + given.law.columns + 1)), plans, ticks)

    return (
        process,
        new_cloud,
        lambda runs, cloud, work: loop.run_searches(address, runs, cloud, start, process, work),
    )
