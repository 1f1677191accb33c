"""Cuts a run into bursts of compiled code: short enough for Ctrl-C, long enough to be cheap.

The cuts depend on the parameters alone, so the data do not depend on the threads or the machine.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from selfreset.models.particles.parameters import ParticleParameters

BURST_EVENTS = 2**21
SNAPSHOT_PARTICLES = 2**16
EVENTS_PER_PARTICLE_BETWEEN_RESTARTS = 64


class Stage(NamedTuple):
    """One burst. If it takes snapshots but reaches no output time, it only restarts the clock."""

    epoch: float  # the time at which the clock was last 0
    clock: float
    spans: np.ndarray
    takes_snapshots: bool
    outputs: range  # the indices of the times that it reaches


def replicas_per_piece(parameters: ParticleParameters) -> int:
    """Small replicas run together, as many as fit into one burst.

    They use the piece's random streams one after the other. Since there is only that one burst,
    a replica's data do not depend on how many follow it.
    """
    events = parameters.work_rate * parameters.times[-1]
    recorded = parameters.n * len(parameters.times)
    return max(1, int(min(BURST_EVENTS / 4 / (1 + events), SNAPSHOT_PARTICLES / recorded)))


def pieces_of_runs(runs: range, simulated: int, is_fast: bool) -> list[range]:
    """The pieces that hold these runs of a search. Those of one piece share its random streams.

    The first pieces are short, so that a few long runs still keep all threads busy. No guess of
    how long a run lasts enters, since a better guess would then change every sample.
    """
    fewest = max(8, 256 // simulated if is_fast else 0)  # starting a piece takes time too
    longest = min(max(fewest, 2**17 // simulated), 2**15)
    pieces, start = [], 0
    while start < runs.stop:
        size = min(max(fewest, start // 2), longest)
        if size == longest and start < runs.start:
            start += (runs.start - start) // size * size
        if start + size > runs.start:
            pieces.append(range(start, min(start + size, runs.stop)))
        start += size
    return pieces


def outputs_per_burst(parameters: ParticleParameters) -> int:
    return max(1, min(len(parameters.times), SNAPSHOT_PARTICLES // parameters.n))


def stages(parameters: ParticleParameters, times: np.ndarray) -> Iterator[Stage]:
    longest = BURST_EVENTS / parameters.work_rate if parameters.work_rate else math.inf
    if parameters.step < math.inf:
        longest = max(longest, parameters.step)
    # Updating all particles costs N moves, so a large ensemble restarts its clock less often.
    restart_every = math.ceil(EVENTS_PER_PARTICLE_BETWEEN_RESTARTS * parameters.n / BURST_EVENTS)
    most_outputs = outputs_per_burst(parameters)
    first, epoch = 0, 0.0
    while first < len(times):
        if times[first] - epoch <= longest:
            ahead = times[first : first + most_outputs]
            ahead = ahead[ahead - epoch <= longest]
            outputs = range(first, first + len(ahead))
            yield Stage(epoch, 0.0, np.diff(ahead, prepend=epoch), True, outputs)
            first = outputs.stop
        else:
            cuts = math.ceil((times[first] - epoch) / longest)
            span, clock = float(times[first] - epoch) / cuts, 0.0
            for cut in range(1, cuts + 1):
                restarts = cut == cuts or cut % restart_every == 0
                outputs = range(first, first + (cut == cuts))
                yield Stage(epoch, clock, np.array([span]), restarts, outputs)
                epoch, clock = (epoch + clock + span, 0.0) if restarts else (epoch, clock + span)
            first += 1
        epoch = float(times[first - 1])
