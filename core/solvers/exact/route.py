"""Chooses the route to a proof, from the project's shape and the search's `Parameters`.

A system is a series of blocks and groups. Pareto aggregation first turns each small group into one stage.

- If no large group is left, `series` proves the best design.
- Otherwise `decomposition` prices the limits and solves each large group alone.
- That bound is weak where one group is the whole system or is very large. Then the system is searched as a whole:
  by `trains` if it consists of long series, such as two long trains in parallel, and by `networks` if it consists of
  single blocks.
"""

from dataclasses import replace
from itertools import islice

from core.model.faults import InputError
from core.problem.decision_diagram import DiagramTooLargeError
from core.problem.measures import Measure
from core.problem.structure import Group, Node
from core.solvers.exact.decomposition.pricing import PricingSearch
from core.solvers.exact.networks.depth_first import search_network
from core.solvers.exact.series import KnapsackSolver, SeriesSearch
from core.solvers.exact.skeleton import Skeleton, ways
from core.solvers.exact.trains import TrainSearch
from core.solvers.knapsack.widening import solve_knapsack
from core.solvers.presolve.pareto_aggregation import Aggregator, NothingFitsError
from core.solvers.search import Search
from core.support.arrays import NEVER


def solve(search: Search, knapsack_solver: KnapsackSolver = solve_knapsack, may_branch: bool = True) -> None:
    """Proves the best design. Without `may_branch`, it refuses a project that is no series of stages."""
    problem = search.problem
    try:
        search.proved = _prove(search, knapsack_solver, may_branch)
    except NothingFitsError:
        search.proved = True
    except DiagramTooLargeError:
        raise InputError("the networks and voting groups are nested too deeply to search exactly") from None
    rest = _ranking_among_the_hopeless(search) if search.proved else ()
    while rest:
        if tied := search.aside(replace(problem, ranking=rest)).run(solve).best:
            search.offer_design(tied)
        # The bounds take less hazard to be better. If a tie-break wants more, the next one gets a search of its own.
        rest = rest[1:] if min(rest[0].directions().values(), default=1) < 0 else ()


def _prove(search: Search, knapsack_solver: KnapsackSolver, may_branch: bool) -> bool:
    aggregator = Aggregator(search.problem, search, search.parameters.first_effort if may_branch else 1)
    for node in aggregator.large_members():
        if not _is_a_network(node) and _is_wide(aggregator, node):
            aggregator.try_harder(node)
    if not aggregator.large_members():
        return SeriesSearch(search, aggregator.series({}), knapsack_solver).run()
    if not may_branch:
        raise InputError("this solver does not fit the project: a group is too large to state as a linear problem")
    skeletons = _skeletons(aggregator, aggregator.top, search.parameters.most_skeletons + 1)
    if len(skeletons) > search.parameters.most_skeletons or not _is_better_whole(aggregator, skeletons):
        return PricingSearch(search, aggregator, knapsack_solver).run()
    problem = search.problem
    search.raise_bound(float(problem.objective(problem.summed(problem.extremes(problem.tallies)[None]))[0]))
    trains = [each for each in skeletons if _is_of_trains(search, each)]
    for skeleton in (each for each in skeletons if each not in trains):
        search_network(search, skeleton, is_last=not trains and skeleton is skeletons[-1])
    TrainSearch(search, aggregator, trains).run()
    return True


def _is_of_trains(search: Search, skeleton: Skeleton) -> bool:
    return bool(skeleton.numbers.any()) or skeleton.blocks_in_a_run >= search.parameters.blocks_in_a_train


def _skeletons(aggregator: Aggregator, node: Node, most: int) -> list[Skeleton]:
    skeletons = [Skeleton(tree, aggregator.problem) for tree in islice(ways(aggregator, node), most)]
    if not skeletons:
        raise NothingFitsError
    return skeletons


def _is_a_network(node: Node) -> bool:
    return isinstance(node, Group) and node.is_network


def _is_wide(aggregator: Aggregator, node: Node) -> bool:
    """Says whether a group has too many trains, or a network too many blocks, to be solved alone at many prices."""
    parameters, runs = aggregator.search.parameters, _skeletons(aggregator, node, 1)[0].runs
    most = parameters.most_network_blocks if _is_a_network(node) else parameters.most_trains
    return sum(not run.number for run in runs) > most


def _is_better_whole(aggregator: Aggregator, skeletons: list[Skeleton]) -> bool:
    search, problem, first = aggregator.search, aggregator.problem, skeletons[0]
    parameters, is_one_group = search.parameters, len(aggregator.members) == 1
    large = aggregator.large_members()
    if len(large) <= 2 and any(_is_wide(aggregator, node) for node in large):
        return True
    if not _is_of_trains(search, first):
        return is_one_group
    # The search of trains slows with each dimension of its boxes, and its tangents say little about an empty block.
    may_be_empty = (first.tallies[:, problem.columns.hazard.worst] >= NEVER).any()
    if may_be_empty or problem.objective.curves or len(problem.columns.hazard.distinct) > 1:
        return False
    trains = [run for node in large for run in _skeletons(aggregator, node, 1)[0].runs]
    is_long = max(sum(len(stage.slots) for stage in run.stages) for run in trains) >= parameters.blocks_in_a_long_train
    return is_one_group or (is_long and len(trains) < parameters.most_trains)


def _ranking_among_the_hopeless(search: Search) -> tuple[Measure, ...]:
    """Gives the tie-breaks that decide when no design can work at all, and otherwise none.

    Such designs all tie, though their sums of NEVER differ.
    """
    problem = search.problem
    if any(problem.objective.weights[column] for column in problem.columns.hazard):
        return problem.ranking[1:] if search.value == NEVER else ()
    is_a_centre = problem.project.maximises_measure and bool(problem.objective.curves)
    return problem.ranking[2:] if is_a_centre and search.value == 1 else ()  # its range has no width either
