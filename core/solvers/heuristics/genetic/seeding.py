"""Greedy designs to start from: each slot on its own trades its hazard against a random blend of the resources."""

from collections.abc import Callable

import numpy as np

from core.problem.problem import Problem
from core.support.arrays import Floats, Ints, argmin_in_runs, offsets

_LADDER = 7
_NARROWINGS = 5
_MOST_CELLS = 12_000_000


def greedy_designs(problem: Problem, most: int, rng: np.random.Generator, checkpoint: Callable[[], None]) -> Ints:
    options = problem.options
    rows, start = options.allowed, offsets(options.sizes)
    tallies = problem.tallies[rows]
    merit = problem.merit(tallies)
    measures = [limit.measure for limit in problem.limits if limit.resource is not None]
    uses = np.array([tallies @ measure.weights for measure in measures]).reshape(len(measures), len(rows))
    uses /= np.abs(uses).mean(axis=1, keepdims=True) + 1e-300
    spending = problem.objective.weights.copy()
    spending[list(problem.columns.hazard)] = 0
    spent = tallies @ spending * bool(problem.blocks)
    spent /= np.abs(spent).mean() + 1e-300
    scale = np.log(np.median(np.abs(merit)) + 1e-30)

    def best_for(blend: Floats) -> tuple[tuple[float, float], Ints]:
        burden, middle, reach = blend[1:] @ uses + blend[0] * spent, scale, 18.0
        for _ in range(_NARROWINGS):
            checkpoint()
            prices = middle + np.linspace(-reach, reach, _LADDER)
            designs = problem.express(
                np.array([rows[argmin_in_runs(merit + np.exp(p) * burden, start)] for p in prices])
            )
            totals = problem.totals(designs)
            keys = problem.excess(totals).sum(axis=1), problem.objective(totals)
            best = np.lexsort(keys[::-1])[0]
            middle, reach = prices[best], reach * 2 / (_LADDER - 1)
        return (keys[0][best], keys[1][best]), designs[best]

    count = int(np.clip(_MOST_CELLS // (len(rows) * _LADDER * _NARROWINGS), 2, most))
    found = []
    blend = np.full(len(uses) + 1, 1.0)
    leader: tuple[tuple[float, float], Floats] | None = None
    for number in range(count):
        keys, design = best_for(blend / blend.sum())
        found.append(design)
        leader = (keys, blend) if leader is None or keys < leader[0] else leader
        blend = leader[1] * np.exp(rng.normal(size=len(blend)) * 2 * (1 - number / count) ** 2)
    return np.unique(found, axis=0)
