import re
from itertools import combinations, pairwise
from xml.etree import ElementTree

import pytest
from hypothesis import given
from support.building import block, example, generators, grid_network, project
from support.random_projects import redundancy_project

import core
import resources
from core.report.content.assembly import build_report
from core.report.drawing import Box, Label, Path, text_width
from core.report.figures.diagram import draw_diagram
from core.report.formats.html import to_html
from core.report.formats.svg import to_svg

HOSTILE = "<i>Pump</i> & Co"


def report_of(subject, **arguments):
    return to_html(build_report(subject, core.solve(subject, **arguments)))


@pytest.mark.parametrize("name", resources.known_answers())
def test_every_example_has_a_report_that_loads_nothing(name):
    page = report_of(example(name))
    assert all(f"<h2>{title}</h2>" in page for title in ("Answer", "Inputs", "Assumptions", "Method"))
    assert "<svg" in page
    assert not re.search(r"src=|href=|url\(|<script|http", page)


def test_the_report_has_the_answer():
    page = report_of(example("ownership-5"))
    assert all(text in page for text in ("Proven optimal", "1,518 Rs", "fails 1 in 95 missions", "Convergence"))


def test_reports_without_a_proof_do_not_claim_one():
    assert "2,250" in report_of(example("no-design-fits"))
    stopped = report_of(example("ownership-15"), solver="exhaustive", time_limit=1e-9)
    assert "stopped at the time limit" in stopped
    assert "Proven" not in stopped


def test_names_stay_text():
    subject = project(block(HOSTILE, notes=HOSTILE), title=HOSTILE, resource={"unit": HOSTILE, "limit": 3})
    assert "<i>" not in report_of(subject)
    assert HOSTILE in "".join(ElementTree.fromstring(to_svg(draw_diagram(subject), "\x01")).itertext())


def extent(shape):
    if isinstance(shape, Box):
        return shape.x, shape.y, shape.x + shape.width, shape.y + shape.height
    width = text_width(shape.text, shape.size, shape.bold)
    left = shape.x - width * {"start": 0, "middle": 0.5, "end": 1}[shape.anchor]
    return left, shape.y - 0.8 * shape.size, left + width, shape.y + 0.2 * shape.size


def overlap(a, b):
    return a[0] < b[2] - 0.01 and b[0] < a[2] - 0.01 and a[1] < b[3] - 0.01 and b[1] < a[3] - 0.01


def assert_tidy(drawing):
    cards = [extent(box) for box in drawing.spots if isinstance(box, Box) and box.kind == "card"]
    labels = [extent(shape) for shape in drawing.shapes if isinstance(shape, Label)]
    assert cards
    assert not any(overlap(*pair) for group in (cards, labels) for pair in combinations(group, 2))
    assert all(min(box) >= 0 and box[2] <= drawing.width and box[3] <= drawing.height for box in cards + labels)
    for wire in (shape for shape in drawing.shapes if isinstance(shape, Path)):
        for (x0, y0), (x1, y1) in pairwise(wire.points):
            span = min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)
            assert not any(overlap(span, card) for card in cards)


@given(generators)
def test_nothing_in_a_diagram_overlaps(rng):
    subject = core.Project.from_dict(redundancy_project(rng, most_designs=300))
    assert_tidy(draw_diagram(subject, width=rng.choice([300, 940])))
    assert_tidy(draw_diagram(subject, core.solve(subject), width=rng.choice([300, 940])))


def test_large_diagrams():
    drawing = draw_diagram(project(*(block(f"A rather long name for block {n}") for n in range(50))))
    assert drawing.width <= 940
    assert_tidy(drawing)
    blocks, system = grid_network(5)
    assert_tidy(draw_diagram(project(*blocks, system=system)))
