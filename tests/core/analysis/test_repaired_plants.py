"""The availability study, capacity and trains, from the file to the analyses and the report."""

import json

import pytest
from hypothesis import given, settings
from support import reference
from support.building import block, example, example_data, generators, plant, plant_data, project_data, repaired, sized
from support.random_plants import plant_project

import core
from core.analysis.registry import ANALYSES
from core.analysis.run import Request, Run
from core.model.notation import Notation
from core.report.content.analyses import carry_out
from core.report.content.assembly import build_report
from core.report.formats.html import to_html
from core.report.formats.spreadsheets import report_sheets


def without(made, key):
    del made["parts"][0][key]
    return made


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (plant_data(without(repaired("Fan"), "mttr")), 'block "Fan", part "Fan unit", mttr: is missing'),
        (plant_data(repaired("Fan", mttr=0)), 'block "Fan", part "Fan unit", mttr: must be above 0'),
        (plant_data(repaired("Fan", mttr={"normal": [4, 1]})), 'mttr: unknown key "normal"'),
        (plant_data(sized(repaired("Fan", max=3), 100, 30)), 'block "Fan", demand: no filling can meet 100'),
        (plant_data(sized(repaired("Fan"), 1e6, 30)), "in one unit?"),
        (plant_data(sized(repaired("Fan", needed=2), 100, 50)), "needed: is given together with a demand"),
        (plant_data(repaired("Fan", demand=5)), "capacity: is missing"),
        (
            plant_data(repaired("Fan", mix=True, max_stock=1)),
            'block "Fan", mix: mixed parts do not combine with spares',
        ),
        (plant_data(repaired("Fan", mix=True, crews=1)), "a limit on crews"),
        (plant_data(repaired("Fan", lead_hours=9, needed=200, max_stock=50)), 'block "Fan": its repair chains are too'),
        (plant_data(repaired("Fan", min_stock=3, max_stock=2)), "min_stock 3 is above max_stock 2"),
        (plant_data(repaired("Fan", {"choose": [0.5, 0.9]})), "cannot be left to choose"),
        (plant_data(repaired("Fan", {"uniform": [0.5, 0.9]})), "cannot be random"),
        (plant_data(repaired("Fan", {"interval": [0.5, 0.9]})), "mission_hours: is missing"),
        (plant_data(repaired("Fan", {"interval": [0, 0.9]}), mission_hours=9), "no finite failure rate"),
        (plant_data(repaired("Fan"), resource={"formula": "cost * r"}), "uses r, and there is no mission time"),
        (plant_data(repaired("Fan"), goal={"downtime_cost_per_hour": 1, "downtime_cost_per_year": 1}), "keep one"),
        (project_data(block("Fan", copies=[1, 2])), "is for a group with no parts"),
        (project_data(block("Fan"), system={"copies": [1, 2], "copies_needed": 3}), "above the most copies"),
        (project_data({"name": "Fan", "parts": [{"name": "F", "excluded": True}]}), "all of its parts are excluded"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_names_its_place_and_cause(data, message):
    with pytest.raises(core.InputError) as refusal:
        core.solve(core.Project.from_dict(data))
    assert message in str(refusal.value)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda lines: lines.pop(2), 'block "Power path": needs a line with its number of copies'),
        (lambda lines: lines[2].update(count=4), "has 4 copies, and takes 1 to 3"),
        (lambda lines: lines[-1].update(stock=3), "has 3 in stock, and takes 0 to 2"),
        (lambda lines: lines[-1].pop("part"), 'lacks a "part"'),
        (lambda lines: lines[5].update(count=2), "its units give 800, which is short of the demand of 1200"),
    ],
)
def test_a_design_that_is_not_the_projects(change, message):
    lines = core.solve(example("data-centre")).to_dict()["design"]
    change(lines)
    with pytest.raises(core.InputError, match=message):
        core.evaluate(example("data-centre"), lines)


def test_only_what_is_new_needs_version_2():
    def version(*blocks, **settings):
        return core.Project.from_dict(project_data(*blocks, **settings)).to_dict()["version"]

    assert version(block("A", {"mtbf": 5}), version=2) == 1
    for new in (block("A", dormancy=0), block("A", {"fit": {"interval": [1, 2]}}), repaired("A")):
        assert version({"name": "Group", "blocks": [new]}) == 2
    assert version(block("A"), resource={"counts_stock": True}) == version(block("A"), report={}) == 2
    assert version(block("A"), designs=[{"design": [{"block": "A", "part": "B", "stock": 1}]}]) == 2


def test_the_other_studys_keys_are_kept_and_ignored():
    data = example_data("control-cabinet") | {"study": "redundancy", "mission_hours": 8760}
    data["goal"] |= {"min_reliability": 0.8, "life_years": 3, "downtime_cost_per_hour": 50}
    project = core.Project.from_dict(data)
    result = core.solve(project)
    assert project.to_dict() == data
    assert result.objective == min(each["value"] for each in reference.every_design(data) if each["feasible"])
    assert result.ownership is result.availability is result.design[0].stock is None


def test_the_shares_of_the_downtime_split_a_joint_outage_evenly():
    pair = {
        "name": "Pair",
        "arrangement": "parallel",
        "blocks": [repaired(n, m, max=1) for n, m in (("A", 990), ("B", 9990))],
    }
    blocks = core.solve(plant(pair, repaired("C", 999_990, max=1))).blocks
    assert [blocks[name].downtime_share for name in ("A", "B", "Pair", "C")] == pytest.approx(
        [0.25, 0.25, 0.5, 0.5], rel=1e-4
    )


def test_a_simulated_limit_counts_stock_and_trains():
    pumps = repaired("A", cost={"uniform": [0, 1]}, min=2, max=2, min_stock=1)
    result = core.solve(plant(pumps, limit=5.82, system={"copies": [2, 2]}))
    assert result.resources["cost"].probability == pytest.approx(0.97, abs=0.003)
    assert (result.design[1].to_buy, result.design[1].use, result.design[1].unit_use) == (6, {"cost": 3}, {"cost": 0.5})


def test_one_more_unit_spare_and_crew_are_those_designs():
    def down(units=2, stock=0, crews=1):
        made = repaired("A", lead_hours=200, min=units, max=units, min_stock=stock, crews=crews)
        return core.solve(plant(made)).downtime_hours_per_year

    (advice,) = core.improve(plant(repaired("A", lead_hours=200, max=2, crews=1), limit=2)).blocks
    saved = [each.downtime_hours_saved for each in (advice.one_more, advice.one_more_spare, advice.one_more_crew)]
    assert saved == pytest.approx([down() - down(units=3), down() - down(stock=1), down() - down(crews=2)])
    assert (advice.one_more_spare.within_limits, advice.one_more_crew.within_limits) == (False, True)


@pytest.mark.parametrize(
    ("name", "hours"), [("repair_time_factor", (20, 90, 40, 90)), ("lead_time_factor", (10, 180, 20, 180))]
)
def test_a_factor_on_all_times(name, hours):
    (point,) = core.sweep(plant(repaired("A", 1000, {"interval": [10, 20]}, 90, max=1)), name, [2]).points
    assert point.availability_range == pytest.approx([1000 / (1000 + sum(pair)) for pair in (hours[2:], hours[:2])])


def test_firmness_draws_repair_times_and_lives():
    rival = {"name": "Known", "reliability": {"mtbf": 1000}, "mttr": 10, "data": {"cost": 1}}
    for uncertain in (
        repaired("A", mttr={"interval": [5, 25]}, max=1),
        repaired("A", {"mtbf": {"interval": [250, 1250]}}, max=1),
    ):
        uncertain["parts"].append(rival)
        firm = core.firmness(plant(uncertain), 200)
        assert firm.winners[0].result.design[0].part == "Known"
        assert firm.winners[0].times == pytest.approx(150, abs=20)


def test_the_front_and_the_remedy_speak_of_availability():
    data = example_data("control-cabinet")
    points = core.front(core.Project.from_dict(data)).points
    assert points[0].resources["cost"].used == 13040
    assert sorted({point.availability for point in points}) == [point.availability for point in points]
    data["goal"]["min_availability"] = 0.9999999
    result = core.solve(core.Project.from_dict(data))
    assert result.reachable_availability == pytest.approx(points[-1].availability, rel=1e-12)
    data["goal"]["min_availability"] = result.remedies[-1].min_availability
    assert core.solve(core.Project.from_dict(data)).status == "optimal"


@settings(max_examples=settings().max_examples // 8)
@given(generators)
def test_every_analysis_and_report_takes_them(rng):
    project = core.Project.from_dict(plant_project(rng, most_designs=150))
    result, sections = core.solve(project), []
    quick = {"simulate": {"trials": 100}, "firmness": {"draws": 2}, "sweep": {"input": "mission_hours"}}
    quick["repeat"] = {"runs": 1, "solvers": "heuristic"}
    for name, analysis in ANALYSES.items():
        if result.has_design and not analysis.misfit(project):
            outcome, section = carry_out(
                analysis, Request(project, Run()), analysis.settings.from_dict(quick.get(name, {}))
            )
            sections.append(section)
            json.dumps(outcome.to_dict(), allow_nan=False)
    report = build_report(project, result, sections)
    assert report_sheets(report)["Summary"]
    assert "Unreliability" not in to_html(report).title() or not project.is_repaired


def test_the_report_reads_as_an_engineer_speaks():
    project = example("data-centre")
    report = build_report(project, core.solve(project))
    page = to_html(report)
    assert page.index("99.998723 %") < page.index("6.71 min") < page.index("Outages a year") < page.index("3.83 h")
    assert page.count("2 trains, 1 needed") >= 3
    assert page.count("4 × 33.3 %") >= 3
    rows = {row[0]: dict(zip(report.order_list[0], row, strict=True)) for row in report.order_list[1:]}
    assert [rows["Pumps"][key] for key in ("Count", "Installed", "In stock")] == [4, 2, 2]
    assert (rows["UPS"]["Count"], rows["UPS"]["Cost (EUR), total"]) == (4, 4 * 88000)


@pytest.mark.parametrize(
    ("text", "hours", "shown"),
    [
        ("8", 8, "8 h"),
        ("3 Days", 72, "3 days"),
        ("6wk", 1008, "6 weeks"),
        ("2 months", 1460, "1460 h"),
        ("20 min", 1 / 3, "20 min"),
        ("8 h..2 days", {"interval": [8, 48]}, "8..48 h"),
        ("2-3 weeks", {"interval": [336, 504]}, "2..3 weeks"),
        ("(1; 2; 4) d", {"fuzzy": [24, 48, 96]}, "(1; 2; 4) days"),
    ],
)
def test_times_as_people_type_them(text, hours, shown):
    notation = Notation()
    assert (notation.parse_time(text), notation.format_time(hours), notation.parse_time(shown)) == (hours, shown, hours)


def test_an_availability_as_people_type_it():
    notation = Notation()
    assert notation.parse_availability("53 min/year") == pytest.approx(1 - 53 / 525_600, rel=1e-15)
    for text in ("99.99%", "53 min/year", "4 h/year"):
        assert notation.format_availability(notation.parse_availability(text)) == text
    with pytest.raises(core.InputError, match="its unit"):
        notation.parse_availability("53/year")
