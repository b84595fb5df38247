"""Finds the identical trains whose tallies are in proportion to their number, which need be aggregated only once."""

import numpy as np

from core.problem.problem import Problem
from core.support.arrays import Bools


def slots_in_proportion(problem: Problem) -> Bools:
    """Says for each slot whether it lies in trains whose tallies are in proportion to their number.

    The rows at the fewest and at the most trains decide it. Trains within trains are judged with the outermost.
    """
    options, in_proportion = problem.options, np.zeros(len(problem.slot_names), dtype=bool)
    judged = 0
    for slots in (group.train.slots for group in problem.copied):
        if slots.start >= judged:
            rows, judged = np.arange(options.start[slots.start], options.start[slots.stop]), slots.stop
            ends = problem.at_fewest_and_most(rows, problem.tallies[rows])
            fewest, most = ends / problem.times_range[:, options.slot[rows], None] ** problem.columns.powers
            in_proportion[slots.start : slots.stop] = np.allclose(fewest, most, rtol=1e-15, atol=0)
    return in_proportion
