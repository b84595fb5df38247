"""Fits the unit reliabilities to given counts, by local nonlinear programming."""

import numpy as np

from core.solvers.methods import Method
from core.solvers.rrap.slsqp import fit, from_nines, to_nines
from core.solvers.search import Search
from core.support.arrays import Floats, Ints


def fit_reliabilities(search: Search, rows: Ints, start: Floats) -> Floats:
    """Fits reliabilities to these rows and offers the design. Gives them whether or not they keep the limits."""
    problem = search.problem
    search.note(Method.SLSQP)
    free = np.flatnonzero(~np.isnan(problem.choice_ranges[0, rows]))
    low, high = problem.choice_ranges[:, rows[free]]

    def chosen_at(points: Floats) -> Floats:
        chosen = np.full((len(points), len(rows)), np.nan)
        chosen[:, free] = from_nines(points, low, high)
        return chosen

    def totals_at(points: Floats) -> Floats:
        return problem.totals(np.tile(rows, (len(points), 1)), chosen_at(points))

    found = fit(problem, totals_at, (to_nines(low), to_nines(high)), to_nines(start[free]), search.checkpoint)
    chosen = chosen_at(found.point[None])
    search.offer(rows[None], chosen)
    return chosen[0]


def raise_where_free(search: Search) -> None:
    """Raises to the top of its range each reliability of the best design that costs nothing, to win the tie."""
    for slot in range(len(search.problem.slot_names)):
        if search.best and search.best.chosen is not None:
            chosen = search.best.chosen.copy()
            chosen[slot] = search.problem.choice_ranges[1, search.best.rows[slot]]
            search.offer(search.best.rows[None], chosen[None])
