from random import Random
from unittest import mock

import pytest
from hypothesis import example, given, settings
from support.agreement import assert_solvers_agree
from support.building import block, generators, project
from support.random_plants import plant_project
from support.random_projects import redundancy_project, replacement_project
from support.shapes import assert_proved_by_every_method, shaped_project

import core
from core.analysis.run import figure_of
from core.solvers.knapsack import label_setting
from core.solvers.presolve import pareto_aggregation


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
def test_trains_that_count_as_too_large_to_fold(rng):
    with mock.patch.object(pareto_aggregation, "_most_pairs", return_value=rng.choice([0, 8])):
        assert_solvers_agree(plant_project(rng, most_designs=300), ["exact"])


@settings(max_examples=settings().max_examples // 2)
@given(generators)
def test_each_method_forced_on_proves_the_optimum_and_no_bound_passes_it(rng):
    assert_proved_by_every_method(shaped_project(rng))


@given(generators)
def test_replacement_studies(rng):
    assert_solvers_agree(replacement_project(rng))


@given(generators)
def test_groups_that_count_as_too_large_to_fold(rng):
    with mock.patch.object(pareto_aggregation, "_most_pairs", return_value=rng.choice([0, 8])):
        assert_solvers_agree(redundancy_project(rng), ["exact"])


@given(generators)
@example(Random(301))  # no design can work, and the ranking is by the centre
def test_frontiers_that_count_as_large(rng):
    """Small projects never reach the dominance filter, the waiting list or the endings by themselves."""
    sizes, worth = rng.choice([(3, 3), (4000, 4000)]), rng.choice([0, 100])
    with mock.patch.multiple(label_setting, _FEW=0, _FRONTIER_SIZES=sizes, _WORTH_COMPLETING=worth, _BLIND=1e30):
        assert_solvers_agree(redundancy_project(rng, plain=rng.random() < 0.5), ["exact"])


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
