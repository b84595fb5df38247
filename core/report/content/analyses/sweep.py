"""The report's section for What If."""

import math
from itertools import chain

from core.analysis.inputs import inputs_of
from core.analysis.readings import plottable
from core.analysis.run import is_proven
from core.analysis.sweep import Sweep
from core.model import figures
from core.model.project import Project
from core.problem.result import Result
from core.report.content.analyses.common import design_text, figure_cells, figure_headers, stop_note
from core.report.document import Cell, Chart, Mark, Paragraph, Section, Series, Table
from core.report.figures.chart_layout import is_wide

_UNPROVEN = (
    "Not every answer here is proven, so a better design may exist, or one where none was found. "
    "The automatic solver can prove them, given the time, unless a limit is judged by simulation."
)


def section(project: Project, sweep: Sweep, shown: str) -> Section:
    known = inputs_of(project)
    titles = [known[name].title if name in known else name for name in sweep.inputs]
    is_numeric = all(isinstance(values[0], int | float) for values in sweep.values)
    x = [values[0] if is_numeric else index for index, values in enumerate(sweep.values)]
    y_title, read = plottable(project)[shown]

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

    tables = []
    for name, results in ({f"Best design{found} at each point": sweep.points} | overlays).items():
        rows = []
        for n, result in enumerate(results or ()):
            values = (Cell(_text(each), each if isinstance(each, int | float) else None) for each in sweep.values[n])
            design = Cell(design_text(project, result), strong=results is sweep.points and n in sweep.changes)
            rows.append([*values, *figure_cells(project, result), design])
        if results:
            tables.append(Table(name, [*titles, *figure_headers(project), "Design"], rows, results))
    doubt = [] if are_proven else [Paragraph(_UNPROVEN, "warning")]
    return Section(title, [*stop_note(sweep), *doubt, chart, *tables])


def _text(value: object) -> str:
    if isinstance(value, int | float):
        return figures.stated(value)
    return figures.notation().format(value) if isinstance(value, dict) else "none" if value is None else str(value)
