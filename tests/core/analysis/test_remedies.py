import pytest
from hypothesis import given
from support import reference
from support.building import block, example, generators, project
from support.random_projects import redundancy_project

import core
from core.model.base import plain
from core.model.quantities import moved_to, read_quantity


def test_names_the_limit_its_value_and_the_reliability_within_reach():
    result = core.solve(example("no-design-fits"))
    assert result.status == "infeasible"
    assert '"space" from 2,000 to 2,250' in result.message
    assert "0.92219" in result.message
    assert result.reachable_reliability == pytest.approx(0.922194607359375)


def test_a_floor_beyond_every_design():
    result = core.solve(project(block("A", 0.9, max=2), goal={"min_reliability": 0.999}))
    assert [remedy.min_reliability for remedy in result.remedies] == [0.99]


def test_two_limits_that_must_both_give_way():
    resources = [{"name": "cost", "limit": 1}, {"name": "weight", "limit": 1}]
    result = core.solve(project(block("A", data={"cost": 5, "weight": 7}), resources=resources))
    assert [remedy.limits for remedy in result.remedies] == [{"cost": 5, "weight": 7}]


@given(generators)
def test_every_remedy_makes_a_design_fit(rng):
    data = redundancy_project(rng, most_designs=150)
    data["resources"][0]["limit"] = rng.choice([1, 5, {"normal": [5, 1]}])
    result = core.solve(core.Project.from_dict(data))
    assert bool(result.remedies) == (result.status == "infeasible")
    for remedy in result.remedies or ():
        resources = [
            each | {"limit": plain(moved_to(read_quantity(each["limit"]), remedy.limits[each["name"]]))}
            if each["name"] in remedy.limits
            else each
            for each in data["resources"]
        ]
        goal = data["goal"] | ({} if remedy.min_reliability is None else {"min_reliability": remedy.min_reliability})
        assert any(
            design["feasible"] for design in reference.every_design(data | {"resources": resources, "goal": goal})
        )
