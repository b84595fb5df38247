"""The report's section for Repeated Runs."""

import math
from functools import partial

from core.analysis.repeats import Repeats, Spread
from core.model.project import Project
from core.report import words
from core.report.content.analyses import common
from core.report.document import Cell, Chart, Mark, Paragraph, Section, Series, Table


def section(project: Project, repeats: Repeats) -> Section:
    named = [(f"{s.solver}, {repeats.setting} {s.value}" if repeats.setting else s.solver, s) for s in repeats.series]
    optimum, note = repeats.optimum.objective if repeats.optimum else None, "No optimum is proved to compare with."
    if optimum is not None:
        note = f"The proven optimum is {common.objective_cell(project, optimum).text}."
    titles, runs, spreads, designs = [common.objective_title(project), *words.resource_titles(project)], [], [], []
    for label, each in named:
        counts = map(words.count_cell, (each.runs, each.feasible, each.at_optimum))
        gaps = map(words.share_cell, (each.gap.mean, each.gap.worst) if each.gap else (None, None))
        runs.append([Cell(label), *counts, *gaps, words.amount_cell(each.seconds.mean if each.seconds else None)])
        for n, (title, spread) in enumerate(zip(titles, [each.objective, *each.resources.values()], strict=True)):
            if spread:
                spreads.append([Cell("" if n else label), Cell(title), *_spread_cells(project, spread, n == 0)])
        if each.designs:
            designs.append(common.frequency_table(project, f"Designs found by {label}", each.designs, each.runs))
    chart = common.frequency_chart(repeats.series[0].designs)
    if len(named) > 1:
        chart = _runs_chart(project, repeats, [label for label, _ in named], optimum)
    tables = [
        Table("Runs", ["Solver", "Runs", "Feasible", "At the optimum", "Mean gap", "Worst gap", "Mean time (s)"], runs),
        Table("Spread of the answers", ["Solver", "Figure", "Best", "Worst", "Mean", "Variance", "Deviation"], spreads),
    ]
    return Section("Repeated runs", [*common.stop_note(repeats), Paragraph(note), chart, *tables, *designs])


def _spread_cells(project: Project, spread: Spread, is_objective: bool) -> list[Cell]:
    cell = partial(common.objective_cell, project) if is_objective else words.amount_cell
    levels = map(cell, (spread.best, spread.worst, spread.mean))
    return [*levels, words.amount_cell(spread.variance), words.amount_cell(spread.deviation)]


def _runs_chart(project: Project, repeats: Repeats, labels: list[str], optimum: float | None) -> Chart:
    has_line = bool(repeats.setting) and len({each.solver for each in repeats.series}) == 1
    series = []
    for key in ("best", "mean", "worst"):
        levels = [getattr(each.objective, key, math.nan) for each in repeats.series]
        series.append(Series(key.title(), range(len(levels)), levels, "line" if has_line else "points", marked=True))
    marks = [] if optimum is None else [Mark("proven optimum", "y", optimum)]
    categories = [str(each.value) for each in repeats.series] if has_line else labels
    x_title, y_title = repeats.setting or "Solver", common.objective_title(project)
    return Chart("Best, mean and worst run", x_title, y_title, series, marks=marks, categories=categories)
