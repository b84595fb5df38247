"""The report's section for Repeated Runs."""

import math

from core.analysis.repeats import Repeats, Spread
from core.model.project import Project
from core.report import words
from core.report.content.analyses.common import (
    frequency_chart,
    frequency_table,
    objective_cell,
    objective_title,
    stop_note,
)
from core.report.document import Cell, Chart, Element, Mark, Paragraph, Section, Series, Table


def section(project: Project, repeats: Repeats) -> Section:
    labels = [each.solver + (f", {repeats.setting} {each.value}" if repeats.setting else "") for each in repeats.series]
    optimum = repeats.optimum.objective if repeats.optimum else None
    note = (
        "No optimum is proved to compare with."
        if optimum is None
        else f"The proven optimum is {objective_cell(project, optimum).text}."
    )
    summary = [
        [
            Cell(label),
            *(
                Cell() if count is None else words.count_cell(count)
                for count in (each.runs, each.feasible, each.at_optimum)
            ),
            words.share_cell(each.gap.mean if each.gap else None),
            words.share_cell(each.gap.worst if each.gap else None),
            words.amount_cell(each.seconds.mean if each.seconds else None),
        ]
        for label, each in zip(labels, repeats.series, strict=True)
    ]
    elements: list[Element] = [*stop_note(repeats), Paragraph(note)]
    elements.append(
        _runs_chart(project, repeats, labels, optimum)
        if len(labels) > 1
        else frequency_chart(repeats.series[0].designs)
    )
    elements.append(
        Table(
            "Runs", ["Solver", "Runs", "Feasible", "At the optimum", "Mean gap", "Worst gap", "Mean time (s)"], summary
        )
    )
    spreads = []
    for label, each in zip(labels, repeats.series, strict=True):
        named = zip(
            [objective_title(project), *words.resource_titles(project)],
            [each.objective, *each.resources.values()],
            strict=True,
        )
        spreads += [
            [Cell("" if n else label), Cell(name), *_spread_cells(project, spread, n == 0)]
            for n, (name, spread) in enumerate(named)
            if spread
        ]
    elements.append(
        Table("Spread of the answers", ["Solver", "Figure", "Best", "Worst", "Mean", "Variance", "Deviation"], spreads)
    )
    for label, each in zip(labels, repeats.series, strict=True):
        if each.designs:
            elements.append(frequency_table(project, f"Designs found by {label}", each.designs, each.runs))
    return Section("Repeated runs", elements)


def _spread_cells(project: Project, spread: Spread, is_objective: bool) -> list[Cell]:
    levels = (
        objective_cell(project, value) if is_objective else words.amount_cell(value)
        for value in (spread.best, spread.worst, spread.mean)
    )
    return [*levels, words.amount_cell(spread.variance), words.amount_cell(spread.deviation)]


def _runs_chart(project: Project, repeats: Repeats, labels: list[str], optimum: float | None) -> Chart:
    has_line = bool(repeats.setting) and len({each.solver for each in repeats.series}) == 1
    series = [
        Series(
            key.title(),
            range(len(labels)),
            [getattr(each.objective, key, math.nan) for each in repeats.series],
            "line" if has_line else "points",
            marked=True,
        )
        for key in ("best", "mean", "worst")
    ]
    marks = [] if optimum is None else [Mark("proven optimum", "y", optimum)]
    categories = [str(each.value) for each in repeats.series] if has_line else labels
    return Chart(
        "Best, mean and worst run",
        repeats.setting or "Solver",
        objective_title(project),
        series,
        marks=marks,
        categories=categories,
    )
