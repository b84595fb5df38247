import pytest
from hypothesis import given
from support.agreement import assert_solvers_agree
from support.building import block, generators, project, project_data
from support.random_plants import plant_project
from support.random_projects import redundancy_project, replacement_project
from support.routes import ROUTES, assert_often
from support.shapes import assert_proved_by_routes, shaped_project

import core
from core.analysis.run import figure_of


@given(generators)
def test_plain_series(rng):
    assert_solvers_agree(redundancy_project(rng, plain=True))


@given(generators)
def test_every_feature_together(rng):
    assert_solvers_agree(redundancy_project(rng))


@given(generators)
def test_repair_capacity_and_trains(rng):
    assert_solvers_agree(plant_project(rng))


@given(generators)
def test_replacement_studies(rng):
    assert_solvers_agree(replacement_project(rng))


@pytest.mark.parametrize("part", range(4))
def test_each_route_runs_and_proves_the_optimum_and_no_bound_passes_it(part):
    assert_often(lambda rng: assert_proved_by_routes(shaped_project(rng), list(ROUTES)[part::4]))


def test_leaving_several_blocks_empty_beside_trains_can_be_the_cheapest_to_own():
    optional = [block(name, 0.8, cost=cost, min=0, max=2) for name, cost in zip("ABC", (30, 25, 0.01), strict=True)]
    trains = [{"name": t, "blocks": [block(t + b, 0.9, max=2) for b in "XY"]} for t in "TU"]
    goal = {"objective": "min_ownership_cost", "life_years": 1, "downtime_cost_per_year": 100}
    data = project_data(*optional, {"name": "Pair", "arrangement": "parallel", "blocks": trains}, goal=goal)
    assert all(assert_proved_by_routes(data, ["trains", "network"]).values())


@pytest.mark.parametrize("spreads", [(1, 2), (2, 1)])
def test_within_a_group_the_narrower_of_two_equal_prices_wins(spreads):
    parts = [{"name": f"±{s}", "reliability": 0.9, "data": {"cost": {"interval": [5 - s, 5 + s]}}} for s in spreads]
    pair = {"name": "Pair", "arrangement": "parallel", "blocks": [{"name": n, "max": 1, "parts": parts} for n in "AB"]}
    result = assert_solvers_agree(project_data(pair, goal={"objective": "min_resource"}), ["auto"])
    assert [line.part for line in result.design] == ["±1", "±1"]


def test_where_no_design_can_work_and_the_ranking_is_by_the_centre():
    blocks = [block("Dead", 0, max=2), block("Live", {"interval": [0.7, 0.9]}, min=0, max=3)]
    assert assert_solvers_agree(project_data(*blocks, limit=4)).resources["cost"].used == 1


@given(generators)
def test_so_many_spares_that_more_gain_less_than_rounding(rng):
    blocks = [
        block(f"B{n}", rng.choice([0.5, 0.9, 0.99, 0.9999]), rng.choice([1, 2, 3.7]), max=rng.choice([2, 30, 60]))
        for n in range(rng.randint(2, 3))
    ]
    ownership = {"objective": "min_ownership_cost", "life_years": 1, "downtime_cost_per_year": 10 ** rng.randint(2, 14)}
    goal = rng.choice(
        [{"objective": "max_reliability"}] * 2 + [ownership, {"objective": "min_resource", "min_reliability": 0.7}]
    )
    subject = project(*blocks, limit=rng.choice([30, 80, 150, 1000]), goal=goal)
    ours, every = core.solve(subject), core.solve(subject, "exhaustive")
    assert ours.status == every.status
    assert (figure_of(subject, ours) or 0) == pytest.approx(figure_of(subject, every) or 0, rel=1e-10, abs=0)
