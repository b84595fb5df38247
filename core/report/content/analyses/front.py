"""The report's section for Trade-off."""

import math
from dataclasses import replace
from itertools import pairwise

from core.analysis.front import Front
from core.analysis.readings import plotted, plotted_title
from core.model import figures
from core.model.project import Project
from core.model.variants import maximising
from core.problem.result import Result
from core.report import words
from core.report.content.analyses.common import figure_cells, figure_headers, stop_note
from core.report.content.studies import presentation
from core.report.document import Cell, Chart, Element, Mark, Paragraph, Section, Series, Table
from core.report.figures.chart_layout import is_wide

_MOST_ROWS, _MOST_STEPS = 300, 6
_SLIGHT = 0.01
_COSTS = ("purchase", "replacement", "downtime", "maintenance", "total")  # in the order and colours of the answer's bar


def section(project: Project, front: Front, present: Result | None) -> Section:
    title = f"Trade-off against {front.resource}"
    if not front.points:
        return Section(title, [Paragraph("No design was found within the limits.", "bad"), *stop_note(front)])
    aimed, last = maximising(project), len(front.points) - 1
    kept = {round(step * last / (_MOST_ROWS - 1)) for step in range(_MOST_ROWS)}
    points = [front.points[index] for index in sorted(kept)]
    count = figures.plural(len(front.points), "design")
    best = "best" if all(point.status == "optimal" for point in front.points) else "best found"
    note = f"The Pareto front has {count}, each the {best} for its {front.resource}."
    if not front.complete:
        size = figures.number(len(front.points))
        note = f"These {size} designs are a sample: the front is continuous, or time ran out."
    if len(points) < len(front.points):
        note += f" It is thinned to {len(points)} here."
    x = [point.resources[front.resource].used for point in points]
    y = [plotted(aimed, point) for point in points]
    resource = next(each for each in project.resources if each.name == front.resource)
    limit = points[0].resources[front.resource].limit
    changes = (presentation(project).changes(*pair) for pair in pairwise(points))
    steps = ["the leanest design", *(figures.first_few(each, _MOST_STEPS) for each in changes)]
    series = [Series("Best design", x, y, "steps" if front.complete else "line", True, labels=steps, results=points)]
    if present:
        at = [present.resources[front.resource].used], [plotted(aimed, present)]
        series.append(Series("Present design", *at, "points", results=[present]))
    marks = [] if limit is None else [Mark(f"limit {figures.amount(limit, resource.unit)}", "x", limit)]
    x_title, y_title = words.titled(resource.name, resource.unit), plotted_title(aimed)
    is_log = is_wide(y, presentation(project).log_ratio)
    chart = Chart("What each level of spending buys", x_title, y_title, series, is_log, marks)
    elements: list[Element] = [Paragraph(note), chart]
    if project.has_ownership:
        elements += _ownership(project, front, points, present)
    rows, fails = [], [point.fails or 0 for point in points]
    slight = [False, *(after > (1 - _SLIGHT) * before for before, after in pairwise(fails))]
    for point, step, is_slight in zip(points, steps, slight, strict=True):
        is_present = present is not None and present.design == point.design
        cells = [*figure_cells(project, point), Cell(f"Present design: {step}" if is_present else step)]
        rows.append([replace(cell, strong=is_present, tone="quiet" if is_slight else cell.tone) for cell in cells])
    headers = [*figure_headers(project), "Change from the row above"]
    elements.append(Table("Designs on the Pareto front", headers, rows, points))
    if any(slight):
        legend = f"A grey row lowers the {project.kind.loss} by less than {100 * _SLIGHT:g} %."
        elements.append(Paragraph(legend, "quiet"))
    return Section(title, elements)


def _ownership(project: Project, front: Front, points: list[Result], present: Result | None) -> list[Element]:
    """Gives the chart of the ownership costs, and a note if the least of them is not on the front."""
    least, name = front.least_ownership, "Least total"
    if least is None or least.status != "optimal":
        known = (each for each in (*front.points, least, present) if each and each.is_feasible)
        least, name = min(known, key=_total), "Least total found"
    elements: list[Element] = [_ownership_chart(project, points, name, least)]
    on_front, unit = min(map(_total, front.points)), project.price_unit
    if on_front - _total(least) > 1e-6 * abs(on_front):
        note = (
            f"The {name.lower()}, {figures.estimate(_total(least), unit)}, is that of a design that is not among "
            f"the front's. The least among them is {figures.estimate(on_front, unit)}."
        )
        elements.append(Paragraph(note))
    return elements


def _total(result: Result) -> float:
    return result.ownership.total if result.ownership else math.inf


def _ownership_chart(project: Project, points: list[Result], least_name: str, least: Result) -> Chart:
    shown = presentation(project)
    points, (subject, x_title) = shown.ownership_points(points), shown.ownership_axis
    *x, least_x = (shown.ownership_position(each.works or 0, each.fails or 0) for each in (*points, least))
    costs = {name: [getattr(point.ownership, name) for point in points] for name in _COSTS}
    series = [Series(name.title(), x, y, results=points) for name, y in costs.items() if any(y) or name == "total"]
    least = next((point for point in points if point.design == least.design), least)  # so that a click finds its row
    series.append(Series(least_name, [least_x], [_total(least)], "points", results=[least]))
    floor = project.floor and shown.ownership_position(project.floor, 1 - project.floor)
    marks, y_title = [Mark("required", "x", floor)] if floor else [], words.titled("Cost", project.price_unit)
    return Chart(f"Ownership cost against {subject}", x_title, y_title, series, marks=marks)
