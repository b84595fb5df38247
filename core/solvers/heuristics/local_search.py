"""Local search by hill climbing: changes one slot, or two at once, for as long as that helps."""

from collections.abc import Callable, Iterator

import numpy as np

from core.problem.measures import first_best
from core.problem.problem import Problem
from core.support.arrays import Ints

_BATCH_CELLS = 200_000


def climb(problem: Problem, rows: Ints, rng: np.random.Generator, checkpoint: Callable[[], None]) -> Ints:
    """Improves a design until no neighbour that is tried is better, first in keeping the limits and then in the
    objective.
    """
    picks = np.maximum(rows, problem.options.first)
    while True:
        for trials in neighbours(problem, picks, rng):
            checkpoint()
            totals = problem.totals(problem.express(trials))
            if best := first_best(np.column_stack([problem.excess(totals).sum(axis=1), problem.objective(totals)])):
                picks = trials[best]
                break
        else:
            return problem.express(picks[None])[0]


def neighbours(problem: Problem, rows: Ints, rng: np.random.Generator) -> Iterator[Ints]:
    """Yields a batch of designs one change away, and then a batch of those two small changes away.

    Each batch starts with the design itself. Large neighbourhoods are sampled.
    """
    options = problem.options
    picks, most = np.maximum(rows, options.first), max(_BATCH_CELLS // len(rows), 200)

    def moved(moves: Ints) -> Ints:
        trials = np.tile(picks, (len(moves) + 1, 1))
        trials[np.arange(1, len(trials))[:, None], options.slot[moves]] = moves
        return trials

    allowed = options.allowed
    yield moved((allowed if len(allowed) <= most else rng.choice(allowed, most, replace=False))[:, None])
    near = allowed[np.abs(options.count[allowed] - options.count[picks[options.slot[allowed]]]) <= 1]
    if len(near) ** 2 <= 2 * most:
        yield moved(near[np.column_stack(np.triu_indices(len(near), 1))])
    else:
        yield moved(rng.choice(near, (most, 2)))
