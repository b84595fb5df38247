"""What If."""

import math
import re
from collections.abc import Callable, Sequence
from functools import partial
from itertools import chain, cycle
from typing import Annotated

from core.analysis.inputs import Input, inputs_of, present_value
from core.analysis.run import is_proven
from core.analysis.sweep import Sweep, sweep
from core.analysis.values import check_percentages, read_value, read_values, split_words, values_around
from core.model import figures
from core.model.base import Flag, Model, Text, about
from core.model.faults import InputError
from core.model.notation import Notation
from core.model.project import Project
from core.model.variants import maximising
from core.problem.result import Result
from core.report import words
from core.report.content.analyses.analysis import Analysis, Findings, Request
from core.report.content.analyses.common import (
    design_text,
    figure_cells,
    figure_headers,
    plotted,
    plotted_title,
    stop_note,
)
from core.report.document import Cell, Chart, Mark, Paragraph, Section, Series, Table
from core.report.figures.chart_layout import is_wide

_UNPROVEN = (
    "Not every answer here is proven, so a better design may exist, or one where none was found. "
    "The automatic solver can prove them, given the time, unless a limit is judged by simulation."
)


class SweepSettings(Model):
    input: Annotated[
        Text, about("Input", "What to change. For several at once, put commas between them, and between their values.")
    ] = ""
    values: Annotated[
        Text,
        about(
            "Values",
            "With spaces between, such as 10 20 30, or as START:END:STEP. For an amount, +10% is a tenth more.",
        ),
    ] = ""
    show: Annotated[
        Text, about("Plot", "The objective, reliability, availability, downtime, outages, ownership or a resource.")
    ] = "objective"
    overlay: Annotated[Flag, about("Overlay the cheapest", "Plot the least-price and the least-ownership design.")] = (
        False
    )


def what_if(request: Request, settings: SweepSettings, given: Sequence[str] = ()) -> Findings:
    """`given` has the values, where they come already split."""
    project, notation, known = request.project, request.notation, inputs_of(request.project)
    if settings.show not in _plottable(project):
        raise InputError(f'"{settings.show}" cannot be plotted; these can: {", ".join(_plottable(project))}')
    by_title = {each.title: name for name, each in known.items()}
    names = [settings.input] if settings.input in known else [name.strip() for name in settings.input.split(",")]
    names = [by_title.get(name, name) for name in names]
    inputs = [known.get(name, Input(name)) for name in names]
    typed = given or split_words(settings.values) or split_words(_usual_values(project, notation, settings)["values"])
    amounts = [present_value(project, each.place) if each.is_amount else None for each in inputs]
    rows = [word.split(";" if ";" in word else ",") if len(names) > 1 else [word] for word in typed]
    cells = [list(zip(row, cycle(amounts), cycle(inputs))) for row in rows]
    for text, present, each in chain(*cells):
        if each.is_amount:
            check_percentages(text, present, each.title)
    if len(names) == 1:
        points = [[value] for value in read_values(typed, notation, amounts[0], inputs[0].parse)]
    else:
        points = [[read_value(text, notation, of, each.parse) for text, of, each in row] for row in cells]
    swept = sweep(project, names, points, overlay=settings.overlay, run=request.run)
    return Findings(swept, _section(project, swept, [each.title for each in inputs], settings.show))


def _choices(project: Project) -> dict[str, dict[str, str]]:
    shown: dict[str, str] = {}
    for name, (title, _) in _plottable(project).items():
        shown.setdefault(title, name)
    return {
        "input": {name: each.title for name, each in inputs_of(project).items() if each.applies},
        "show": {name: title for title, name in shown.items()},
    }


def _usual_values(project: Project, notation: Notation, settings: SweepSettings) -> dict[str, str]:
    each = inputs_of(project).get(settings.input, Input(""))
    values = each.usual or values_around(present_value(project, each.place), each.is_amount)
    texts = (re.sub(r"\s", "", notation.format(value)) for value in values)
    return {"values": " ".join(texts)}


def _plottable(project: Project) -> dict[str, tuple[str, Callable[[Result], float | None]]]:
    """What a what-if plot can show, by name: the axis title, and how to get it from a result with a design."""
    shown: dict[str, tuple[str, Callable[[Result], float | None]]] = {
        "objective": (plotted_title(project), partial(plotted, project))
    }
    if project.has_blocks:
        shown[project.measure] = project.measure.title(), lambda result: result.works
    if project.is_repaired:
        shown["downtime"] = plotted_title(maximising(project)), lambda result: result.downtime_hours_per_year
        shown["outages"] = "Outages a year", lambda result: result.outages_per_year
    if project.has_ownership:
        shown["ownership"] = (
            words.titled("Ownership cost", words.price_unit(project)),
            lambda r: r.ownership.total if r.ownership else None,
        )
    for resource in project.resources:
        shown.setdefault(resource.name, (words.titled(resource.name, resource.unit), partial(_used, resource.name)))
    return shown


def _used(name: str, result: Result) -> float:
    return result.resources[name].used


def _section(project: Project, sweep: Sweep, titles: list[str], shown: str) -> Section:
    is_numeric = all(isinstance(values[0], int | float) for values in sweep.values)
    x = [values[0] if is_numeric else index for index, values in enumerate(sweep.values)]
    y_title, read = _plottable(project)[shown]

    def line(name: str, results: tuple[Result, ...]) -> Series:
        values = [read(result) if result.has_design else None for result in results]
        return Series(name, x, [math.nan if value is None else value for value in values], marked=True, results=results)

    overlays = {"Least price": sweep.least_price, "Least ownership": sweep.least_ownership}
    are_proven = all(map(is_proven, chain(sweep.points, *filter(None, overlays.values()))))
    found = "" if are_proven else " found"
    overlays = {name + found: results for name, results in overlays.items()}
    series = [line(name, results) for name, results in overlays.items() if results]
    if not series:
        best = line(f"Best design{found}", sweep.points)
        changed = [index for index in sweep.changes if sweep.points[index].has_design]
        at = [x[index] for index in changed], [best.y[index] for index in changed]
        series = [best, Series("The design changes", *at, "points", results=[sweep.points[index] for index in changed])]
    marks = []
    for status, label in (("infeasible", "no design"), ("unknown", "none found")):
        barren = [x[index] for index, point in enumerate(sweep.points) if point.status == status]
        marks += [Mark("" if index else label, "x", at) for index, at in enumerate(barren)]
    title = f"What if: {' and '.join(titles)}"
    is_log = is_wide([value for each in series for value in each.y]) and project.maximises_measure
    categories = () if is_numeric else [_text(own[0]) for own in sweep.values]
    heading = "The best that each value allows" if are_proven else "The best found at each value"
    chart = Chart(heading, titles[0], y_title, series, is_log, marks, categories)

    def table(name: str, results: tuple[Result, ...]) -> Table:
        rows = [
            [
                *(Cell(_text(value), value if isinstance(value, int | float) else None) for value in sweep.values[n]),
                *figure_cells(project, result),
                Cell(design_text(project, result), strong=results is sweep.points and n in sweep.changes),
            ]
            for n, result in enumerate(results)
        ]
        return Table(name, [*titles, *figure_headers(project), "Design"], rows, results)

    tables = [
        table(name, results)
        for name, results in ({f"Best design{found} at each point": sweep.points} | overlays).items()
        if results
    ]
    doubt = [] if are_proven else [Paragraph(_UNPROVEN, "warning")]
    return Section(title, [*stop_note(sweep), *doubt, chart, *tables])


def _text(value: object) -> str:
    if isinstance(value, int | float):
        return figures.stated(value)
    return figures.notation().format(value) if isinstance(value, dict) else "none" if value is None else str(value)


ANALYSIS = Analysis(
    "sweep",
    "What If",
    "Solve again for each value of an input",
    what_if,
    SweepSettings,
    _choices,
    defaults=_usual_values,
)
