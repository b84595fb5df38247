"""The savings of replacing a component that ages, worked out by hand."""

import pytest
from support.building import example_data

import core

WEARS_OUT = {"weibull": {"shape": 2, "scale": 10}}  # from new, 0.01, 0.03, 0.05, ... failures in each year


def replaced(cost, old=WEARS_OUT, new=0, **goal):
    component = {
        "name": "Drive",
        "failures_per_year": old,
        "failure_cost": 10_000,
        "energy_cost_per_year": 0,
        "must_replace": True,
        "challengers": [{"name": "New", "failures_per_year": new, "data": {"cost": cost}}],
    }
    data = example_data("obsolescence-savings") | {"resources": [{"name": "cost"}], "components": [component]}
    data["goal"] |= {"life_years": 8, "discount_rate": 0} | goal
    return core.solve(core.Project.from_dict(data)).design[0]


def test_each_year_saves_by_its_own_hazard():
    line = replaced(50, life_years=2.5, discount_rate=0.1)
    half_year = (1.1**-2 - 1.1**-2.5) / 0.1
    assert line.benefit == pytest.approx(100 / 1.1 + 300 / 1.1**2 + 450 * half_year - 50, rel=1e-12)
    assert line.yearly_saving == pytest.approx(625 / 2.5)


@pytest.mark.parametrize(
    ("cost", "settings", "years"),
    [
        (650, {}, 2.5),
        (650, {"discount_rate": 0.2}, 2.5),
        (0, {}, 0),
        (10_000, {}, 10),  # after the life
        (100, {"new": 0.02}, 2 + 1 / 3),  # the first year loses 100, and the second wins that back
        (500, {"old": 0.04, "new": WEARS_OUT}, None),  # the savings peak at 400
        (9000, {"old": 0.04}, 22.5),
        (1, {"old": 0.04, "new": 0.04}, None),
    ],
)
def test_payback_is_when_the_savings_add_up_to_the_price(cost, settings, years):
    assert replaced(cost, **settings).payback_years == pytest.approx(years)


def test_an_endless_life_is_quick():
    assert replaced(0, life_years=1e9, discount_rate=1).benefit == pytest.approx(300)
