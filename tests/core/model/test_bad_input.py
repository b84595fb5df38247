import math

import pytest
from support.building import block, example_data, project_data

import core

CHOOSE = {"choose": [0.5, 0.9]}
OWNERSHIP = {"life_years": 5, "downtime_cost_per_year": 1}
PART = 'block "A", part "A unit"'


def network(*links):
    return project_data(block("A"), block("B"), system={"arrangement": "network", "links": list(links)})


def priced(formula, reliability=0.9):
    return project_data(block("A", reliability, data={"price": 2}), resource={"formula": formula})


def refit(component=None, challenger=None, objective="max_savings"):
    data = example_data("obsolescence-savings")
    data["goal"]["objective"] = objective
    data["components"][0]["challengers"][0] |= challenger or {}
    data["components"][0] |= component or {}
    return data


REFUSED_ON_OPENING = [
    (project_data(block("A", 1.2)), f"{PART}, reliability: must be from 0 to 1, not 1.2"),
    (project_data(block("A", cost="abc")), f'{PART}, cost: must be a number, not "abc"'),
    (project_data(block("A", cost=True)), "must be a number, not true"),
    (project_data(block("A", cost=math.nan)), "must be a finite number"),
    (project_data(block("A"), block("A")), 'duplicate name: another block is called "A"'),
    (project_data(block("A", min=5, max=3)), 'block "A": min 5 is above max 3'),
    (project_data(block("A", needed=4, max=3)), "needed 4 is above max 3"),
    (project_data(block("A", max=10**6)), 'block "A", max: must be at most 1000'),
    (project_data(block("A", maxx=3)), 'block "A": unknown key "maxx"; the nearest known one is "max"'),
    (project_data(block("A", {"mtfb": 3})), 'the nearest known one is "mtbf"'),
    (project_data(block("A", {"mtbf": 0})), "mtbf: must be above 0"),
    (project_data(block("A", {"interval": [0.9, 0.8]})), f"{PART}, reliability: the range is upside down"),
    (project_data(block("A", {"fuzzy": [0.1, 0.5, 0.3]})), "out of order"),
    (project_data(block("A"), limit={"normal": [5, -1]}), 'resource "cost", limit: a standard deviation cannot'),
    (project_data(block("A", {"choose": [0.5, 1.1]})), "must be at most 1"),
    (project_data(block("A", data={"cost": 1, "x": 2})), '"x" has its own meaning'),
    (project_data(block("A"), goal={"objective": "max_savings"}), "a redundancy study takes"),
    (project_data(block("A"), version=3, future=1), "made by a newer Ninefold"),
    (refit({"age_years": -1}), 'component "Unit 0", age_years: must be at least 0'),
    (refit(challenger={"energy_saving": 12}), 'challenger "New 0.0", energy_saving: must be at most 1'),
]
REFUSED_ON_SOLVING = [
    (project_data(), "has no blocks yet"),
    (project_data(block("A", data={"weight": 1})), f"{PART}, cost: is missing"),
    (project_data(block("A", None)), f"{PART}, reliability: is missing"),
    (project_data(block("A", {"mtbf": 100})), "needs a mission time"),
    (project_data(block("A", 0), goal=OWNERSHIP), "no finite replacement cost"),
    (project_data(block("A"), goal={"objective": "min_ownership_cost"}), "life_years: is missing"),
    (project_data(block("A"), goal={"objective": "min_resource", "resource": "kost"}), 'unknown resource "kost"'),
    (project_data(block("A", mix=True, redundancy="standby")), 'block "A", mix: mixed parts do not combine'),
    (project_data(block("A", mix=True, common_cause=0.1)), "do not combine with common_cause"),
    (project_data(block("A", CHOOSE, mix=True)), "do not combine with a reliability to choose"),
    (
        project_data(block("A", {"gamma": {"shape": 2, "rate": 1}}, needed=2, redundancy="best"), mission_hours=1),
        "takes needed = 1",
    ),
    (project_data(block("A"), system={"arrangement": "parallel", "blocks_needed": 2}), "the group has 1 blocks"),
    (network(["in", "A"], ["A", "C"], ["A", "out"]), 'link 2: unknown block in this network: "C"'),
    (network(["in", "A"], ["B", "out"]), "no path"),
    (priced("prize * x"), 'resource "cost", formula: unknown name "prize"; the nearest known one is "price"'),
    (priced("price * (x"), "ends where"),
    (priced("__import__(x)"), "unknown function"),
    (priced("price * t"), "no mission time"),
    (priced("price / (x - 3)"), f'{PART}: the formula for "cost" divides by zero at x = 3'),
    (priced("price ^ x ^ x"), "overflows at x = 5"),
    (priced("price / (1 - r)", {"choose": [0.5, 1]}), "divides by zero at r = 1"),
    (priced("price / (r - 0.71234)^2", CHOOSE), "is undefined at x = 1 and r = 0.71234"),
    (priced("price * tan(2 * r)", CHOOSE), "is undefined"),
    (priced("sqrt(r - 0.6)", CHOOSE), "takes sqrt"),
    (refit(challenger={"data": {"hours": 1}}), 'challenger "New 0.0", cost: is missing'),
    (refit(challenger={"data": {"cost": 0, "hours": 1}}, objective="max_score"), "must be above 0"),
    (
        refit({"failures_per_year": {"weibull": {"shape": 0.5, "scale": 9}}, "age_years": 0}, objective="max_score"),
        "infinite",
    ),
]


@pytest.mark.parametrize(("data", "message"), REFUSED_ON_OPENING, ids=[case[1] for case in REFUSED_ON_OPENING])
def test_refused_on_opening(data, message):
    with pytest.raises(core.InputError) as refusal:
        core.Project.from_dict(data)
    assert message in str(refusal.value)


@pytest.mark.parametrize(("data", "message"), REFUSED_ON_SOLVING, ids=[case[1] for case in REFUSED_ON_SOLVING])
def test_saves_and_opens_but_is_not_solved(data, message, tmp_path):
    core.save(core.Project.from_dict(data), tmp_path / "unfinished.json")
    reopened = core.load(tmp_path / "unfinished.json")
    with pytest.raises(core.InputError) as refusal:
        core.solve(reopened)
    assert message in str(refusal.value)
