import pytest
from support.building import block, example, example_data, project

import core
from core.model import figures
from core.report.content.answer import key_figures
from core.report.content.caveats import caveats
from core.report.document import Chart, Series
from core.report.figures.chart_layout import point_names


def warnings_on(subject):
    return " ".join(note.text for note in caveats(subject, core.solve(subject)) if note.tone == "warning")


@pytest.mark.parametrize(("name", "figure"), [("ownership-5", 3212.79), ("ownership-5-purchase", 740)])
def test_a_design_from_the_front_shows_the_project_s_own_objective(name, figure):
    cheapest = core.front(example(name)).points[0]
    assert key_figures(example(name), cheapest).pairs[0][1].value == pytest.approx(figure, abs=0.01)


def test_a_range_is_shown_only_of_the_figure_that_has_it():
    subject = project(
        block("A", {"interval": [0.8, 0.9]}), goal={"objective": "min_resource", "min_reliability": 0.9}, limit=4
    )
    for result in (core.solve(subject), core.front(subject).points[0]):
        assert [name for name, _ in key_figures(subject, result).pairs if "range" in name] == ["Reliability range"]


def test_a_block_on_no_path_is_pointed_out():
    data = example_data("bridge")
    assert warnings_on(core.Project.from_dict(data)) == ""
    data["system"]["blocks"] += [block("Unlinked"), block("Dead end"), block("Spur")]
    data["system"]["links"] += [["in", "Dead end"], ["Link A", "Spur"], ["Spur", "Link A"]]
    assert 'runs through "Unlinked", "Dead end", "Spur".' in warnings_on(core.Project.from_dict(data))


def test_a_discount_rate_that_was_meant_as_percent_is_pointed_out():
    data = example_data("obsolescence-savings")
    assert warnings_on(core.Project.from_dict(data)) == ""
    data["goal"]["discount_rate"] = 8
    assert "800 % a year" in warnings_on(core.Project.from_dict(data))


def test_a_floor_that_is_just_missed_is_not_said_to_be_reached():
    result = core.solve(project(block("A", 0.98999999, max=1), goal={"min_reliability": 0.99}))
    assert "just under 0.99," in result.message


@pytest.mark.parametrize(
    ("share", "text"), [(0.9999, "99.99 %"), (0.999999, "99.9999 %"), (1 - 1e-10, "over 99.9999 %")]
)
def test_a_high_chance_in_percent(share, text):
    assert figures.percent(share) == text


def test_names_of_points_keep_apart():
    series = Series("", [0, 5, 5, 5, 10], [0, 5, 5, 5, 10], "points", names=["first", "a", "b", "c", "last"])
    placed = point_names(Chart("", "", "", [series]), 400, 200)
    assert [(each.text, each.is_left) for each in placed] == [
        ("first", False),
        ("a", False),
        ("b", True),
        ("last", True),
    ]
