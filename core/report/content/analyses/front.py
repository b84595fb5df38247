"""Trade-off."""

import math
from dataclasses import replace
from itertools import pairwise
from typing import Annotated

from core.analysis.front import Front, front
from core.model import figures
from core.model.base import Flag, Model, Text, about
from core.model.project import Project
from core.model.quantities import HOURS_PER_YEAR
from core.model.variants import maximising
from core.problem.goals import price_resource
from core.problem.result import Result
from core.report import words
from core.report.content.analyses.analysis import Analysis, Findings, Request
from core.report.content.analyses.common import (
    MOST_ROWS,
    figure_cells,
    figure_headers,
    plotted,
    plotted_title,
    stop_note,
    thinned,
)
from core.report.document import Cell, Chart, Element, Mark, Paragraph, Section, Series, Table
from core.report.figures.chart_layout import is_wide

_MOST_STEPS = 6
_SLIGHT = 0.01
_COSTS = ("purchase", "replacement", "downtime", "maintenance", "total")  # in the order and colours of the answer's bar


class FrontSettings(Model):
    resource: Annotated[Text, about("Resource", "What is spent; by default the goal's resource.")] = ""
    below_floor: Annotated[
        Flag, about("Go below the requirement", "Also show designs under the required reliability or availability.")
    ] = False


def _carry_out(request: Request, settings: FrontSettings) -> Findings:
    traced = front(request.project, settings.resource, below_floor=settings.below_floor, run=request.run)
    return Findings(traced, _section(request.project, traced, request.design))


def _resources(project: Project) -> list[str]:
    names = [resource.name for resource in project.resources]
    return list(dict.fromkeys([*names[price_resource(project) or 0 :][:1], *names]))


def _section(project: Project, front: Front, present: Result | None) -> Section:
    title = f"Trade-off against {front.resource}"
    if not front.points:
        return Section(title, [Paragraph("No design was found within the limits.", "bad"), *stop_note(front)])
    points = [front.points[index] for index in thinned(len(front.points), MOST_ROWS)]
    count = figures.plural(len(front.points), "design")
    best = "best" if all(point.status == "optimal" for point in front.points) else "best found"
    note = f"The Pareto front has {count}, each the {best} for its {front.resource}."
    if not front.complete:
        note = (
            f"These {figures.number(len(front.points))} designs are a sample: the front is continuous, or time ran out."
        )
    if len(points) < len(front.points):
        note += f" It is thinned to {len(points)} here."
    x = [point.resources[front.resource].used for point in points]
    y = [plotted(maximising(project), point) for point in points]
    resource = next(each for each in project.resources if each.name == front.resource)
    limit = points[0].resources[front.resource].limit
    steps = ["the leanest design", *(_step(project, *pair) for pair in pairwise(points))]
    series = [Series("Best design", x, y, "steps" if front.complete else "line", True, labels=steps, results=points)]
    if present:
        at = [present.resources[front.resource].used], [plotted(maximising(project), present)]
        series.append(Series("Present design", *at, "points", results=[present]))
    marks = [] if limit is None else [Mark(f"limit {figures.amount(limit, resource.unit)}", "x", limit)]
    x_title, y_title = words.titled(resource.name, resource.unit), plotted_title(maximising(project))
    chart = Chart(
        "What each level of spending buys", x_title, y_title, series, project.has_blocks and is_wide(y), marks
    )
    elements: list[Element] = [Paragraph(note), chart]
    if project.has_ownership:
        elements += _ownership(project, front, points, present)
    rows, fails = [], [point.fails or 0 for point in points]
    slight = [False, *(project.has_blocks and after > (1 - _SLIGHT) * before for before, after in pairwise(fails))]
    for point, step, is_slight in zip(points, steps, slight, strict=True):
        is_present = present is not None and present.design == point.design
        cells = [*figure_cells(project, point), Cell("Present design: " * is_present + step)]
        rows.append([replace(cell, strong=is_present, tone="quiet" if is_slight else cell.tone) for cell in cells])
    headers = [*figure_headers(project), "Change from the row above"]
    elements.append(Table("Designs on the Pareto front", headers, rows, points))
    if any(slight):
        loss = "downtime" if project.is_repaired else "chance of failure"
        elements.append(Paragraph(f"A grey row lowers the {loss} by less than {100 * _SLIGHT:g} %.", "quiet"))
    return Section(title, elements)


def _step(project: Project, before: Result, after: Result) -> str:
    steps = words.changes(before, after)
    if not project.has_blocks:
        old, new = ({line.block: line.part for line in each.design} for each in (before, after))
        steps = [f"replace {name} with {part}" for name, part in new.items() if old.get(name) != part]
        steps += [f"keep {name}" for name in old if name not in new]
    return ", ".join(steps[:_MOST_STEPS]) + f" and {len(steps) - _MOST_STEPS} more" * (len(steps) > _MOST_STEPS)


def _ownership(project: Project, front: Front, points: list[Result], present: Result | None) -> list[Element]:
    """The chart of the ownership costs, and a note if the least of them is not on the front."""
    least, name = front.least_ownership, "Least total"
    if least is None or least.status != "optimal":
        known = (each for each in (*front.points, least, present) if each and each.is_feasible)
        least, name = min(known, key=_total), "Least total found"
    elements: list[Element] = [_ownership_chart(project, points, name, least)]
    on_front, unit = min(map(_total, front.points)), words.price_unit(project)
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
    if project.is_repaired:
        points = _near_least_total(points)
    *x, least_x = (
        (each.downtime_hours_per_year if project.is_repaired else each.reliability) or 0 for each in (*points, least)
    )
    costs = {name: [getattr(point.ownership, name) for point in points] for name in _COSTS}
    series = [Series(name.title(), x, y, results=points) for name, y in costs.items() if any(y) or name == "total"]
    least = next((point for point in points if point.design == least.design), least)  # so that a click finds its row
    series.append(Series(least_name, [least_x], [_total(least)], "points", results=[least]))
    floor = project.floor and (HOURS_PER_YEAR * (1 - project.floor) if project.is_repaired else project.floor)
    return Chart(
        f"Ownership cost against {'downtime' if project.is_repaired else 'reliability'}",
        plotted_title(maximising(project)) if project.is_repaired else "Reliability",
        words.titled("Cost", words.price_unit(project)),
        series,
        marks=[Mark("required", "x", floor)] if floor else [],
    )


def _near_least_total(points: list[Result]) -> list[Result]:
    """The downtime of the cheapest designs can cost so much that it would flatten the rest of the plot."""
    totals = [_total(point) for point in points]
    near = [point for point, total in zip(points, totals, strict=True) if total <= 3 * max(min(totals), totals[-1])]
    return near if len(near) > 2 else points


ANALYSIS = Analysis(
    "front",
    "Trade-off",
    "The best reliability, availability or savings at each level of spending",
    _carry_out,
    FrontSettings,
    lambda project: {"resource": {name: name for name in _resources(project)}},
    lambda project: None if project.resources else "the project has no resource",
    marking=_section,
)
