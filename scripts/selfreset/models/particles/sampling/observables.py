"""What is measured on each snapshot of the particles. All engines share it."""

from typing import NamedTuple

import numpy as np

from selfreset.models.particles.parameters import CONTRACTION_PAIRS, ParticleParameters
from selfreset.models.particles.sampling.kernels import Kernel, count_up_to, kernel_at
from selfreset.models.particles.sampling.motion import squared_distance
from selfreset.runtime.jit import inner, lean

SCALARS = VARIANCE, SKEWNESS, KURTOSIS, CONTRACTION, COHERENCE = range(5)
_SCATTER = 2_654_435_761  # a prime, so that its multiples visit every offset
_FINE_BITS = 44  # without its last bits, a float names one of 256 cells in each factor of two


class Measurements(NamedTuple):
    """Indexed by replica and time. An array that was not asked for has a last axis of length 0."""

    scalars: np.ndarray
    mean: np.ndarray
    histogram: np.ndarray
    tail: np.ndarray
    trajectory: np.ndarray
    histogram_edges: np.ndarray
    tail_edges: np.ndarray
    tail_guide: np.ndarray
    first_cell: int

    def changing(self) -> tuple[np.ndarray, ...]:
        return self.scalars, self.mean, self.histogram, self.tail, self.trajectory


def blank_measurements(parameters: ParticleParameters) -> Measurements:
    shape = (parameters.replicas, len(parameters.times))
    edges = np.array(parameters.histogram_edges or [], dtype=float)
    distances = np.array(parameters.tail_edges or [], dtype=float)
    # For each cell, the edges below it. That is four times as fast as a bisection.
    cells = distances[distances > 0].view(np.int64) >> _FINE_BITS
    first, last = (cells[0] - 1, cells[-1] + 1) if cells.size else (0, 0)
    guide = np.searchsorted(distances, (np.arange(first, last + 1) << _FINE_BITS).view(float))
    guide[0] = 0
    return Measurements(
        scalars=np.zeros((len(SCALARS), *shape)),
        mean=np.zeros((*shape, parameters.dim)),
        histogram=np.zeros((*shape, len(edges[1:])), dtype=np.int64),
        tail=np.zeros((*shape, len(distances)), dtype=np.int64),
        trajectory=np.zeros((*shape, parameters.n * parameters.trajectories)),
        histogram_edges=edges,
        tail_edges=distances,
        tail_guide=guide,
        first_cell=int(first),
    )


@lean
def measure(
    snapshots: np.ndarray,
    into: Measurements,
    first_replica: int,
    first_time: int,
    kernel: Kernel,
    uniforms: np.ndarray,
) -> None:
    """``uniforms`` (replica, time, 2) pick the pairs of the contraction, unless it is empty."""
    for row in range(snapshots.shape[0]):
        for column in range(snapshots.shape[1]):
            points, replica, time = snapshots[row, column], first_replica + row, first_time + column
            mean, scalars = into.mean[replica, time], into.scalars[:, replica, time]
            _moments(points, mean, scalars)
            if uniforms.size:
                scalars[CONTRACTION] = _contraction(points, kernel, uniforms[row, column])
            if into.histogram.size:
                _histogram(points, into.histogram_edges, into.histogram[replica, time])
            if into.tail.size:
                _tail(points, mean, into, into.tail[replica, time])
            for i in range(into.trajectory.shape[2]):
                into.trajectory[replica, time, i] = points[i, 0]


@inner
def _moments(points: np.ndarray, mean: np.ndarray, scalars: np.ndarray) -> None:
    n, dim = points.shape
    for axis in range(dim):
        # Sums are taken about a particle, then about the mean: a far cloud loses no digits.
        shift = 0.0
        for i in range(n):
            shift += points[i, axis] - points[0, axis]
        mean[axis] = centre = points[0, axis] + shift / n
        second = third = fourth = 0.0
        for i in range(n):
            offset = points[i, axis] - centre
            second += offset**2
            third += offset**3
            fourth += offset**4
        scalars[VARIANCE] += second / (n - 1)
        if axis == 0:
            scalars[SKEWNESS] = third / second / np.sqrt(second / n)
            scalars[KURTOSIS] = n * fourth / second**2 - 3


@inner
def _contraction(points: np.ndarray, kernel: Kernel, uniforms: np.ndarray) -> float:
    """⟨δ²K(δ)⟩ over pairs that are each uniform, though two numbers pick them all."""
    n, dim = points.shape
    pairs = min(n, CONTRACTION_PAIRS)
    i, offset, stride = int(uniforms[0] * n), int(uniforms[1] * (n - 1)), _SCATTER % (n - 1)
    total = 0.0
    for _ in range(pairs):
        i = i + 1 if i + 1 < n else 0
        offset += stride - (n - 1) * (offset + stride >= n - 1)
        j = i + 1 + offset - n * (i + 1 + offset >= n)
        squared = squared_distance(points[i], points[j], dim)
        total += squared * kernel_at(kernel, squared)
    return total / pairs


@inner
def _histogram(points: np.ndarray, edges: np.ndarray, counts: np.ndarray) -> None:
    """Bins are as in ``np.histogram``: each holds its left edge, and the last one both."""
    last, per_length = len(counts) - 1, len(counts) / (edges[-1] - edges[0])
    for i in range(len(points)):
        x = points[i, 0]
        if edges[0] <= x <= edges[-1]:
            index = min(int((x - edges[0]) * per_length), last)  # right if the bins are equal
            if not edges[index] <= x < edges[index + 1]:
                index = min(count_up_to(x, edges) - 1, last)
            counts[index] += 1


@inner
def _tail(points: np.ndarray, mean: np.ndarray, into: Measurements, counts: np.ndarray) -> None:
    distances, guide = into.tail_edges, into.tail_guide
    for i in range(len(points)):
        distance = np.sqrt(squared_distance(points[i], mean, len(mean)))
        cell = int(np.float64(distance).view(np.int64) >> _FINE_BITS) - into.first_cell
        passed = guide[min(max(cell, 0), len(guide) - 1)]
        while passed < len(distances) and distances[passed] < distance:
            passed += 1
        if passed:
            counts[passed - 1] += 1
    for index in range(len(counts) - 1, 0, -1):
        counts[index - 1] += counts[index]
