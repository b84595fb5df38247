"""The linear problem by HiGHS, on a thread of its own so that Stop need not wait for it."""

import math
import queue
import threading
from typing import Any

import numpy as np

from core.blocks.arrays import Floats, Ints
from core.model.faults import InputError
from core.problem.measures import TIE, first_best
from core.solvers.exact.frontier import Listener, TooMuchWorkError, reduced_costs, solve_knapsack
from core.solvers.exact.knapsack import Knapsack
from core.solvers.exact.relaxation import Relaxation

# HiGHS works to absolute tolerances, so the optimum is scaled to this size, and no cost goes far above it.
_OPTIMUM_SIZE = 1e6
_LARGEST_COST = 1e11
_WORK_BEFORE_HANDING_OVER = 150_000_000


def search_then_highs(knapsack: Knapsack, relaxation: Relaxation, cutoff: float, listener: Listener) -> Ints:
    try:
        return solve_knapsack(knapsack, relaxation, cutoff, listener, _WORK_BEFORE_HANDING_OVER)
    except TooMuchWorkError as stop:
        gap = stop.upper - relaxation.bound
        within = reduced_costs(knapsack, relaxation) <= gap + 1e-9 * (abs(gap) + abs(stop.upper))
        return solve_with_highs(knapsack.keeping(np.flatnonzero(within)), relaxation, stop.upper, listener, stop.best)


def solve_with_highs(
    knapsack: Knapsack, relaxation: Relaxation, cutoff: float, listener: Listener, start: Ints | None = None
) -> Ints:
    """`start` is a design within the caps, by its options' numbers in the series."""
    known = (
        np.searchsorted(knapsack.origin, start) if start is not None and np.isin(start, knapsack.origin).all() else None
    )
    picks = _minimise(knapsack, knapsack.cost, knapsack.uses, knapsack.caps, relaxation.bound, known, listener, True)
    if picks is None or knapsack.cost[picks].sum() > cutoff + TIE * abs(cutoff):
        return np.zeros((0, len(knapsack.sizes)), dtype=np.intp)
    rows, caps, settled = knapsack.uses, knapsack.caps, knapsack.cost
    for tie_break in knapsack.values[len(knapsack.priced) :]:
        if not _may_tie(knapsack, settled):
            break
        least = settled[picks].sum()
        rows, caps = np.vstack([rows, settled]), np.append(caps, least + TIE * abs(least))
        rival = _minimise(knapsack, tie_break, rows, caps, tie_break[picks].sum(), picks, listener, False)
        if rival is not None and first_best(np.array([[tie_break[each].sum()] for each in (picks, rival)])):
            picks = rival
        settled = tie_break
    listener.found(knapsack.origin[picks][None])
    return knapsack.origin[picks][None]


def _may_tie(knapsack: Knapsack, values: Floats) -> bool:
    """Sums of unrelated real numbers never tie; repeated or round ones do."""
    is_round = np.allclose(values * 1e4, np.rint(values * 1e4), rtol=1e-13, atol=0)
    steps = np.sort(np.abs(knapsack.above_least(values)))[len(knapsack.sizes) :]
    return bool(is_round or (np.diff(steps, prepend=0) <= TIE * steps).any())


def _minimise(
    knapsack: Knapsack,
    cost: Floats,
    rows: Floats,
    caps: Floats,
    size: float,
    start: Ints | None,
    listener: Listener,
    reports: bool,
) -> Ints | None:
    """Within the caps to the evaluator's tolerance, which is tighter than HiGHS's own."""
    size, barred = abs(size) or float(np.abs(cost).max()) or 1.0, list[Ints]()
    while True:
        scale = _OPTIMUM_SIZE / size
        model = _Model(knapsack, np.minimum(knapsack.above_least(cost) * scale, _LARGEST_COST), rows, caps, barred)
        picks = model.solve(start, listener, (float(knapsack.least(cost).sum()), scale) if reports else None)
        if picks is None:
            return None
        value = float(np.abs(cost[picks]).sum())
        if (rows[:, picks].sum(axis=1) > caps).any():
            barred.append(picks)
        elif value and not 1e-2 < value / size < 1e4:
            size, start = value, picks
        else:
            return picks


class _Model:
    def __init__(self, knapsack: Knapsack, cost: Floats, rows: Floats, caps: Floats, barred: list[Ints]) -> None:
        import highspy

        self.knapsack, self.highs = knapsack, highspy.Highs()
        highs, count, stages = self.highs, len(cost), len(knapsack.sizes)
        options = {
            "output_flag": False,
            "mip_rel_gap": 0.0,
            "mip_abs_gap": 1e-10 * _OPTIMUM_SIZE,
            "mip_feasibility_tolerance": 1e-8,
        }
        for name, value in options.items():
            highs.setOptionValue(name, value)
        everything = np.arange(count, dtype=np.int32)
        room, steps = caps - knapsack.least(rows).sum(axis=1), knapsack.above_least(rows)
        noise = 1e-13 * np.abs(caps)
        fits = (steps <= (room + noise)[:, None]).all(axis=0)
        highs.addVars(count, np.zeros(count), fits.astype(float))
        highs.changeColsCost(count, everything, cost)
        highs.changeColsIntegrality(count, everything, np.ones(count, dtype=np.uint8))
        highs.addRows(
            stages,
            np.ones(stages),
            np.ones(stages),
            count,
            knapsack.start[:-1].astype(np.int32),
            everything,
            np.ones(count),
        )
        for step, most in zip(steps * fits, room + noise, strict=True):
            if step.any():
                highs.addRow(-math.inf, most / step.max(), count, everything, step / step.max())
        for picks in barred:
            highs.addRow(-math.inf, stages - 1, stages, picks.astype(np.int32), np.ones(stages))

    def solve(self, start: Ints | None, listener: Listener, costs: tuple[float, float] | None) -> Ints | None:
        """`costs` is the offset and the scale that turn HiGHS's bound back into one for the listener."""
        import highspy

        highs, bound = self.highs, [-math.inf]
        abandoned, news = threading.Event(), queue.SimpleQueue[Floats | None]()

        def on_interrupt(event: Any) -> None:
            bound[0] = event.data_out.mip_dual_bound
            event.interrupt(abandoned.is_set())

        def run() -> None:
            highs.run()
            news.put(None)

        if start is not None:
            highs.setSolution(
                highs.getNumCol(),
                np.arange(highs.getNumCol(), dtype=np.int32),
                np.isin(np.arange(highs.getNumCol()), start).astype(float),
            )
        highs.cbMipInterrupt.subscribe(on_interrupt)
        highs.cbMipImprovingSolution.subscribe(lambda event: news.put(np.array(event.data_out.mip_solution)))
        threading.Thread(target=run, name="HiGHS").start()
        try:
            while True:
                listener.checkpoint()
                if costs:
                    listener.bounded(costs[0] + bound[0] / costs[1])
                try:
                    if (solution := news.get(timeout=0.02)) is None:
                        break
                except queue.Empty:
                    continue
                listener.found(self.knapsack.origin[solution > 0.5][None])
        finally:
            abandoned.set()
        status = highs.getModelStatus()
        if status == highspy.HighsModelStatus.kInfeasible:
            return None
        if status != highspy.HighsModelStatus.kOptimal:
            raise InputError(
                f"HiGHS could not solve this project ({highs.modelStatusToString(status)}): try the exact solver"
            )
        return np.flatnonzero(np.array(highs.getSolution().col_value) > 0.5)
