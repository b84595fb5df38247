"""The trade-off and what-if studies."""

import math
from collections.abc import Callable
from functools import partial

from core.analysis.front import Front
from core.analysis.run import figure_of, with_objective
from core.analysis.sweep import Sweep
from core.model.faults import InputError
from core.model.notation import Notation
from core.model.project import Project
from core.problem.result import Result
from core.report import words
from core.report.document import Cell, Chart, Element, Mark, Paragraph, Section, Series, Table
from core.report.studies.common import MOST_ROWS, brief, figure_cells, figure_headers, is_wide, stop_note, thinned


def front_section(project: Project, front: Front) -> Section:
    title = f"Trade-off against {front.resource}"
    if not front.points:
        return Section(title, [Paragraph("No design was found within the limits.", "bad"), *stop_note(front)])
    points = [front.points[index] for index in thinned(len(front.points), MOST_ROWS)]
    note = f"The front has {len(front.points):,} designs, each better than any that uses less {front.resource}."
    if not front.complete:
        note = f"These {len(front.points):,} designs are a sample: the front is continuous, or time ran out."
    if len(points) < len(front.points):
        note += f" It is thinned to {len(points)} here."
    name, unit = words.figure_name(points_project := _as_traced(project))
    x = [point.resources[front.resource].used for point in points]
    y = [_figure(points_project, point) for point in points]
    resource = next(each for each in project.resources if each.name == front.resource)
    limit = points[0].resources[front.resource].limit
    series = Series("Best design", x, y, "steps" if front.complete else "line", marked=True, results=points)
    marks = [] if limit is None else [Mark("limit", "x", limit)]
    is_log = project.study == "redundancy" and is_wide(y)
    elements: list[Element] = [
        Paragraph(note),
        Chart(title, words.titled(resource.name, resource.unit), words.titled(name, unit), [series], is_log, marks),
    ]
    if project.has_ownership:
        elements.append(_ownership_chart(project, points))
    rows = [[*figure_cells(project, point), Cell(brief(project, point))] for point in points]
    return Section(
        title, [*elements, Table("Designs on the front", [*figure_headers(project), "Design"], rows, points)]
    )


def _as_traced(project: Project) -> Project:
    return with_objective(project, "max_reliability") if project.study == "redundancy" else project


def _ownership_chart(project: Project, points: list[Result]) -> Chart:
    x = [point.reliability or 0 for point in points]
    series = [
        Series(name.title(), x, [getattr(point.ownership, name) for point in points], results=points)
        for name in ("total", "purchase", "replacement", "downtime")
    ]
    cheapest = min(range(len(points)), key=series[0].y.__getitem__)
    series.append(
        Series("Least total on the front", [x[cheapest]], [series[0].y[cheapest]], "points", results=[points[cheapest]])
    )
    marks = [Mark("floor", "x", project.goal.min_reliability)] if project.goal.min_reliability else []
    return Chart(
        "Ownership cost against reliability",
        "Reliability",
        words.titled("Cost", words.price_unit(project)),
        series,
        marks=marks,
    )


def _figure(project: Project, result: Result) -> float:
    value = figure_of(project, result)
    return math.nan if value is None else value


def plottable(project: Project) -> dict[str, tuple[str, Callable[[Result], float | None]]]:
    """What a what-if plot can show, by name: the axis title, and how to get it from a result with a design."""
    shown: dict[str, tuple[str, Callable[[Result], float | None]]] = {
        "objective": (words.titled(*words.figure_name(project)), partial(_own_objective, project))
    }
    if project.study == "redundancy":
        shown["reliability"] = "Reliability", lambda result: result.reliability
    if project.has_ownership:
        shown["ownership"] = (
            words.titled("Ownership cost", words.price_unit(project)),
            lambda r: r.ownership.total if r.ownership else None,
        )
    for resource in project.resources:
        shown.setdefault(resource.name, (words.titled(resource.name, resource.unit), partial(_used, resource.name)))
    return shown


def _own_objective(project: Project, result: Result) -> float | None:
    """Also of an overlaid design, whose `objective` is another one."""
    if project.objective == "min_ownership_cost" and result.ownership:
        return result.ownership.total
    return _used(project.goal.resource, result) if project.objective == "min_resource" else figure_of(project, result)


def _used(name: str, result: Result) -> float:
    return result.resources[name].used


def check_shown(project: Project, shown: str) -> None:
    if shown not in plottable(project):
        raise InputError(f'"{shown}" cannot be plotted; these can: {", ".join(plottable(project))}')


def sweep_section(project: Project, sweep: Sweep, shown: str = "objective") -> Section:
    texts = [[_text(value) for value in values] for values in sweep.values]
    is_numeric = all(isinstance(values[0], int | float) for values in sweep.values)
    x = [values[0] if is_numeric else index for index, values in enumerate(sweep.values)]
    y_title, read = plottable(project)[shown]

    def line(name: str, results: tuple[Result, ...]) -> Series:
        values = [read(result) if result.has_design else None for result in results]
        return Series(name, x, [math.nan if value is None else value for value in values], marked=True, results=results)

    overlays = {"Least price": sweep.least_price, "Least ownership": sweep.least_ownership}
    series = [line(name, results) for name, results in overlays.items() if results]
    if not series:
        best = line("Best design", sweep.points)
        changed = [index for index in sweep.changes if sweep.points[index].has_design]
        at = [x[index] for index in changed], [best.y[index] for index in changed]
        series = [best, Series("The design changes", *at, "points", results=[sweep.points[index] for index in changed])]
    barren = [x[index] for index, point in enumerate(sweep.points) if not point.has_design]
    marks = [Mark("no design" * (index == 0), "x", at) for index, at in enumerate(barren)]
    title = f"What if {' and '.join(sweep.inputs)} {'changes' if len(sweep.inputs) == 1 else 'change'}"
    is_log = is_wide([value for each in series for value in each.y]) and project.objective == "max_reliability"
    chart = Chart(
        title, sweep.inputs[0], y_title, series, is_log, marks, () if is_numeric else [own[0] for own in texts]
    )

    def table(name: str, results: tuple[Result, ...]) -> Table:
        rows = [
            [
                *(
                    Cell(text, value if isinstance(value, int | float) else None)
                    for text, value in zip(texts[n], sweep.values[n], strict=True)
                ),
                *figure_cells(project, result),
                Cell(
                    brief(project, result) + " (not proven)" * (result.status == "feasible"),
                    strong=results is sweep.points and n in sweep.changes,
                ),
            ]
            for n, result in enumerate(results)
        ]
        return Table(name, [*sweep.inputs, *figure_headers(project), "Design"], rows, results)

    tables = [
        table(name, results)
        for name, results in ({"Best design at each point": sweep.points} | overlays).items()
        if results
    ]
    return Section(title, [*stop_note(sweep), chart, *tables])


def _text(value: object) -> str:
    return (
        Notation().format(value) if isinstance(value, int | float | dict) else "none" if value is None else str(value)
    )
