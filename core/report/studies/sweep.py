"""What If."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Annotated

from core.analysis.inputs import input_names, read_value, read_values
from core.analysis.run import figure_of
from core.analysis.sweep import Sweep, sweep
from core.model.base import Flag, Model, Text, about
from core.model.faults import InputError
from core.model.notation import Notation
from core.model.project import Project
from core.problem.result import Result
from core.report import words
from core.report.document import Cell, Chart, Mark, Section, Series, Table
from core.report.plotting import is_wide
from core.report.studies.common import brief, figure_cells, figure_headers, stop_note
from core.report.studies.study import Findings, Request, Study


class SweepSettings(Model):
    input: Annotated[
        Text, about("Input", "What to change. For several at once, put commas between them, and between their values.")
    ] = ""
    values: Annotated[
        Text, about("Values", "With spaces between, such as 10 20 30, or as START:END:STEP, such as 10:30:5.")
    ] = ""
    show: Annotated[Text, about("Plot", "The objective, reliability, ownership or a resource.")] = "objective"
    overlay: Annotated[Flag, about("Overlay the cheapest", "Plot the least-price and the least-ownership design.")] = (
        False
    )


def what_if(request: Request, settings: SweepSettings, words: Sequence[str] = ()) -> Findings:
    """`words` are the values, where they come already split."""
    project, notation, words = request.project, request.notation, words or settings.values.split()
    if settings.show not in _plottable(project):
        raise InputError(f'"{settings.show}" cannot be plotted; these can: {", ".join(_plottable(project))}')
    if settings.input in input_names(project) or "," not in settings.input:
        swept = sweep(project, settings.input, read_values(words, notation), overlay=settings.overlay, run=request.run)
    else:
        points = [[read_value(text, notation) for text in word.split(";" if ";" in word else ",")] for word in words]
        names = [name.strip() for name in settings.input.split(",")]
        swept = sweep(project, names, points, overlay=settings.overlay, run=request.run)
    return Findings(swept, _section(project, swept, settings.show))


def _plottable(project: Project) -> dict[str, tuple[str, Callable[[Result], float | None]]]:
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


def _section(project: Project, sweep: Sweep, shown: str = "objective") -> Section:
    texts = [[_text(value) for value in values] for values in sweep.values]
    is_numeric = all(isinstance(values[0], int | float) for values in sweep.values)
    x = [values[0] if is_numeric else index for index, values in enumerate(sweep.values)]
    y_title, read = _plottable(project)[shown]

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


STUDY = Study(
    "sweep",
    "What If",
    "Solve again for each value of an input",
    what_if,
    SweepSettings,
    lambda project: {"input": input_names(project), "show": list(_plottable(project))},
)
