"""Solves a knapsack by reduced-cost fixing: label setting within an ever wider gap above the bound."""

import math
import sys
from dataclasses import dataclass

import numpy as np

from core.problem.measures import TIE
from core.solvers.knapsack.column_generation import Relaxation, reduced_costs, relax
from core.solvers.knapsack.label_setting import BEAM, LabelListing, LabelSetting, Listener
from core.solvers.knapsack.problem import Knapsack
from core.solvers.knapsack.tie_breaking import break_ties
from core.support.arrays import Floats, Ints

_HARD = 300_000  # labels in one pass of label setting


def likely_gap(knapsack: Knapsack, reduced: Floats) -> float:
    """Gives a gap that lets in a handful of options beside each stage's best."""
    rank = min(len(knapsack.sizes) + 3 * len(knapsack.caps) + 2, len(reduced) - 1)
    return float(np.partition(reduced, rank)[rank])


@dataclass
class TooMuchWorkError(Exception):
    upper: float  # no optimum costs more
    best: Ints | None  # the best design met, by its options' numbers in the series


def solve_knapsack(
    knapsack: Knapsack, relaxation: Relaxation, cutoff: float, listener: Listener, most_work: float = math.inf
) -> Ints:
    """Gives the designs of least cost, if that is at most `cutoff`. Among them is the best by the tie-breaks.

    Raises `TooMuchWorkError` once it has made `most_work` labels.
    """
    reduced = reduced_costs(knapsack, relaxation)
    met = knapsack.priced.take(relaxation.designs, axis=1).sum(axis=2)
    costs = np.where((met[1:] <= knapsack.caps[:, None]).all(axis=0), met[0], math.inf)
    upper = min(cutoff, costs.min(), -knapsack.least(-knapsack.cost).sum())
    best = (
        knapsack.origin[relaxation.designs[costs.argmin()]] if costs.min() <= min(cutoff, sys.float_info.max) else None
    )
    gap, has_dived, last_work = likely_gap(knapsack, reduced) * 3.2, False, 0

    def swept(ceiling: float, beam: int | None = None) -> LabelSetting:
        nonlocal upper, best, most_work
        sweep = LabelSetting(knapsack, relaxation, reduced, min(ceiling, upper), listener)
        sweep.run(most_work, beam)
        most_work -= sweep.work
        if sweep.least_cost <= upper and sweep.complete:
            upper, best = sweep.least_cost, sweep.optima()[0]
        return sweep

    def improve(tied: Knapsack, known: Ints, side: Listener) -> Ints:
        to_beat = float(tied.cost[np.searchsorted(tied.origin, known)].sum())
        prices = relax(tied, listener.search.checkpoint)
        is_open = prices.bound < to_beat - TIE * abs(to_beat)
        return next(iter(solve_knapsack(tied, prices, to_beat, side, most_work) if is_open else ()), known)

    while True:
        sweep = swept(relaxation.bound + gap)
        if most_work < 0:
            raise TooMuchWorkError(upper, best)
        if upper <= sweep.ceiling or sweep.beyond == math.inf:
            if sweep.drops_ties:
                try:
                    return break_ties(knapsack, relaxation, sweep.optima()[0], listener, improve)
                except TooMuchWorkError:
                    raise TooMuchWorkError(upper, best) from None
            if sweep.least_cost <= upper + sweep.noise:
                return sweep.optima()
            # Merging near ties can drift past a ceiling that a known design set, and then that design is the optimum.
            return np.zeros((0, len(knapsack.sizes)), dtype=np.intp) if best is None else best[None]
        listener.bounded(min(sweep.beyond, upper))
        leap, last_work = _leap(sweep, last_work, upper), sweep.work
        if leap:
            gap = leap
            continue
        if sweep.work > _HARD and not has_dived:
            # A narrow search of a wider gap finds a good design early, for Stop and to cap the gap.
            has_dived = True
            for width in (1.5, 2.5, 5, 20):
                if swept(relaxation.bound + width * gap, BEAM).complete or upper <= relaxation.bound + width * gap:
                    break
        growth = 2.1 if sweep.work < 3_000 else 1.7 if sweep.work < 25_000 else 1.3
        if has_dived and upper - relaxation.bound <= 1.55 * gap:  # one pass then costs less than two
            growth = 1.56
        gap = max(gap * growth, sweep.beyond - relaxation.bound)


def list_designs(knapsack: Knapsack, relaxation: Relaxation, listener: Listener, most_work: float) -> float:
    """Hands over every undominated design, by rising cost, up to the cutoff. Gives the least cost of any other."""
    reduced = reduced_costs(knapsack, relaxation)
    gap, reached, last_work = likely_gap(knapsack, reduced), relaxation.bound, 0
    dearest = -float(knapsack.least(-knapsack.cost).sum())
    while True:
        upper = min(listener.cutoff, dearest)
        ceiling = upper if upper < relaxation.bound + 2 * gap else relaxation.bound + gap
        sweep = LabelListing(knapsack, relaxation, reduced, ceiling, listener)
        sweep.run(most_work, None)
        if (most_work := most_work - sweep.work - 1000) < -1000:
            return reached
        if min(listener.cutoff, dearest) <= ceiling or sweep.beyond == math.inf:
            return math.inf
        reached = sweep.beyond
        gap, last_work = max(gap * 2, sweep.beyond - relaxation.bound, _leap(sweep, last_work, upper)), sweep.work


def _leap(sweep: LabelSetting, last_work: int, upper: float) -> float:
    """Gives a much wider gap if this one added next to no work, and otherwise 0.

    Among like blocks many options tie at no gap at all, and it would creep up from there in dozens of passes.
    """
    if sweep.work >= 1.2 * last_work and sweep.gap > 2 * sweep.noise:
        return 0
    bound = sweep.relaxation.bound
    return max(2.5 * sweep.gap, min(sweep.next_option, upper - bound) / 20, sweep.beyond - bound)
