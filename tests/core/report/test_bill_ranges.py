"""With intervals, the bill shows the ranges behind its centres."""

import math

import pytest
from support.building import block, plant, project, repaired

import core
from core.report.content.answer import answer_section
from core.report.content.bill import bill_of_materials
from core.report.content.order_list import order_list
from core.report.formats.text import to_text

MTBF = {"mtbf": {"interval": [1000, 9000]}}


def column(subject, header):
    table = bill_of_materials(subject, core.solve(subject)).table
    return [row[table.headers.index(header)].text for row in table.rows]


def ends(text):
    return [float(end.removesuffix(" %")) for end in text.split(" to ")]


def test_the_ends_of_the_ranges_multiply_out():
    subject = project(block("A", MTBF, min=2, max=2), block("B", 0.9, max=1), mission_hours=1000)
    units = [math.exp(-1), math.exp(-1 / 9)]
    pairs = [1 - (1 - unit) ** 2 for unit in units]
    assert ends(column(subject, "Unit range")[0]) == pytest.approx(units, abs=1e-5)
    first, second, system = column(subject, "Block range")
    assert (ends(first), second) == (pytest.approx(pairs, abs=1e-5), "")
    assert ends(system) == pytest.approx([0.9 * pair for pair in pairs], abs=1e-5)
    assert float(column(subject, "Block reliability (centre)")[0]) == pytest.approx(sum(pairs) / 2, abs=1e-5)
    header, row, _ = order_list(subject, core.solve(subject))
    assert row[header.index("Block reliability, worst case")] == pytest.approx(pairs[0])


def test_a_repaired_plant_and_its_costs_have_ranges_too():
    made = repaired("A", MTBF, 10, cost={"interval": [2, 3]}, max=1)
    subject = plant(made, system={"copies": [2, 2]})
    assert ends(column(subject, "Block range")[1]) == pytest.approx([1e5 / 1010, 9e5 / 9010], abs=1e-3)
    assert column(subject, "Cost range") == ["", "4 to 6", "4 to 6"]


@pytest.mark.parametrize(("ranking", "is_said"), [("centre", True), ("worst", False)])
def test_the_answer_says_what_a_centre_is_of(ranking, is_said):
    subject = project(block("A", MTBF), mission_hours=1000, limit=2, goal={"interval_ranking": ranking})
    text = " ".join(to_text([answer_section(subject, core.solve(subject))]).split())
    assert ("not the result at the centre of an MTBF" in text) == is_said


def test_a_result_with_ranges_can_be_handed_back_as_a_design():
    subject = project(block("A", MTBF, cost={"interval": [2, 3]}), mission_hours=1000, limit=6)
    result = core.solve(subject).to_dict()
    assert result["design"][0]["use_range"] == {"cost": [4, 6]}
    assert core.evaluate(subject, result).to_dict()["design"] == result["design"]
