"""Series of groups, which the decomposition proves. The work is counted in steps, so that no clock decides."""

import pytest
from support.building import block, project_data
from support.random_plants import plant_of_groups
from support.routes import ROUTES, Route, assert_often, ran, solved_by
from support.shapes import assert_proved_by_routes

import core
from benchmarks import plants
from core.solvers.methods import Method
from core.solvers.parameters import Parameters

BY_GROUPS = [name for name in ROUTES if name.startswith("groups")]
AGGREGATING = Route(Method.PARETO_AGGREGATION, Parameters(first_effort=1))


def with_every_objective(data):
    owned = core.solve(core.Project.from_dict(data))
    return [data, plants.most_reliable(data, owned), plants.cheapest(data, owned)]


def test_small_plants_with_any_feature_equal_enumeration():
    assert_often(lambda rng: assert_proved_by_routes(plant_of_groups(rng), ["groups"]), times=10, share=0.25)


def test_where_no_design_can_work_in_the_worst_case_the_cheapest_wins():
    spare = [
        block(name, {"interval": [0.7, 0.9]}, cost, min=0, max=2) for name, cost in zip("ABC", (1, 2, 3), strict=True)
    ]
    pair = {"name": "Pair", "arrangement": "parallel", "blocks": [{"name": "T", "blocks": spare[:2]}, spare[2]]}
    goal = {"objective": "max_reliability", "interval_ranking": "worst"}
    data = project_data(block("Dead", 0, max=2), block("Paid to take", 0.9, -1, min=0, max=1), pair, goal=goal)
    assert assert_proved_by_routes(data, ["groups"]) == {"groups": True}


@pytest.mark.parametrize("seed", range(3))
def test_plants_too_large_to_enumerate_equal_full_aggregation(seed):
    """Aggregation keeps every undominated design of a group, and knows nothing of prices or tangents."""
    plant = plants.Plant(seed, has_intervals=seed % 2 == 0)
    data = plant.project(block=6)
    data["system"]["blocks"][2:] = [plant.identical_trains(4), plant.pair(2), plant.vote(1)]
    data["resources"][1]["limit"] = 3 * 13
    for posed in with_every_objective(data):
        whole = solved_by(AGGREGATING, posed)
        assert not ran(Method.DECOMPOSITION, whole)
        for name in (BY_GROUPS[0], BY_GROUPS[1 + seed % 3]):
            ours = solved_by(ROUTES[name], posed)
            assert ran(Method.DECOMPOSITION, ours)
            assert (ours.status, ours.design) == (whole.status, whole.design)
            best = ours.progress[-1].best
            assert all(step.bound is None or step.bound <= best * (1 + 1e-9) for step in ours.progress)


@pytest.mark.parametrize("title", [title for title in plants.PLANTS if title[:3] in ("24 ", "27 ", "32 ", "180")])
def test_real_plants_are_proved_in_few_steps(title):
    monitor = core.Monitor(lambda progress: progress.step > 500 and monitor.stop())
    result = core.solve(core.Project.from_dict(plants.PLANTS[title](7)), monitor=monitor)
    assert (result.status, result.stopped) == ("optimal", None)
    assert ran(Method.DECOMPOSITION, result)


def test_a_plant_that_no_mixture_of_designs_fits_is_proved_infeasible():
    data = plants.Plant(0).project(block=5, pair=2)
    data["goal"] = {"objective": "min_resource", "min_availability": 0.9999999}
    result = core.solve(core.Project.from_dict(data), explain=False)
    assert result.status == "infeasible"
    assert ran(Method.DECOMPOSITION, result)


def test_a_design_is_found_although_no_mixture_of_the_first_suggestions_fits():
    data = plants.Plant(0).project(pair=2)
    owned = core.solve(core.Project.from_dict(data))
    data["resources"] = [{"name": "cost", "limit": owned.resources["cost"].used}, data["resources"][1]]
    data["goal"] = data["goal"] | {"min_availability": 1 - 1.0001 * max(owned.fails_range)}
    result = solved_by(ROUTES["groups"], data)
    assert (result.status, result.design) == ("optimal", owned.design)


@pytest.mark.parametrize("seed", [4, 11])
def test_branching_on_the_number_of_trains_loses_neither_side(seed):
    data = plants.Plant(seed, has_intervals=False).project(identical_trains=2)
    for group in data["system"]["blocks"]:
        del group["blocks"][3:]
    data["resources"][1]["limit"] = 24
    ours, whole = solved_by(ROUTES["groups, branching often"], data), solved_by(AGGREGATING, data)
    assert (ran(Method.BRANCH_AND_PRICE, ours), ran(Method.DECOMPOSITION, whole)) == (True, False)
    assert (ours.status, ours.design) == ("optimal", whole.design)
