"""Parameters that send a small project down the route of a large one, and a check of all that a solve claims."""

import math
from collections import Counter
from dataclasses import replace
from types import SimpleNamespace
from typing import NamedTuple

from hypothesis import given, settings
from support.building import generators

import core
from core.analysis.clock import run_search
from core.analysis.solving import conclude
from core.problem.compiler import compile_project
from core.problem.mixing import FEW_MIXTURES
from core.solvers.methods import Method
from core.solvers.parameters import Parameters
from core.solvers.registry import SOLVERS, automatic
from core.solvers.search import Search


class Route(NamedTuple):
    method: Method  # that it is there to reach
    parameters: Parameters = Parameters()
    solver: str = "exact"
    sift_above: float = FEW_MIXTURES


_WHOLE = Parameters(most_pairs=0, most_trains=0, most_network_blocks=0)
_TRAINS, _NETWORK = (replace(_WHOLE, blocks_in_a_train=length) for length in (0, math.inf))
# With one poor suggestion at a time, the pools get what they need only from the lists that the proof rests on.
_GROUPS = Parameters(most_pairs=0, most_skeletons=0, suggestions=1, suggested_slopes=1, fewest_combinations=0)
MEETING = {"labels_to_meet": 0, "share_of_gap_to_meet": math.inf}
ROUTES = {
    "auto": Route(Method.LABEL_SETTING, solver="auto"),
    "aggregation": Route(Method.PARETO_AGGREGATION),
    "chords": Route(Method.SPATIAL_BRANCHING),
    "reduction": Route(Method.SERIES_PARALLEL_REDUCTION),
    "sifted mixtures": Route(Method.MIXTURE_SIFTING, sift_above=0),
    "dominance": Route(Method.LABEL_DOMINANCE, Parameters(few_labels=0)),
    "batches": Route(Method.LABEL_BATCHES, Parameters(few_labels=0, batch_sizes=(3, 3))),
    "many multipliers": Route(Method.MANY_MULTIPLIERS, Parameters(few_labels=0, labels_for_many_multipliers=0)),
    "from both ends": Route(Method.MEETING_IN_THE_MIDDLE, Parameters(**MEETING)),
    "ties last": Route(Method.LEXICOGRAPHIC_TIES, Parameters(work_on_ties=-1, batch_sizes=(3, 3))),
    "handing over": Route(Method.HIGHS, Parameters(work_before_highs=-1), "auto"),
    "groups": Route(Method.DECOMPOSITION, _GROUPS),
    "groups of stages": Route(Method.DECOMPOSITION, replace(_GROUPS, most_pairs=9, easy_gap=1e9)),
    "groups, branching often": Route(Method.BRANCH_AND_PRICE, replace(_GROUPS, easy_gap=1e-6)),
    "groups, trains in pieces": Route(Method.TRAINS_IN_PIECES, replace(_GROUPS, most_run_pairs=3)),
    "trains": Route(Method.TRAIN_BRANCHING, _TRAINS),
    "trains, split often": Route(
        Method.TRAIN_BRANCHING, replace(_TRAINS, most_pairs=9, listing_work=1, boxes_to_local_search=5)
    ),
    "trains, from both ends": Route(Method.MEETING_IN_THE_MIDDLE, replace(_TRAINS, **MEETING)),
    "network": Route(Method.NETWORK_BRANCHING, _NETWORK),
    "network of stages": Route(Method.NETWORK_BRANCHING, replace(_NETWORK, most_pairs=8, network_beam=0)),
    "outer approximation": Route(Method.OUTER_APPROXIMATION, replace(_NETWORK, depth_first_work=0, network_beam=0)),
}


def solved_by(route, project, monitor=None, seconds=20):
    project = project if isinstance(project, core.Project) else core.Project.from_dict(project)
    problem = compile_project(project, sift_above=route.sift_above)
    solver = automatic(problem) if route.solver == "auto" else SOLVERS[route.solver]
    search = Search(problem, monitor, seconds, parameters=route.parameters)
    return conclude(run_search(search, lambda search: solver.run(search, solver.settings())), solver, seconds)


def nothing(*_):
    pass


def listener_for(route, **members):
    """Stands in for the search that poses a knapsack."""
    methods = set()
    search = SimpleNamespace(parameters=route.parameters, checkpoint=nothing, note=methods.add, methods=methods)
    return SimpleNamespace(**{"search": search, "found": nothing, "bounded": nothing} | members)


def ran(method, result):
    return method.value in result.methods


def assert_often(check, times=3, share=1):
    """Runs a property test, whose check gives the names of the paths that it did and did not reach."""
    reached = Counter()

    @settings(max_examples=int(settings().max_examples * share))
    @given(generators)
    def run(rng):
        reached.update({name: int(was_reached) for name, was_reached in check(rng).items()})

    run()
    assert reached
    assert {name: count for name, count in reached.items() if count < times} == {}
