from unittest import mock

from hypothesis import given
from support.agreement import assert_solvers_agree
from support.building import generators
from support.random_projects import redundancy_project, replacement_project

from core.solvers.exact import folding, frontier


@given(generators)
def test_plain_series(rng):
    assert_solvers_agree(redundancy_project(rng, plain=True))


@given(generators)
def test_every_feature_together(rng):
    assert_solvers_agree(redundancy_project(rng))


@given(generators)
def test_replacement_studies(rng):
    assert_solvers_agree(replacement_project(rng))


@given(generators)
def test_groups_that_count_as_too_large_to_fold(rng):
    with mock.patch.object(folding, "_most_pairs", return_value=rng.choice([0, 8])):
        assert_solvers_agree(redundancy_project(rng), ["exact"])


@given(generators)
def test_frontiers_that_count_as_large(rng):
    """Small projects never reach the dominance filter or the waiting list by themselves."""
    with mock.patch.multiple(frontier, _FEW=0, _FRONTIER_SIZES=rng.choice([(3, 3), (4000, 4000)])):
        assert_solvers_agree(redundancy_project(rng, plain=rng.random() < 0.5), ["exact"])
