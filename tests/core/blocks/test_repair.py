"""The repair chain against closed forms, a solve in sixty digits, and the event simulation."""

import math

import pytest
from hypothesis import given, settings
from support import repair_reference
from support.building import generators, plant, repaired
from support.random_plants import plant_project

import core
from core.analysis.simulating import plant as playing


def fixed(units, stock=0, **settings):
    return core.solve(plant(repaired("A", min=units, max=units, min_stock=stock, **settings)))


def test_one_unit():
    result = fixed(1, mtbf=900, mttr=40, lead_hours=60)
    assert result.availability == pytest.approx(0.9, rel=1e-14)
    assert (result.mean_up_hours, result.mean_down_hours) == pytest.approx((900, 100))
    assert (result.outages_per_year, result.downtime_hours_per_year) == pytest.approx((8.76, 876))


@pytest.mark.parametrize(("units", "needed", "mtbf"), [(3, 2, 1000), (9, 2, 1e5), (40, 30, 500), (1000, 990, 1e6)])
@pytest.mark.parametrize("lead_hours", [0, 1e-12])
def test_k_of_n_with_one_crew(units, needed, mtbf, lead_hours):
    """With a vanishing lead time, the chain that tracks orders must give the same."""
    weights = [1.0]
    for out in range(units):
        weights.append(weights[-1] * (units - out) * 10 / mtbf)
    result = fixed(units, needed=needed, mtbf=mtbf, crews=1, lead_hours=lead_hours * (units < 100))
    assert result.unavailability == pytest.approx(sum(weights[units - needed + 1 :]) / sum(weights), rel=1e-9, abs=0)


@pytest.mark.parametrize(("stock", "load"), [(1, 0.3), (6, 4), (11, 0.02), (40, 30)])
def test_a_shelf_follows_erlangs_loss_formula(stock, load):
    loss = 1
    for servers in range(1, stock + 2):
        loss = load * loss / (servers + load * loss)
    result = fixed(1, stock, mttr=1e-45, lead_hours=1000 * load)
    assert result.unavailability == pytest.approx(loss, rel=1e-9, abs=0)


@settings(max_examples=settings().max_examples // 4)
@given(generators)
def test_every_digit_of_larger_chains(rng):
    units, stock, standby = rng.randint(1, 7), rng.choice([0, 1, 3, 9]), rng.random() < 0.5
    own = {"needed": rng.randint(1, units), "crews": rng.randint(1, 3), "dormancy": rng.choice([0, 0.2]), "switch": 1}
    mtbf, mttr, lead = 10 ** rng.uniform(1, 6), 10 ** rng.uniform(0, 2), 10 ** rng.uniform(1, 4)
    result = fixed(
        units, stock, mtbf=mtbf, mttr=mttr, lead_hours=lead, redundancy="standby" if standby else "active", **own
    )
    down, outages, _ = repair_reference.like_units(own, units, own["needed"], stock, standby, 1 / mtbf, mttr, lead)
    assert (result.unavailability, result.outages_per_year) == pytest.approx((down, 8760 * outages), rel=1e-11, abs=0)


def test_a_chain_is_the_same_alone_and_among_others_of_about_its_size():
    own = {"needed": 20, "crews": 2, "mtbf": 30_000, "lead_hours": 900}
    design = [{"block": "A", "part": "A unit", "count": 22, "stock": 3}]
    among = core.evaluate(plant(repaired("A", max=24, max_stock=5, **own)), design)
    assert among.unavailability == pytest.approx(fixed(22, 3, **own).unavailability, rel=1e-12)


def test_a_part_that_never_fails():
    result = fixed(2, 1, mtbf={"fit": 0}, lead_hours=100).to_dict()
    assert (result["unavailability"], result["outages_per_year"]) == (0, 0)
    assert result["mean_up_hours"] is result["mean_down_hours"] is None


@settings(max_examples=settings().max_examples // 3)
@given(generators)
def test_the_event_simulation_agrees(rng):
    data = plant_project(rng, "availability", most_designs=100)
    result = core.solve(project := core.Project.from_dict(data), explain=False)
    if result.has_design and not any(law in str(data) for law in ("weibull", "gamma", "lognormal")):
        played = core.simulate(project, result, 1500).plant
        for figure in (played.downtime_hours_per_year, played.outages_per_year):
            assert abs(figure.simulated - figure.computed) <= 4.5 * figure.standard_error + 1e-9


@pytest.mark.parametrize(
    "own",
    [
        {"crews": 1, "min_stock": 2, "needed": 2},
        {"redundancy": "standby", "dormancy": 0.3, "switch": 0.8, "changeover_hours": 90, "min_stock": 1},
        {"common_cause": 0.2, "crews": 2},
    ],
)
def test_the_event_simulation_agrees_closely(own):
    played = core.simulate(plant(repaired("A", 1500, 150, 900, min=3, max=3, **own)), trials=6000).plant
    for figure in (played.downtime_hours_per_year, played.outages_per_year):
        assert figure.standard_error < 0.02 * figure.computed
        assert abs(figure.simulated - figure.computed) < 4 * figure.standard_error


def test_the_spread_of_a_years_downtime_is_compound_poisson():
    played = core.simulate(plant(repaired("A", 8760, 5, max=1)), trials=40_000).plant
    assert played.clean_years == pytest.approx(math.exp(-1), abs=0.01)
    # The sum of n repairs is a gamma time.
    hours = played.one_year_in[10] / 5
    terms = (
        math.exp(-1 - hours) * hours**j / math.factorial(n) / math.factorial(j) for n in range(30) for j in range(n)
    )
    assert sum(terms) == pytest.approx(0.1, abs=0.006)


def test_a_life_that_wears_out_protects_a_cold_spare():
    life = {"weibull": {"shape": 4, "scale": 1100}}
    played = core.simulate(plant(repaired("A", life, 200, min=2, max=2, redundancy="standby")), trials=3000).plant
    hours = played.downtime_hours_per_year
    assert hours.simulated < hours.computed - 10 * hours.standard_error


def test_rare_outages_are_called_so_and_a_long_run_is_cut(monkeypatch):
    monkeypatch.setattr(playing, "MOST_FAILURES", 5000)
    played = core.simulate(plant(repaired("A", 8760, 1, min=3, max=3))).plant
    assert (played.years, played.outages, played.too_rare) == (1666, 0, ("A",))
