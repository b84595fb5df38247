"""Chooses the route to a proof, from the project's shape and the search's `Parameters`.

1. Pareto aggregation turns each group into one stage. If it can do so for all, `series` proves the best design.
2. Otherwise a skeleton of the larger groups is left. `trains` searches one that consists of long series, and
   `networks` one that consists of single blocks.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from core.model.faults import InputError
from core.problem.decision_diagram import DiagramTooLargeError
from core.problem.measures import Measure
from core.problem.structure import Slot, in_series
from core.solvers.exact.networks.depth_first import search_network
from core.solvers.exact.series import KnapsackSolver, SeriesSearch
from core.solvers.exact.skeleton import Skeleton, ways
from core.solvers.exact.trains import TrainSearch
from core.solvers.knapsack.widening import solve_knapsack
from core.solvers.presolve.pareto_aggregation import Aggregator, NothingFitsError
from core.solvers.search import Search
from core.support.arrays import NEVER

_SKELETONS_AT_ONCE = 64


def solve(search: Search, knapsack_solver: KnapsackSolver = solve_knapsack, may_branch: bool = True) -> None:
    """Proves the best design. Without `may_branch`, it refuses a project that is no series of stages."""
    problem = search.problem
    aggregator = Aggregator(problem, search, search.parameters.first_effort if may_branch else 1)
    try:
        series = aggregator.series()
        if series is None and may_branch and not _has_few_trains(search, aggregator):
            aggregator.try_harder()
            series = None if aggregator.is_one_network else aggregator.series()
    except NothingFitsError:
        search.proved = True
        return
    if series is not None:
        SeriesSearch(search, series, knapsack_solver).run()
    elif may_branch:
        _search_skeletons(search, aggregator)
    else:
        raise InputError("this solver does not fit the project: a group is too large to state as a linear problem")

    if search.proved and (rest := _ranking_among_the_hopeless(search)):
        tied = search.aside(replace(problem, ranking=rest)).run(solve)
        if tied.best is not None:
            search.offer_design(tied.best)


def _ranking_among_the_hopeless(search: Search) -> tuple[Measure, ...]:
    """Where no design can work at all they all tie, though their sums of NEVER differ. Gives what then decides."""
    problem = search.problem
    if any(problem.objective.weights[column] for column in problem.columns.hazard):
        return problem.ranking[1:] if search.value == NEVER else ()
    is_a_centre = problem.project.maximises_measure and bool(problem.objective.curves)
    return problem.ranking[2:] if is_a_centre and search.value == 1 else ()  # its range has no width either


def _skeletons(aggregator: Aggregator) -> Iterator[Skeleton]:
    return (Skeleton(tree, aggregator.problem) for tree in ways(aggregator, aggregator.top))


def _has_few_trains(search: Search, aggregator: Aggregator) -> bool:
    """Each further group in series is about as hard to search as one more train."""
    first = next(_skeletons(aggregator), None)
    if first is None or first.blocks_in_a_run < search.parameters.blocks_in_a_train:
        return False
    groups = sum(not isinstance(member, Slot) for member in in_series(first.structure))
    return int((first.numbers == 0).sum()) + groups - 1 <= search.parameters.most_trains


def _search_skeletons(search: Search, aggregator: Aggregator) -> None:
    """Only while the last of them is searched is there a bound on all."""
    problem, skeletons, length = search.problem, _skeletons(aggregator), search.parameters.blocks_in_a_train
    search.raise_bound(float(problem.objective(problem.summed(problem.extremes(problem.tallies)[None]))[0]))
    try:
        batch = list(islice(skeletons, _SKELETONS_AT_ONCE))
        while batch:
            following = list(islice(skeletons, _SKELETONS_AT_ONCE))
            trains = [each for each in batch if each.blocks_in_a_run >= length or each.numbers.any()]
            for skeleton in (each for each in batch if each not in trains):
                search_network(search, skeleton, is_last=not following and not trains and skeleton is batch[-1])
            TrainSearch(search, aggregator, trains, is_last=not following).run()
            batch = following
    except DiagramTooLargeError:
        raise InputError("the networks and voting groups are nested too deeply to search exactly") from None
    search.proved = True
