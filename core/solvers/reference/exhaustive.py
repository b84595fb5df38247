"""Exhaustive enumeration: scores every design."""

from collections.abc import Callable

from core.problem.enumeration import all_designs
from core.solvers.methods import Method
from core.solvers.search import Search
from core.support.arrays import Bools, Floats, Ints

_SHUFFLE_FROM = 1_000_000


def solve(search: Search, on_batch: Callable[[Ints, Floats, Bools], None] | None = None) -> None:
    """Scores every design, and offers the feasible ones to the search.

    `on_batch` gets each batch's rows, totals and feasibility. With it, the designs come in their natural order.
    """
    problem = search.problem
    search.note(Method.ENUMERATION)
    total = problem.count_designs()
    search.facts.update(designs_checked=0, designs_feasible=0)
    for rows in all_designs(problem, shuffled=on_batch is None and total > _SHUFFLE_FROM):
        search.checkpoint()
        totals = problem.totals(rows)
        feasible = problem.feasible(rows, totals, search.checkpoint)
        if on_batch:
            on_batch(rows, totals, feasible)
        search.step += len(rows)
        search.fraction = search.step / total
        search.facts["designs_checked"] = search.step
        search.facts["designs_feasible"] += int(feasible.sum())
        search.offer(rows[feasible], totals=totals[feasible])
    search.proved = True
