"""What is measured on each snapshot of the particles. All engines share it."""

import numpy as np
from numpy.random import Generator

from selfreset.models.particles.motions.compiled import squared_distance
from selfreset.models.particles.parameters import CONTRACTION_PAIRS, ParticleParameters
from selfreset.models.particles.parts.group.compiled import gather, pick
from selfreset.models.particles.parts.kernel.compiled import Kernel, count_up_to, kernel_at
from selfreset.models.particles.parts.space.compiled import Space, space_of
from selfreset.runtime.jit import lean
from selfreset.runtime.random.polynomials import circle

_SCATTER = 2_654_435_761  # a prime, so that its multiples visit every offset
_FINE_BITS = 44  # without its last bits, a float names one of 256 cells in each factor of two


class Measurements:
    """``arrays`` are by name, and then by replica and time."""

    def __init__(self, given: ParticleParameters, kernel: Kernel) -> None:
        self._given, self._kernel, self._space = given, kernel, space_of(given)
        self._edges = np.array(given.histogram_edges or [], dtype=float)
        self._distances = distances = np.array(given.tail_edges or [], dtype=float)
        # For each cell, the edges below it. That is four times as fast as a bisection.
        cells = distances[distances > 0].view(np.int64) >> _FINE_BITS
        first, last = (int(cells[0]) - 1, cells[-1] + 1) if cells.size else (0, 0)
        guide = np.searchsorted(distances, (np.arange(first, last + 1) << _FINE_BITS).view(float))
        guide[0] = 0
        self._guide = guide, first
        self.arrays = self._blank((given.replicas, len(given.times)))

    def _blank(self, shape: tuple[int, ...]) -> dict[str, np.ndarray]:
        arrays = {"mean": np.zeros((*shape, self._given.dim)), "moments": np.zeros((*shape, 3))}
        if self._given.scheme == "cooperative":
            arrays["contraction"] = np.zeros(shape)
        if self._space.wraps:
            arrays["coherence"] = np.zeros(shape)
        if self._edges.size:
            arrays["histogram"] = np.zeros((*shape, len(self._edges) - 1), dtype=np.int64)
        if self._distances.size:
            arrays["tail"] = np.zeros((*shape, len(self._distances)), dtype=np.int64)
        if self._given.trajectories:
            arrays["trajectory"] = np.zeros((*shape, self._given.n))
        return arrays

    def measure(self, snapshots: np.ndarray, replica: int, time: int, rng: Generator) -> None:
        """``snapshots`` begin at this replica, and at the output time with this index."""
        replicas, times, n, dim = snapshots.shape
        frames, found = snapshots.reshape(-1, n, dim), self._blank((replicas * times,))
        _moments(frames, found["mean"], found["moments"])
        size, kernel, space = self._given.group_size, self._kernel, self._space
        if "contraction" in found and size == 2 and not space.wraps:
            _contraction(frames, kernel, rng.random((len(frames), 2)), found["contraction"])
        elif "contraction" in found:
            room = np.empty(n, np.uint32), np.empty((size, dim))
            _contraction_of_groups(frames, kernel, space, rng, *room, found["contraction"])
        if "coherence" in found:
            _coherence(frames, space.per_length, found["coherence"])
        if "histogram" in found:
            _histogram(frames, self._edges, found["histogram"])
        if "tail" in found:
            _tail(frames, found["mean"], self._distances, *self._guide, found["tail"])
        if "trajectory" in found:
            found["trajectory"] = frames[..., 0]
        for name, values in found.items():
            by_replica = values.reshape(replicas, times, *values.shape[1:])
            self.arrays[name][replica : replica + replicas, time : time + times] = by_replica


@lean
def _moments(frames: np.ndarray, means: np.ndarray, moments: np.ndarray) -> None:
    """The variance, and the skewness and excess kurtosis along the first axis."""
    count, n, dim = frames.shape
    for frame in range(count):
        for axis in range(dim):
            # Sums are taken about a particle, then about the mean: a far cloud loses no digits.
            shift = 0.0
            for i in range(n):
                shift += frames[frame, i, axis] - frames[frame, 0, axis]
            means[frame, axis] = centre = frames[frame, 0, axis] + shift / n
            second = third = fourth = 0.0
            for i in range(n):
                offset = frames[frame, i, axis] - centre
                square = offset * offset
                second, third, fourth = (
                    second + square,
                    third + square * offset,
                    fourth + square * square,
                )
            moments[frame, 0] += second / (n - 1)
            if axis == 0:
                moments[frame, 1] = third / second / np.sqrt(second / n)
                moments[frame, 2] = n * fourth / (second * second) - 3


@lean
def _contraction(
    frames: np.ndarray, kernel: Kernel, uniforms: np.ndarray, found: np.ndarray
) -> None:
    """⟨δ²K(δ)⟩ over pairs that are each uniform, though two numbers pick them all."""
    count, n, dim = frames.shape
    pairs, stride = min(n, CONTRACTION_PAIRS), _SCATTER % (n - 1)
    for frame in range(count):
        i, offset, total = int(uniforms[frame, 0] * n), int(uniforms[frame, 1] * (n - 1)), 0.0
        for _ in range(pairs):
            i = i + 1 if i + 1 < n else 0
            offset += stride - (n - 1) * (offset + stride >= n - 1)
            j = i + 1 + offset - n * (i + 1 + offset >= n)
            squared = squared_distance(frames[frame, i], frames[frame, j], dim)
            total += squared * kernel_at(kernel, squared)
        found[frame] = total / pairs


@lean
def _contraction_of_groups(
    frames: np.ndarray,
    kernel: Kernel,
    space: Space,
    rng: Generator,
    order: np.ndarray,
    points: np.ndarray,
    found: np.ndarray,
) -> None:
    """⟨δ²K(δ)⟩ over random groups."""
    n, size = len(order), len(points)
    groups = 1 if size == n else max(1, 2 * min(n, CONTRACTION_PAIRS) // size)
    for i in range(n):
        order[i] = i
    for frame in range(len(frames)):
        for _ in range(groups):
            for place in range(size):
                pick(order, place, rng.random())
            squared = gather(frames[frame], order[:size], points, space)
            found[frame] += squared * kernel_at(kernel, squared) / groups


@lean
def _coherence(frames: np.ndarray, per_length: float, found: np.ndarray) -> None:
    """|⟨exp(2πiχ/L)⟩| along the first axis."""
    for frame in range(len(frames)):
        real = imaginary = 0.0
        for x in frames[frame, :, 0]:
            cosine, sine = circle(x * per_length + 0.5)
            real, imaginary = real + cosine, imaginary + sine
        length = np.hypot(real, imaginary) / frames.shape[1]
        found[frame] = 1.0 if length > 1 else length


@lean
def _histogram(frames: np.ndarray, edges: np.ndarray, counts: np.ndarray) -> None:
    """Bins are as in ``np.histogram``: each holds its left edge, and the last one both."""
    last, per_length = len(edges) - 2, (len(edges) - 1) / (edges[-1] - edges[0])
    for frame in range(len(frames)):
        for x in frames[frame, :, 0]:
            if edges[0] <= x <= edges[-1]:
                index = min(int((x - edges[0]) * per_length), last)  # right if the bins are equal
                if not edges[index] <= x < edges[index + 1]:
                    index = min(count_up_to(x, edges) - 1, last)
                counts[frame, index] += 1


@lean
def _tail(
    frames: np.ndarray,
    means: np.ndarray,
    distances: np.ndarray,
    guide: np.ndarray,
    first_cell: int,
    counts: np.ndarray,
) -> None:
    count, n, dim = frames.shape
    for frame in range(count):
        for i in range(n):
            distance = np.sqrt(squared_distance(frames[frame, i], means[frame], dim))
            cell = int(np.float64(distance).view(np.int64) >> _FINE_BITS) - first_cell
            passed = guide[min(max(cell, 0), len(guide) - 1)]
            while passed < len(distances) and distances[passed] < distance:
                passed += 1
            if passed:
                counts[frame, passed - 1] += 1
        for index in range(len(distances) - 1, 0, -1):
            counts[frame, index - 1] += counts[frame, index]
