"""One run of HiGHS, on a thread of its own so that Stop need not wait for it."""

import math
import queue
import threading
from typing import Any

import numpy as np

from core.model.faults import InputError
from core.solvers.knapsack.digits import BASE, in_digits
from core.solvers.knapsack.label_setting import Listener
from core.solvers.knapsack.problem import Knapsack
from core.support.arrays import Floats, Ints

GAP = 3e-11  # of the optimum's size
# HiGHS works to absolute tolerances, so the optimum is scaled to this size, and no cost goes far above it.
_OPTIMUM_SIZE = 1e6
_LARGEST_COST = 1e9
_GRACE = 0.1  # seconds, so that the search's own limit comes first
_OPTIONS = {
    "output_flag": False,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": GAP * _OPTIMUM_SIZE,
    "mip_feasibility_tolerance": 1e-7,
}


class Model:
    """A knapsack as a relaxed MILP: no cost is overstated, and every unbarred design within the caps is in it."""

    def __init__(self, knapsack: Knapsack, size: float, places: Ints, barred: list[Ints]) -> None:
        """Builds the model for an optimum of about `size`, with each cap stated to its number of `places`."""
        import highspy

        cost, rows, caps = knapsack.cost, knapsack.uses, knapsack.caps
        self.knapsack, self.highs = knapsack, highspy.Highs()
        self.offset, self.scale = float(knapsack.least(cost).sum()), _OPTIMUM_SIZE / size
        highs, count, stages = self.highs, len(cost), len(knapsack.sizes)
        for name, value in _OPTIONS.items():
            highs.setOptionValue(name, value)
        self.options = np.arange(count, dtype=np.int32)
        least, steps = knapsack.least(rows), knapsack.above_least(rows)
        room = caps - least.sum(axis=1)
        noise = 4e-16 * (np.abs(least).sum(axis=1) + np.abs(caps))
        fits = (steps <= (room + 2 * stages * noise)[:, None]).all(axis=0)
        self._add_whole_numbers(fits.astype(float))
        highs.changeColsCost(count, self.options, np.minimum(knapsack.above_least(cost) * self.scale, _LARGEST_COST))
        ones, firsts = np.ones(stages), knapsack.start[:-1].astype(np.int32)
        highs.addRows(stages, ones, ones, count, firsts, self.options, np.ones(count))
        for index, step in enumerate(steps * fits):
            if step.any():
                self._add_cap(step, room[index], noise[index], places[index])
        for picks in barred:
            highs.addRow(-math.inf, stages - 1, stages, picks.astype(np.int32), ones)

    def _add_whole_numbers(self, most: Floats) -> Ints:
        columns = np.arange(len(most)) + self.highs.getNumCol()
        self.highs.addVars(len(most), np.zeros(len(most)), most)
        self.highs.changeColsIntegrality(len(most), columns.astype(np.int32), np.ones(len(most), dtype=np.uint8))
        return columns

    def _add_cap(self, steps: Floats, room: float, noise: float, places: int) -> None:
        stages = len(self.knapsack.sizes)
        digits = in_digits(steps, room, noise, stages, places)
        places = len(digits.caps)
        # The later places come to less than 1 a stage, so no larger carry is of use.
        carries = self._add_whole_numbers(np.full(places - 1, float(stages)))
        links = np.eye(places, places - 1) - BASE * np.eye(places, places - 1, k=-1)
        columns = np.append(self.options, carries).astype(np.int32)
        for row, cap in zip(np.hstack([digits.rows, links]), digits.caps, strict=True):
            self.highs.addRow(-math.inf, cap, len(columns), columns, row)

    def solve(self, start: Ints | None, listener: Listener, reports: bool) -> tuple[Ints, float] | None:
        """Gives the model's best design and its bound on the cost, if it has any design."""
        import highspy

        highs, count, bound = self.highs, len(self.options), [-math.inf]
        abandoned, news = threading.Event(), queue.SimpleQueue[Floats | None]()

        def on_interrupt(event: Any) -> None:
            bound[0] = event.data_out.mip_dual_bound
            event.interrupt(abandoned.is_set())

        def run() -> None:
            highs.run()
            news.put(None)

        if start is not None:
            highs.setSolution(count, self.options, np.isin(self.options, start).astype(float))
        # HiGHS can go for seconds without asking whether to stop. It looks at its own clock more often.
        highs.setOptionValue("time_limit", max(listener.search.seconds_left, 0) + _GRACE)
        highs.cbMipInterrupt.subscribe(on_interrupt)
        highs.cbMipImprovingSolution.subscribe(lambda event: news.put(np.array(event.data_out.mip_solution)))
        threading.Thread(target=run, name="HiGHS", daemon=False).start()
        try:
            while True:
                listener.search.checkpoint()
                if reports:
                    listener.bounded(self.offset + bound[0] / self.scale)
                try:
                    if (solution := news.get(timeout=0.02)) is None:
                        break
                except queue.Empty:
                    continue
                listener.found(self.knapsack.origin[solution[:count] > 0.5][None])
        finally:
            abandoned.set()
        listener.search.checkpoint()
        status = highs.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            return None
        if status != highspy.HighsModelStatus.kOptimal:
            raise InputError(
                f"HiGHS could not solve this project ({highs.modelStatusToString(status)}): try the exact solver"
            )
        picks = np.flatnonzero(np.array(highs.getSolution().col_value[:count]) > 0.5)
        return picks, self.offset + highs.getInfo().mip_dual_bound / self.scale
