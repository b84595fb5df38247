"""Each number of trains has rows of its own, and no solver may take them to be in proportion to the number."""

from unittest.mock import patch

import numpy as np
import pytest
from support.building import block, project, project_data
from support.random_plants import plant_project
from support.routes import ROUTES, Route, assert_often, solved_by

import core
from core.analysis.run import figure_of
from core.problem.compiler import compile_project
from core.problem.tallies import BlockTallies
from core.solvers.methods import Method
from core.solvers.presolve.proportional_trains import slots_in_proportion

in_proportion = BlockTallies.over_copies


def with_units_for_free(units):
    """The first units of every other part use nothing, however many trains they are spread over."""

    def over_copies(self, tallies, lots):
        free = units * (lots.part % 2 == 0) / np.maximum(lots.units * lots.times, 1)
        return in_proportion(self, tallies, lots._replace(times=lots.times * np.maximum(1 - free, 0)))

    return patch.object(BlockTallies, "over_copies", over_copies)


@pytest.mark.parametrize("solver", ["exact", "dp", "exhaustive", "ga", "heuristic"])
def test_a_part_that_is_dearer_in_one_train_can_be_the_cheaper_in_three(solver):
    pump = block("Pump", 0.8, 10, max=1)
    pump["parts"].append({"name": "Other", "reliability": 0.9, "data": {"cost": 4}})
    subject = project(pump, limit=10, system={"copies": [1, 4]})
    assert core.solve(subject, solver).unreliability == pytest.approx(0.1**2)
    with with_units_for_free(2):
        result = core.solve(subject, solver)
    assert result.unreliability == pytest.approx(0.2**3)
    pumps = result.design[1]
    assert [result.resources["cost"].used, pumps.use["cost"], pumps.unit_use["cost"]] == pytest.approx([10, 10, 10])


def test_every_route_proves_the_optimum_where_rows_are_out_of_proportion():
    routes = [ROUTES[name] for name in ("aggregation", "trains", "trains, split often", "groups")]

    def check(rng):
        while not (problem := compile_project(core.Project.from_dict(plant_project(rng)))).copied:
            pass
        subject = problem.project
        with with_units_for_free(rng.randint(1, 3)):
            every = core.solve(subject, "exhaustive", explain=False)
            for result in (solved_by(route, subject) for route in routes):
                assert result.status == every.status
                ours, best = (figure_of(subject, each) or 0 for each in (result, every))
                assert ours == pytest.approx(best, rel=1e-9, abs=1e-15)
            return {"out of proportion": not slots_in_proportion(problem).any()}

    assert_often(check, share=0.3)


def test_a_million_ways_to_number_nested_trains_aggregate_each_block_once():
    inner = {"name": "Inner", "copies": [1, 1000], "blocks": [block("A", 0.3, 2, max=2), block("B", 0.4, 3, max=2)]}
    data = project_data(inner, block("C", 0.5, 7, max=2), limit=60, system={"copies": [1, 1000]})
    assert slots_in_proportion(compile_project(core.Project.from_dict(data))).tolist() == [False, *[True] * 4]
    result = solved_by(Route(Method.PARETO_AGGREGATION), data)
    inner["copies"] = data["system"]["copies"] = [1, 12]  # no more can be afforded
    assert result.status == "optimal"
    assert result.design == core.solve(core.Project.from_dict(data), "exhaustive").design
