import pytest
from hypothesis import given
from support import reference
from support.agreement import value_of
from support.building import block, example, generators, project
from support.random_projects import redundancy_project

import core


@given(generators)
def test_any_design_scores_as_in_the_reference(rng):
    data = redundancy_project(rng, most_designs=200)
    expected = rng.choice(reference.every_design(data))
    result = core.evaluate(core.Project.from_dict(data), expected["design"])
    assert result.is_feasible == expected["feasible"]
    assert value_of(data, result) == pytest.approx(expected["value"], rel=1e-8, abs=1e-15)
    for name, figures in result.resources.items():
        assert sum(line.use[name] for line in result.design) == pytest.approx(figures.used)
        assert sum(line.unit_use[name] * line.count for line in result.design) == pytest.approx(figures.used)


@pytest.mark.parametrize("settings", [{}, {"needed": 2}, {"mix": True}, {"redundancy": "standby"}])
def test_tiny_unreliabilities_keep_their_digits(settings):
    result = core.solve(project(block("A", {"failure_rate": 1e-10}, min=3, max=3, **settings), mission_hours=1))
    expected = 3e-20 if "needed" in settings else 1e-30 / 6 if "redundancy" in settings else 1e-30
    assert result.unreliability == pytest.approx(expected, rel=1e-8, abs=0)


def line(name, part, count=1, **more):
    return {"block": name, "part": part, "count": count, **more}


@pytest.mark.parametrize(
    ("name", "design", "message"),
    [
        ("limit-met-exactly", [line("Stage X", "Unit A")], 'unknown block "Stage X"'),
        ("limit-met-exactly", [line("Stage A", "Unit B")], 'unknown part "Unit B"'),
        ("limit-met-exactly", [line("Stage A", "Unit A")], '"Stage B": has no units'),
        ("limit-met-exactly", [line("Stage A", "Unit A", 4)], "has 4 units, and takes 1 to 3"),
        ("limit-met-exactly", [line("Stage A", "Unit A", 1.5)], "count: must be a whole number"),
        ("limit-met-exactly", [line("Stage A", "Unit A", redundancy="standby")], "its redundancy is active"),
        ("fyffe-170", [line("Subsystem 1", "Choice 1"), line("Subsystem 1", "Choice 2")], "mix is off"),
        ("fuzzy-modular", [line("A", "A"), line("A1", "A1")], 'inside "A", which is bought whole'),
        ("cooling-plant", [line("Pumps", "Inline pump", 2)], 'needs "redundancy"'),
        ("integrated-series", [line("S1", "C1")], 'needs "unit_reliability"'),
        ("integrated-series", [line("S1", "C1", unit_reliability=0.2)], "outside 0.5 to 0.999999"),
        ("obsolescence-savings", [], '"Unit 0": must be replaced'),
    ],
)
def test_a_design_that_is_not_the_projects_is_refused(name, design, message):
    with pytest.raises(core.InputError, match=message):
        core.evaluate(example(name), design)
