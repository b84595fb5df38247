"""A common cause waits for deliveries, and takes units on standby too."""

import math

import pytest
from support import repair_reference
from support.building import block, plant, project, repaired

import core
from core.report import words

PAIR = {"min": 2, "max": 2}


def test_a_common_cause_makes_two_transformers_on_a_long_delivery_worse():
    downs = [
        core.solve(plant(repaired("A", 525_600, 48, 4368, common_cause=beta, **PAIR))).unavailability
        for beta in (0, 0.02, 0.1)
    ]
    own, shared = (share * 4416 / 525_600 for share in (0.9, 0.1))
    assert downs == sorted(downs)
    assert downs[-1] == pytest.approx(((own / (1 + own)) ** 2 + shared) / (1 + shared), rel=1e-12)


@pytest.mark.parametrize("redundancy", ["active", "standby"])
@pytest.mark.parametrize(("needed", "stock"), [(1, 0), (1, 1), (2, 1), (2, 2), (2, 4)])
def test_the_wait_depends_on_whether_the_shelf_has_the_units_needed(redundancy, needed, stock):
    own = {"needed": needed, "crews": 1, "common_cause": 0.2, "switch": 0.7, "changeover_hours": 400, "dormancy": 0.3}
    made = plant(repaired("A", 3000, 20, 900, min=2, max=4, max_stock=5, redundancy=redundancy, **own))
    result = core.evaluate(made, [{"block": "A", "part": "A unit", "count": 3, "stock": stock}])
    down, outages, _ = repair_reference.like_units(own, 3, needed, stock, redundancy == "standby", 1 / 3000, 20, 900)
    assert (result.unavailability, result.outages_per_year) == pytest.approx((down, 8760 * outages), rel=1e-11, abs=0)


@pytest.mark.parametrize("own", [{}, {"min_stock": 1}, {"min_stock": 1, "redundancy": "standby", "switch": 0.9}])
def test_the_event_simulation_waits_for_the_delivery_too(own):
    played = core.simulate(plant(repaired("A", 5000, 20, 700, common_cause=0.3, **PAIR, **own)), trials=6000).plant
    for figure in (played.downtime_hours_per_year, played.outages_per_year):
        assert figure.standard_error < 0.07 * figure.computed
        assert abs(figure.simulated - figure.computed) < 4 * figure.standard_error


@pytest.mark.parametrize(
    ("life", "expected"),
    [
        ({"mtbf": 1000}, math.exp(-0.2) * math.exp(-0.8) * (1 + 0.8)),
        ({"gamma": {"shape": 1, "rate": 0.001}}, math.exp(-0.2) * math.exp(-1) * (1 + 1)),  # its life is left whole
    ],
)
def test_a_standby_pair_on_a_mission(life, expected):
    pair = project(block("A", life, redundancy="standby", common_cause=0.2, **PAIR), mission_hours=1000)
    assert core.solve(pair).reliability == pytest.approx(expected, rel=1e-12)
    assert core.life(pair, at=[1000]).curve[0].reliability == pytest.approx(expected, rel=1e-9)
    played = core.simulate(pair, trials=40_000).reliability
    assert abs(played.simulated - expected) < 4 * played.standard_error
    assert "common cause 0.2" in words.unit_settings(pair, pair.system.blocks[0])


def test_standby_is_no_escape_from_a_common_cause():
    either = block("A", 0.9, redundancy="best", switch=0.9, common_cause=0.3, **PAIR)
    assert core.solve(project(either)).design[0].redundancy == "active"
