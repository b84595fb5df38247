"""Local improvement: change one slot, or two at once, for as long as that helps."""

from collections.abc import Callable

import numpy as np

from core.problem.arrays import Ints
from core.problem.measures import first_best
from core.problem.problem import Problem

_BATCH_CELLS = 200_000


def climb(problem: Problem, rows: Ints, rng: np.random.Generator, checkpoint: Callable[[], None]) -> Ints:
    """Keeping the limits comes first. Large neighbourhoods are sampled."""
    options = problem.options
    allowed = np.flatnonzero(np.arange(len(options.part)) >= options.first[options.slot])
    most = max(_BATCH_CELLS // len(rows), 200)
    picks = np.maximum(rows, options.first)
    while True:
        checkpoint()
        moves = allowed if len(allowed) <= most else rng.choice(allowed, most, replace=False)
        better = _best_move(problem, picks, moves[:, None])
        if better is None:
            near = allowed[np.abs(options.count[allowed] - options.count[picks[options.slot[allowed]]]) <= 1]
            if len(near) ** 2 <= 2 * most:
                pairs = near[np.column_stack(np.triu_indices(len(near), 1))]
            else:
                pairs = rng.choice(near, (most, 2))
            better = _best_move(problem, picks, pairs)
        if better is None:
            return problem.express(picks[None])[0]
        picks = better


def _best_move(problem: Problem, picks: Ints, moves: Ints) -> Ints | None:
    trials = np.tile(picks, (len(moves) + 1, 1))
    trials[np.arange(1, len(trials))[:, None], problem.options.slot[moves]] = moves
    totals = problem.totals(problem.express(trials))
    best = first_best(np.column_stack([problem.excess(totals).sum(axis=1), problem.objective(totals)]))
    return trials[best] if best else None
