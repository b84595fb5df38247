"""Stop and the time limit, for compiling, an analysis's own work, and the arithmetic under a search."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache

from threadpoolctl import ThreadpoolController

from core.solvers.search import Monitor, Search, SearchStoppedError
from core.support.interruption import checked_by

GRACE = 0.15  # seconds for which work may go on after a stop, so that what is nearly done is kept


@contextmanager
def obeying(monitor: Monitor | None, deadline: float = math.inf) -> Iterator[None]:
    """Makes the work inside raise `SearchStoppedError` at Stop, or at a deadline by `time.perf_counter`."""
    due, requested = max(deadline, time.perf_counter()), math.inf

    def check() -> None:
        nonlocal requested
        now = time.perf_counter()
        if monitor and monitor.stopped:
            requested = min(requested, now)
        if now >= min(due, requested) + GRACE:
            raise SearchStoppedError("request" if requested < due else "time_limit")

    with checked_by(check):
        yield


@cache
def _thread_pools() -> ThreadpoolController:
    """Gives control of the BLAS threads, which only spin on a search's thin matrices and slow it down."""
    return ThreadpoolController().select(user_api="blas")


@contextmanager
def _on_one_thread() -> Iterator[None]:
    """Keeps BLAS to one thread, more quickly than the controller's `limit`, which first queries each library."""
    busy = [(pool, threads) for pool in _thread_pools().lib_controllers if (threads := pool.num_threads) != 1]
    for pool, _ in busy:
        pool.set_num_threads(1)
    try:
        yield
    finally:
        for pool, threads in busy:
            pool.set_num_threads(threads)


def run_search(search: Search, solver: Callable[[Search], None]) -> Search:
    """Runs a solver so that Stop and the time limit reach it even between its own checkpoints."""

    def run(search: Search) -> None:
        with obeying(search.monitor, search.started + search.time_limit), _on_one_thread():
            solver(search)

    return search.run(run)
