"""What a solver works with: the problem, the best design so far, the clock and the way to report."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from core.problem.measures import TIE, first_best
from core.problem.problem import Design, Problem
from core.problem.result import Progress
from core.solvers.methods import Method
from core.solvers.parameters import Parameters
from core.support.arrays import Floats, Ints

_ACCURACY = 1e-10  # a tenth of the relative gap that "optimal" allows
_HEARTBEAT = 0.1
_MOST_RECORDS = 4000


class Monitor:
    """Lets a caller watch a solve or an analysis, and stop it from any thread.

    Args:
        on_progress: A function that is called with each `Progress` record, on the solver's thread.
    """

    def __init__(self, on_progress: Callable[[Progress], None] | None = None) -> None:
        self.on_progress = on_progress
        self._stop = threading.Event()

    def stop(self) -> None:
        """Asks the work to end soon. A solve then returns the best design that it has."""
        self._stop.set()

    @property
    def stopped(self) -> bool:
        """Says whether `stop` has been called."""
        return self._stop.is_set()

    def silent(self) -> "Monitor":
        """Gives a monitor that stops with this one, and reports nothing."""
        quiet = Monitor()
        quiet._stop = self._stop
        return quiet


@dataclass
class SearchStoppedError(Exception):
    reason: Literal["request", "time_limit"]


class Search:
    """The state of one search, to which a solver offers designs and bounds.

    The solver sets `proved` only once no better design can exist.
    """

    def __init__(
        self,
        problem: Problem,
        monitor: Monitor | None = None,
        time_limit: float = math.inf,
        seed: int = 0,
        started: float | None = None,
        parameters: Parameters | None = None,
    ) -> None:
        self.parameters = parameters or Parameters()
        self.methods = [Method.MIXTURE_SIFTING] if problem.sifted else []
        self.problem, self.monitor, self.seed = problem, monitor or Monitor(), seed
        self.started = time.perf_counter() if started is None else started
        self.time_limit = time_limit
        self.best: Design | None = None
        self.keys: Floats | None = None
        self.bound = -math.inf
        self.proved = False
        self.stopped: Literal["request", "time_limit"] | None = None
        self.step = 0
        self.mean: float | None = None
        self.fraction: float | None = None
        self.facts: dict[str, Any] = {}  # further fields of the result
        self.history: list[Progress] = []
        self._reported = self.started
        self._failed_draws: set[bytes] = set()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self.started

    @property
    def seconds_left(self) -> float:
        return self.time_limit - self.seconds

    @property
    def value(self) -> float:
        """The objective of the best design so far, where less is better."""
        return math.inf if self.keys is None else float(self.keys[0])

    @property
    def cutoff(self) -> float:
        """The objective value above which a design is worse than the best so far, whatever the tie-breaks."""
        return self.value + TIE * abs(self.value)

    def aside(self, problem: Problem) -> "Search":
        """Makes a search for a side question, under the same clock and Stop. Its methods count as this one's."""
        aside = Search(problem, self.monitor.silent(), self.time_limit, self.seed, self.started, self.parameters)
        aside.methods = self.methods
        return aside

    def note(self, method: Method) -> None:
        """Records that a method ran, for the result to name."""
        if method not in self.methods:
            self.methods.append(method)

    def run(self, solver: Callable[["Search"], None]) -> "Search":
        try:
            solver(self)
        except SearchStoppedError as stop:
            self.stopped = stop.reason
        if self.stopped and self.best is not None and self.bound >= self.value - _ACCURACY * abs(self.value):
            self.proved = True  # only the choice among equally good designs was cut short
        if self.proved and self.best is not None and not self.problem.has_choices:  # those are proved to within a gap
            self.bound = self.value
        self.report()
        return self

    def offer(self, rows: Ints, chosen: Floats | None = None, totals: Floats | None = None) -> bool:
        """Keeps the best of these designs that holds every limit, if it beats the best so far."""
        problem = self.problem
        if not len(rows):
            return False
        totals = problem.totals(rows, chosen) if totals is None else totals
        candidates = (problem.within_limits(totals) & (problem.objective(totals) <= self.cutoff)).nonzero()[0]
        keys = problem.keys(totals[candidates])
        while len(candidates):
            best = first_best(keys)
            if self.keys is not None and first_best(np.array([self.keys, keys[best]])) == 0:
                break
            design = Design(rows[candidates[best]].copy(), None if chosen is None else chosen[candidates[best]].copy())
            if self._passes_draws(design):
                self.best, self.keys = design, keys[best]
                self.report()
                return True
            candidates, keys = np.delete(candidates, best), np.delete(keys, best, axis=0)
            self.checkpoint()
        return False

    def offer_design(self, design: Design) -> bool:
        return self.offer(design.rows[None], None if design.chosen is None else design.chosen[None])

    def _passes_draws(self, design: Design) -> bool:
        if not self.problem.is_simulated:
            return True
        if design.key not in self._failed_draws and self.problem.keeps_simulated_limits(design):
            return True
        self._failed_draws.add(design.key)
        return False

    def raise_bound(self, bound: float) -> None:
        """Records that no design which beats the best so far has an objective below `bound`."""
        bound = min(bound, self.value)
        if self.bound < bound < math.inf:
            self.bound = bound
            self.report()

    def checkpoint(self) -> None:
        """Raises `SearchStoppedError` after Stop or the time limit, and reports progress. Solvers call it often."""
        if self.monitor.stopped:
            raise SearchStoppedError("request")
        now = time.perf_counter()
        if now - self.started > self.time_limit:
            raise SearchStoppedError("time_limit")
        if now - self._reported > _HEARTBEAT:
            self.report()

    def report(self) -> None:
        self._reported = time.perf_counter()
        best, bound, mean = (
            float(self.problem.figure(value)) if value is not None and math.isfinite(value) else None
            for value in (self.value, min(self.bound, self.value), self.mean)
        )
        record = Progress(self.step, self._reported - self.started, best, bound, mean, self.fraction)
        if len(self.history) >= _MOST_RECORDS:
            del self.history[1::2]
        self.history.append(record)
        if self.monitor.on_progress:
            self.monitor.on_progress(record)
