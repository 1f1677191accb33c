"""Shares independent pieces of a simulation among threads, and reports their progress."""

import threading
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor

import numba

from selfreset.parameters.base import GIB, Parameters
from selfreset.runtime.run_state import RunState
from selfreset.surroundings import within_quota


def run_pieces(
    work: Callable[[int], Iterable[float]],
    pieces: int,
    parameters: Parameters,
    state: RunState | None = None,
    sizes: Sequence[float] | None = None,
) -> None:
    """Exhaust ``work(0)`` … ``work(pieces - 1)`` on the threads that the caller allows.

    ``work`` is a generator that calls compiled code in short bursts, and yields the share of its
    piece that is done after each. Compiled code cannot be interrupted, so Ctrl-C takes effect
    between bursts. A piece draws from its own random stream and writes to its own rows, which
    makes the data independent of the thread count. With a ``state``, the run can be saved
    between bursts, and goes on from where it was saved. Unequal pieces give their ``sizes``.
    """
    checkpoint = state.checkpoint if state else None
    state = state or RunState()
    if checkpoint:
        checkpoint.load(state, parameters)
    left = [piece for piece in range(pieces) if piece not in state.finished]
    threads, waiting = _affordable_threads(parameters, len(left)), iter(left)
    crew, lock = _Crew(threads), threading.Lock()
    sizes = sizes or [1.0] * pieces
    total, done = sum(sizes), float(sum(sizes[piece] for piece in state.finished))

    def report(gain: float) -> None:
        nonlocal done
        with lock:
            done += gain
            state.share = min(1.0, done / total)
            if callable(parameters.progress):
                parameters.progress(state.share)

    def take() -> int | None:
        with lock:
            return None if crew.stopped else next(waiting, None)

    def worker() -> None:
        try:
            while (piece := take()) is not None:
                reported = 0.0
                for share in work(piece):
                    state.bursts[piece] += 1
                    report((share - reported) * sizes[piece])
                    reported = share
                    if checkpoint and checkpoint.is_due():
                        crew.rest_during(checkpoint.save)
                    if crew.stopped:
                        return
                state.finish(piece)
                report((1.0 - reported) * sizes[piece])
        except BaseException:
            crew.stopped = True
            raise
        finally:
            crew.leave()

    if threads <= 1:
        worker()
        return
    with ThreadPoolExecutor(threads) as pool:
        try:
            for future in [pool.submit(worker) for _ in range(threads)]:
                future.result()
        finally:
            crew.stopped = True


class _Crew:
    """The threads of a run. It is a barrier that a thread may leave once it has no more work."""

    def __init__(self, threads: int) -> None:
        self.stopped = False
        self._working, self._resting, self._rests = threads, 0, 0
        self._changed = threading.Condition()

    def rest_during(self, action: Callable[[], None]) -> None:
        """Wait until all threads are here, and let one of them do ``action``."""
        with self._changed:
            this = self._rests
            self._resting += 1
            self._changed.wait_for(
                lambda: self.stopped or self._rests != this or self._resting == self._working
            )
            if self.stopped or self._rests != this:
                return
            try:
                action()
            except BaseException:
                self.stopped = True
                raise
            finally:
                self._resting, self._rests = 0, this + 1
                self._changed.notify_all()

    def leave(self) -> None:
        with self._changed:
            self._working -= 1
            self._changed.notify_all()


def _affordable_threads(parameters: Parameters, pieces: int) -> int:
    """Each thread holds its own state, so many cores could outgrow the memory limit."""
    cores = parameters.threads or within_quota(numba.config.NUMBA_NUM_THREADS)  # type: ignore[attr-defined]
    threads = min(pieces, cores)
    most = parameters.limits.memory_gib * GIB
    while threads > 1 and parameters.model_copy(update={"threads": threads}).cost().bytes > most:
        threads -= 1
    return int(threads)
