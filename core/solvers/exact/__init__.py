"""The exact solver.

`folding` makes each group one stage of a series. `curved` reduces the goal and the limits to linear problems,
which `relaxation` bounds and `frontier` solves. `branching` takes over when a group is too large to fold.
"""

from dataclasses import replace

from core.blocks.arrays import NEVER
from core.model.faults import InputError
from core.solvers.exact.branching import search_unfolded
from core.solvers.exact.curved import LinearSolver, search_series
from core.solvers.exact.folding import Folder, NothingFitsError
from core.solvers.exact.frontier import solve_knapsack
from core.solvers.search import Search


def solve(search: Search, linear_solver: LinearSolver = solve_knapsack, may_branch: bool = True) -> None:
    problem = search.problem
    folder = Folder(problem, search.checkpoint)
    try:
        series = folder.series()
    except NothingFitsError:
        search.proved = True
        return
    if series is None and not may_branch:
        raise InputError("this solver does not fit the project: a group is too large to state as a linear problem")
    if series is None:
        search_unfolded(search, folder)
    else:
        search_series(search, series, linear_solver)

    aims_at_hazard = any(problem.objective.weights[column] for column in problem.columns.hazard)
    if search.proved and aims_at_hazard and search.value == NEVER and len(problem.ranking) > 1:
        # No design can work at all, so they all tie, though their sums of NEVER differ.
        tied = search.aside(replace(problem, ranking=problem.ranking[1:])).run(solve)
        if tied.best is not None:
            search.offer_design(tied.best)
