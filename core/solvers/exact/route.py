"""The exact solver.

`folding` makes each group one stage of a series. `curved` reduces the goal and the limits to linear problems,
which `relaxation` bounds and `frontier` solves. What is too large to fold leaves a `skeleton`: `trains` searches one
of a few long series, and `branching` and `outer` one of many single stages.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from core.model.faults import InputError
from core.problem.decision_diagram import DiagramTooLargeError
from core.problem.measures import Measure
from core.problem.structure import Slot, in_series
from core.solvers.exact.networks.depth_first import branch
from core.solvers.exact.series import LinearSolver, search_series
from core.solvers.exact.skeleton import Skeleton, ways
from core.solvers.exact.trains import TrainSearch
from core.solvers.knapsack.widening import solve_knapsack
from core.solvers.presolve.pareto_aggregation import Aggregator, NothingFitsError
from core.solvers.search import Search
from core.support.arrays import NEVER

_FIRST_EFFORT = 0.01  # of the most that folding may take
_FEW_RUNS = 6
_SKELETONS_AT_ONCE = 64


def solve(search: Search, linear_solver: LinearSolver = solve_knapsack, may_branch: bool = True) -> None:
    problem = search.problem
    aggregator = Aggregator(problem, search.checkpoint, _FIRST_EFFORT if may_branch else 1)
    try:
        series = aggregator.series()
        if series is None and may_branch and not _has_few_trains(aggregator):
            aggregator.try_harder()
            series = None if aggregator.is_one_network else aggregator.series()
    except NothingFitsError:
        search.proved = True
        return
    if series is not None:
        search_series(search, series, linear_solver)
    elif may_branch:
        _search_skeletons(search, aggregator)
    else:
        raise InputError("this solver does not fit the project: a group is too large to state as a linear problem")

    if search.proved and (rest := _ranking_among_the_hopeless(search)):
        tied = search.aside(replace(problem, ranking=rest)).run(solve)
        if tied.best is not None:
            search.offer_design(tied.best)


def _ranking_among_the_hopeless(search: Search) -> tuple[Measure, ...]:
    """Where no design can work at all they all tie, though their sums of NEVER differ. Otherwise it is empty."""
    problem = search.problem
    if any(problem.objective.weights[column] for column in problem.columns.hazard):
        return problem.ranking[1:] * (search.value == NEVER)
    is_a_centre = problem.project.maximises_measure and bool(problem.objective.curves)
    return problem.ranking[2:] * (is_a_centre and search.value == 1)  # its range has no width either


def _skeletons(aggregator: Aggregator) -> Iterator[Skeleton]:
    return (Skeleton(tree, aggregator.problem) for tree in ways(aggregator, aggregator.top))


def _has_few_trains(aggregator: Aggregator) -> bool:
    """Each further group in series is about as hard to search as one more run."""
    first = next(_skeletons(aggregator), None)
    if first is None or not first.is_of_trains:
        return False
    groups = sum(not isinstance(member, Slot) for member in in_series(first.structure))
    return int((first.numbers == 0).sum()) + groups - 1 <= _FEW_RUNS


def _suits_trains(skeleton: Skeleton) -> bool:
    return skeleton.is_of_trains or bool(skeleton.numbers.any())


def _search_skeletons(search: Search, aggregator: Aggregator) -> None:
    """Only while the last of them is searched is there a bound on all."""
    problem, skeletons = search.problem, _skeletons(aggregator)
    search.raise_bound(float(problem.objective(problem.summed(problem.extremes(problem.tallies)[None]))[0]))
    try:
        batch = list(islice(skeletons, _SKELETONS_AT_ONCE))
        while batch:
            following = list(islice(skeletons, _SKELETONS_AT_ONCE))
            trains = [each for each in batch if _suits_trains(each)]
            for skeleton in (each for each in batch if each not in trains):
                is_last = not following and not trains and skeleton is batch[-1]
                branch(search, skeleton, is_last)
            TrainSearch(search, aggregator).run(trains, is_last=not following)
            batch = following
    except DiagramTooLargeError:
        raise InputError("the networks and voting groups are nested too deeply to search exactly") from None
    search.proved = True
