"""Shares independent pieces of a simulation among threads, and reports their progress."""

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor

import numba

from selfreset.parameters.base import GIB, Parameters


def run_pieces(work: Callable[[int], Iterable[float]], pieces: int, parameters: Parameters) -> None:
    """Exhaust ``work(0)`` … ``work(pieces - 1)`` on the threads that the caller allows.

    ``work`` is a generator that calls compiled code in short bursts, and yields the share of its
    piece that is done after each. Compiled code cannot be interrupted, so Ctrl-C takes effect
    between bursts. A piece draws from its own random stream and writes to its own rows, which
    makes the data independent of the thread count.
    """
    threads = _affordable_threads(parameters, pieces)
    waiting = iter(range(pieces))
    lock, stop = threading.Lock(), threading.Event()
    done = 0.0

    def report(gain: float) -> None:
        nonlocal done
        if callable(parameters.progress):
            with lock:
                done += gain
                parameters.progress(min(1.0, done / pieces))

    def take() -> int | None:
        with lock:
            return None if stop.is_set() else next(waiting, None)

    def worker() -> None:
        try:
            while (piece := take()) is not None:
                reported = 0.0
                for share in work(piece):
                    if stop.is_set():
                        return
                    report(share - reported)
                    reported = share
                report(1.0 - reported)
        except BaseException:
            stop.set()
            raise

    if threads <= 1:
        worker()
        return
    with ThreadPoolExecutor(threads) as pool:
        try:
            for future in [pool.submit(worker) for _ in range(threads)]:
                future.result()
        finally:
            stop.set()


def _affordable_threads(parameters: Parameters, pieces: int) -> int:
    """Each thread holds its own state, so many cores could outgrow the memory limit."""
    threads = min(pieces, parameters.threads or numba.config.NUMBA_NUM_THREADS)  # type: ignore[attr-defined]
    most = parameters.limits.memory_gib * GIB
    while threads > 1 and parameters.model_copy(update={"threads": threads}).cost().bytes > most:
        threads -= 1
    return int(threads)
