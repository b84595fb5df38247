import json
import math

import pytest
from hypothesis import given, settings
from support import reference
from support.building import block, counts, example, example_data, generators, project
from support.random_projects import redundancy_project, replacement_project

import core
from core.analysis.registry import ANALYSES
from core.analysis.run import Request, Run
from core.report.content.analyses import carry_out
from core.report.content.assembly import build_report
from core.report.formats.html import to_html


@settings(max_examples=settings().max_examples // 2)
@given(generators)
def test_the_front_equals_enumeration(rng):
    is_refit = rng.random() < 0.25
    data = replacement_project(rng) if is_refit else redundancy_project(rng, most_designs=300)
    index = rng.randrange(len(data["resources"]))
    expected = []
    pairs = (
        (round(d["used"][index], 8), d["value" if is_refit else "unreliability"])
        for d in reference.every_design(data)
        if d["feasible"]
    )
    for use, loss in sorted(pairs):
        if not expected or loss < expected[-1][1] - 1e-10 * abs(expected[-1][1]):
            expected.append((use, loss))
    found = core.front(core.Project.from_dict(data), name := data["resources"][index]["name"])
    assert found.complete
    points = [(p.resources[name].used, -p.objective if is_refit else p.unreliability) for p in found.points]
    assert [value for point in points for value in point] == pytest.approx(
        [value for point in expected for value in point], rel=1e-7, abs=1e-14
    )


def objectives(name, *arguments):
    return [point.objective for point in core.sweep(example(name), *arguments).points]


def test_the_sweeps_of_kanagaraj_and_jawahar():
    floors = core.sweep(example("ownership-5"), "goal.min_reliability", [0.94, 0.95, 0.96, 0.97, 0.98], overlay=True)
    assert [point.objective for point in floors.least_price] == [700, 740, 770, 830, 900]
    owned = [point.ownership.total for point in floors.least_price]
    assert owned == pytest.approx([3523.99, 3212.79, 2757.35, 2243.80, 1695.13], abs=0.005)
    downtimes = objectives("ownership-5", "goal.downtime_cost_per_year", range(1000, 5001, 1000))
    assert downtimes == pytest.approx([973.202181, 1061.539232, 1135.409733, 1197.688345, 1253.998351])
    assert objectives("ownership-5", "goal.life_years", [1, 2, 3, 4]) == pytest.approx(
        [1061.539232, 1197.688345, 1307.357427, 1412.450512]
    )
    elements = objectives("ownership-15", ["first_blocks", "limit.space"], [(6, 4000), (7, 5000), (8, 6000), (9, 7000)])
    assert elements == pytest.approx([1585.55, 1753.29, 1948.31, 2213.63], abs=0.005)
    free = {entry.name: entry.result for entry in core.compare(example("ownership-5"), unlimited=True).entries}
    assert counts(free["Least price, no limits"]) == (1, 1, 1, 1, 1)
    assert counts(free["Least ownership, no limits"]) == (5, 7, 8, 5, 5)
    assert free["Least ownership, no limits"].ownership.total == pytest.approx(1318.00, abs=0.005)


def test_a_sweep_keeps_infeasible_points_and_marks_changes():
    swept = core.sweep(example("ownership-5"), "limit.space", [1000, 3000, 3010])
    assert [point.status for point in swept.points] == ["infeasible", "optimal", "optimal"]
    assert swept.changes == (1,)


def test_sweeping_one_part_and_the_intervals():
    assert objectives("limit-met-exactly", "part.Stage A.Unit A.reliability", [0.5]) == pytest.approx([0.45])
    narrow = core.sweep(project(block("A", {"interval": [0.6, 0.8]}, max=1)), "interval_width", [0.5]).points[0]
    assert narrow.reliability_range == pytest.approx((0.65, 0.75))


@pytest.mark.parametrize(
    ("name", "values", "message"),
    [
        ("limit.spice", [1], "The inputs are limit.space, limit.cost"),
        ("goal.min_reliability", [2], "at most 1"),
        ("mission_hours", [], "no values"),
    ],
)
def test_a_bad_sweep(name, values, message):
    with pytest.raises(core.InputError, match=message):
        core.sweep(example("ownership-5"), name, values)


def test_limits_with_no_closed_form():
    result = core.solve(example("chance-uniform"))
    cost = result.resources["cost"]
    assert (result.status, counts(result)) == ("feasible", (5, 4, 5, 3))
    assert abs(cost.probability - 0.945) < 4 * cost.standard_error + 0.001
    assert core.evaluate(example("chance-uniform"), result).resources["cost"] == cost
    assert core.evaluate(example("chance-uniform"), result, seed=1).resources["cost"] != cost


def test_a_simulated_probability_against_its_closed_form():
    subject = project(
        block("A", data={"a": {"uniform": [0, 1]}}, max=5),
        resource={"formula": "a^2 * x", "limit": 2, "confidence": 0.75},
    )
    result = core.solve(subject)
    assert counts(result) == (3,)
    assert result.resources["cost"].probability == pytest.approx(math.sqrt(2 / 3), abs=0.005)


@settings(max_examples=settings().max_examples // 6)
@given(generators)
def test_auto_equals_exhaustive_on_the_same_draws(rng):
    data = redundancy_project(rng, most_designs=150)
    model = rng.choice(reference.every_design(data))["used"][0]
    data["resources"][0] |= {
        "limit": {"uniform": sorted([model * 0.9, model * 1.5])},
        "confidence": rng.choice([0.5, 0.9]),
    }
    ours, every = (core.solve(core.Project.from_dict(data), solver) for solver in ("auto", "exhaustive"))
    assert ours.status == every.status != "optimal"
    assert ours.objective == pytest.approx(every.objective)


@pytest.mark.parametrize(
    "name", ["chance-random-limits", "chance-normal", "cooling-plant", "coit-strategy", "fuzzy-modular"]
)
def test_simulation_agrees_with_the_formulas(name):
    found = core.simulate(example(name))
    for estimate in (found.reliability, *(check.probability for check in found.limits.values())):
        assert abs(estimate.simulated - estimate.computed) <= max(4 * estimate.standard_error, 1e-4)


def test_the_course_of_a_simulation_ends_at_its_estimate():
    found = core.simulate(example("ownership-5"), trials=90_001)
    played, failed = zip(*found.course, strict=True)
    assert list(failed) == sorted(failed)
    assert (played[-1], 1 - failed[-1] / played[-1]) == (90_001, pytest.approx(found.reliability.simulated))


def test_how_often_each_design_wins():
    parts = [{"name": "Vague", "reliability": {"uniform": [0.5, 0.9]}}, {"name": "Sure", "reliability": 0.8}]
    firm = core.firmness(project({"name": "B", "max": 1, "parts": parts}, resources=[]), draws=300)
    assert firm.result.design[0].part == "Sure"
    assert firm.wins / 300 == pytest.approx(0.75, abs=0.08)


def test_where_to_improve_with_a_perfect_part():
    advice = core.improve(project(block("Perfect", 1, max=1), block("A", 0.9), block("B", 0.8, max=1), limit=4))
    by_block = {each.block: each for each in advice.blocks}
    assert [by_block[name].birnbaum for name in ("Perfect", "A", "B")] == pytest.approx([0.792, 0.8, 0.99])
    assert by_block["A"].share == pytest.approx(0.008 / (0.008 + 0.198))
    assert (by_block["A"].one_more.reliability_gain, by_block["A"].one_more.within_limits) == (
        pytest.approx(0.0072),
        False,
    )
    assert [limit.binds for limit in advice.limits] == [True]


def test_an_analysis_takes_a_design_as_a_list_of_lines():
    subject = project(block("A", 0.9), limit=4)
    lines = [{"block": "A", "part": subject.system.blocks[0].parts[0].name, "count": 2}]
    assert core.simulate(subject, lines, 1000).reliability.computed == pytest.approx(0.99)
    assert core.improve(subject, lines).blocks[0].one_more.reliability_gain == pytest.approx(0.009)
    with pytest.raises(core.InputError, match="trials: must be at least 1"):
        core.simulate(subject, trials=0)


def test_repeated_runs_against_a_setting():
    repeats = core.repeat(example("fyffe-170"), 4, solvers=["ga:paper5"], vary="generations", values=[20, 60])
    short, long = repeats.series
    assert sum(each.times for each in long.designs) == long.feasible == 4
    assert long.objective.worst <= long.objective.mean <= long.objective.best <= repeats.optimum.objective
    assert short.feasible == 4
    assert short.gap.mean > long.gap.mean > 0


def test_a_kept_design_that_no_longer_exists_says_so():
    data = example_data("bridge") | {"designs": [{"name": "Old", "design": [{"block": "Gone", "part": "P"}]}]}
    assert 'unknown block "Gone"' in core.compare(core.Project.from_dict(data)).entries[0].message


QUICK = {
    "sweep": {"input": "limit.cost", "values": "1 250000"},
    "repeat": {"runs": 2, "solvers": "ga:paper2 auto"},
    "simulate": {"trials": 1000},
    "firmness": {"draws": 3},
}


@pytest.mark.parametrize("name", ["cooling-plant", "chance-uniform", "obsolescence-savings", "integrated-drill-tight"])
def test_every_analysis_serves_every_kind_of_project(name):
    sections, subject = [], example(name)
    for analysis in ANALYSES.values():
        if not analysis.misfit(subject):
            outcome, section = carry_out(
                analysis, Request(subject, Run()), analysis.settings.from_dict(QUICK.get(analysis.name, {}))
            )
            assert "complete" in json.loads(json.dumps(outcome.to_dict(), allow_nan=False))
            sections.append(section)
    page = to_html(build_report(subject, core.solve(subject), sections))
    assert all(section.title in page for section in sections)


def test_a_stopped_analysis_keeps_what_it_has():
    monitor = core.Monitor(lambda record: record.step == 2 and monitor.stop())
    swept = core.sweep(example("bridge"), "limit.cost", range(20, 30), run=Run(monitor=monitor))
    assert not swept.complete
    assert [point.status for point in swept.points[:2]] == ["optimal", "optimal"]
    assert len(swept.points) <= 3


def test_an_overlay_plots_both_designs_by_the_same_measure():
    settings = ANALYSES["sweep"].settings(input="goal.min_reliability", values="0.95", overlay=True)
    chart = carry_out(ANALYSES["sweep"], Request(example("ownership-5"), Run()), settings)[1].elements[0]
    assert [series.y[0] for series in chart.series] == pytest.approx([3212.79, 1517.54], abs=0.01)
