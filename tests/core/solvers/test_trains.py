"""Plants too large to enumerate. The work is counted in boxes, so that no clock decides."""

from itertools import count

import numpy as np
import pytest
from support.building import project_data
from support.routes import ROUTES, Route, ran, solved_by

import core
from benchmarks import structures
from core.solvers.methods import Method
from core.solvers.parameters import Parameters
from core.solvers.search import Monitor


def solved_within(boxes, data, **parameters):
    monitor = Monitor(lambda progress: progress.step > boxes and monitor.stop())
    result = solved_by(Route(Method.TRAIN_BRANCHING, Parameters(**parameters)), data, monitor)
    assert ran(Method.TRAIN_BRANCHING, result)
    return result


@pytest.mark.parametrize(
    "data",
    [
        structures.trains(np.random.default_rng(2), 4, 1, 6, 2),
        structures.repaired(structures.trains(np.random.default_rng(2), 4, 2, 8, 2)),
        structures.pairs_in_series(np.random.default_rng(0)),
    ],
    ids=["four in parallel", "two of four", "two pairs in series"],
)
def test_a_tangent_that_touches_in_the_wrong_place_does_not_stall_the_proof(data):
    assert solved_within(400, data, blocks_in_a_long_train=0).status == "optimal"


def test_a_long_search_is_at_least_as_good_as_the_genetic_algorithm():
    data = structures.trains(np.random.default_rng(0), 8, 6, 4, 2)
    ours, bred = solved_within(10, data, boxes_to_local_search=5), core.solve(core.Project.from_dict(data), "ga")
    assert (ours.status, ours.seed) == ("feasible", None)
    assert ran(Method.LOCAL_SEARCH, ours)
    assert ours.unreliability <= bred.unreliability


def test_nested_trains_whose_blocks_may_be_empty():
    """Where a tangent touches, both blocks of a train can be empty, and then neither has any effect alone."""
    names = (f"B{number}" for number in count())

    def optional(most, *parts):
        listed = [{"name": f"P{r}", "reliability": r, "data": {"cost": cost}} for r, cost in parts]
        return {"name": next(names), "min": 0, "max": most, "parts": listed}

    def series(*blocks):
        return {"name": next(names), "blocks": list(blocks)}

    def pair(*trains):
        return series(*trains) | {"arrangement": "parallel"}

    first = series(
        optional(3, (0.88, 6)), pair(optional(2, (0.66, 8)), series(optional(2, (0.75, 11)), optional(1, (0.88, 1))))
    )
    inner = pair(
        series(optional(1, (0.6, 3), (0.65, 30)), optional(1, (0.82, 18))),
        series(optional(2, (0.76, 21)), optional(1, (0.67, 20))),
    )
    second = series(optional(2, (0.65, 8)), optional(1, (0.65, 19)), inner)
    data = project_data(goal={"objective": "min_resource", "min_reliability": 0.98475}, system=pair(first, second))
    ours = solved_by(ROUTES["trains"], data)
    assert ran(Method.TRAIN_BRANCHING, ours)
    assert (ours.status, ours.objective) == (
        "optimal",
        core.solve(core.Project.from_dict(data), "exhaustive").objective,
    )
