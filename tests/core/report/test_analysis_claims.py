"""An analysis claims no more than it has proved, and its figures hide nothing."""

import pytest
from support.building import block, example, plant, project, repaired

import core
from core.analysis.registry import ANALYSES
from core.analysis.run import Request
from core.model.variants import with_goal
from core.report.content.analyses import carry_out
from core.report.document import Chart, Table
from core.report.formats.text import to_text

WEAK_GA = core.Run("ga", {"population": 2, "generations": 0, "improve": False}, seed=3)


def findings(name, subject, run=None, design=None, **settings):
    return carry_out(ANALYSES[name], Request(subject, run or core.Run(), design), ANALYSES[name].settings(**settings))


def all_of(kind, section):
    return [element for element in section.elements if isinstance(element, kind)]


def rows_of(table):
    return [dict(zip(table.headers, (cell.text for cell in row), strict=True)) for row in table.rows]


def test_the_least_total_of_a_trade_off_is_the_least_ownership_cost():
    made = repaired("Pump", 1000, 10, cost=10, max=1)
    sturdy = made["parts"][0] | {"name": "Cheap to mend", "mttr": 11, "repair_cost": 0, "data": {"cost": 11}}
    subject = plant(made | {"parts": [*made["parts"], sturdy]}, goal={"life_years": 10, "downtime_cost_per_hour": 1})
    _, section = findings("front", subject)
    marked = all_of(Chart, section)[1].series[-1]
    assert (marked.name, marked.y) == ("Least total", [pytest.approx(11 + 10 * 8760 * 11 / 1011)])
    assert "not among" in to_text([section])


def test_the_least_total_of_the_data_centre():
    subject = example("data-centre")
    least = core.solve(with_goal(subject, objective="min_ownership_cost")).ownership.total
    assert all_of(Chart, findings("front", subject)[1])[1].series[-1].y == [pytest.approx(least, rel=1e-9)]


def six_blocks(**settings):
    return project(*(block(name, 0.6 + 0.05 * n, 1 + n, max=6) for n, name in enumerate("ABCDEF")), **settings)


def test_what_if_claims_the_best_only_with_a_proof():
    titles = []
    for run in (core.Run(), WEAK_GA):
        _, section = findings("sweep", six_blocks(limit=60), run, input="limit.cost", values="10 60")
        (chart,) = all_of(Chart, section)
        titles.append((chart.title, chart.marks[0].label, "may exist" in to_text([section])))
    assert titles == [
        ("The best that each value allows", "no design", False),
        ("The best found at each value", "none found", True),
    ]


def test_what_if_tries_each_design_at_the_other_values():
    """A design that keeps one limit keeps every higher one, so none of those may have a worse one, or none."""
    goal, limits, misses = {"min_reliability": 0.8}, [60, 52, 58, 54, 62, 56], 0
    for seed in range(4):
        run = core.Run("ga", {"population": 10, "generations": 10, "improve": False}, seed=seed)
        alone = [run.solve(six_blocks(limit=limit, goal=goal)) for limit in limits]
        swept = core.sweep(six_blocks(goal=goal), "limit.cost", limits, run=run).points
        for limit, own, point in zip(limits, alone, swept, strict=True):
            fitting = [each.reliability for each in alone if each.has_design and each.resources["cost"].used <= limit]
            assert point.reliability == max(fitting, default=None)
            assert (point.status, point.solver) == ("feasible" if fitting else "unknown", "ga")
            misses += bool(fitting) and not own.has_design
    assert misses


def test_compare_methods_shows_the_change_in_the_chance_of_failure():
    outcome, section = findings("compare-methods", example("integrated-drill"))
    ratio = outcome.entries[0].result.unreliability / outcome.real_valued.unreliability
    assert ratio == pytest.approx(2.5, abs=0.1)
    assert rows_of(all_of(Table, section)[1])[0]["Chance of failure"] == f"× {ratio:.3g}"


def test_one_more_that_uses_nothing_shows_no_rounding_noise():
    watts = [{"cost": 1, "power": round(80 / (n + 3), 1)} for n in range(12)]
    blocks = [repaired(f"B{n}", lead_hours=100, max=1) for n in range(12)]
    for made, data in zip(blocks, watts, strict=True):
        made["parts"][0]["data"] = data
    subject = plant(*blocks, resources=[{"name": "cost"}, {"name": "power", "unit": "W", "counts_stock": False}])
    assert {each.one_more_spare.use["power"] for each in core.improve(subject).blocks} == {0}


def test_nothing_is_offered_past_a_pin():
    pinned = repaired("Pinned", lead_hours=100, min=2, max=2, min_stock=1, max_stock=1)
    outcome, section = findings("improve", plant(pinned, repaired("Capped", lead_hours=100, max=2, max_stock=0)))
    advice = {each.block: each for each in outcome.blocks}
    assert (advice["Pinned"].one_more, advice["Pinned"].one_more_spare) == (None, None)
    rows = rows_of(all_of(Table, section)[0])
    assert [row["Within the limits"] for row in rows] == ["past its max", "past its max", ""]
    assert (rows[-1]["Block"], rows[-1]["Downtime saved a year"]) == ("Pinned", "held fixed")


@pytest.mark.parametrize(
    ("settings", "reliability", "filling", "works"),
    [
        ({}, 0.8, "1 × B unit", 0.8),
        ({"needed": 2}, 0.8, "2 × B unit", 0.64),
        ({"mix": True}, 0.8, "1 × B unit", 0.8),
        ({}, {"choose": [0.7, 0.9]}, "1 × B unit", 0.7),
    ],
)
def test_an_empty_block_is_tried_with_its_fewest_units(settings, reliability, filling, works):
    blocks = block("A", 0.9, max=1), block("B", reliability, 5, min=0, **settings)
    outcome, section = findings("improve", project(*blocks, limit=2, system={"arrangement": "parallel"}))
    _, empty = outcome.blocks
    assert (empty.birnbaum, empty.one_more.reliability_gain) == pytest.approx((0.1, 0.1 * works))
    row = rows_of(all_of(Table, section)[0])[1]
    assert (row["Block"], row["One more"], row["Within the limits"]) == ("B", f"fit {filling}", "no")


def test_an_empty_block_of_a_repaired_plant_is_tried_too():
    blocks = repaired("A", 90, 10, max=1), repaired("B", 80, 20, cost=5, min=0, max_stock=1, crews=1)
    _, empty = core.improve(plant(*blocks, limit=2, system={"arrangement": "parallel"})).blocks
    assert (empty.one_more.availability_gain, empty.one_more.use) == (pytest.approx(0.1 * 0.8), {"cost": 5})
    assert (empty.one_more_spare, empty.one_more_crew) == (None, None)


@pytest.mark.parametrize(
    ("make", "unit"), [(project, block("A", 0.9, 3, max=1)), (plant, repaired("A", 90, 10, 0, 3, max=1))]
)
def test_one_more_train(make, unit):
    outcome, section = findings("improve", make(unit, limit=7, system={"copies": [1, 4]}))
    more = outcome.trains[0].one_more
    assert (more.reliability_gain or more.availability_gain, more.use) == (pytest.approx(0.009), {"cost": 3})
    assert rows_of(all_of(Table, section)[0])[-1]["One more"] == "train"
    assert core.improve(make(unit, system={"copies": [2, 2]})).trains[0].one_more is None


def test_relaxed_limits_are_not_called_the_best_without_a_proof():
    outcome, section = findings("improve", six_blocks(limit=70), WEAK_GA)
    assert "the best design found" in all_of(Table, section)[1].title
    assert outcome.limits[0].eased.reliability >= outcome.optimum.reliability


@pytest.mark.parametrize(
    ("inputs", "values", "message"),
    [
        ("goal.maintenance_cost_per_year", "2%", "is 0"),
        ("goal.life_years, limit.cost", "5,10%", "has none"),
        ("limit.space", "1%:5%:1", "not clear"),
        ("limit.space", "1%..5%", "not clear"),
    ],
)
def test_what_if_takes_no_percentage_for_a_small_amount(inputs, values, message):
    subject = with_goal(example("ownership-5"), maintenance_cost_per_year=0)
    with pytest.raises(core.InputError, match=message):
        findings("sweep", subject, input=inputs, values=values)
