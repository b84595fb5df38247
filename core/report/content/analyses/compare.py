"""The report's section for Compare Designs."""

from collections.abc import Sequence
from dataclasses import replace

from core.analysis.comparison import Comparison, Entry
from core.analysis.readings import plotted, plotted_title
from core.model.project import Project
from core.model.variants import maximising
from core.problem.goals import price_resource
from core.problem.result import Line, Result
from core.report import words
from core.report.content.analyses.common import figure_cells, figure_headers, stop_note
from core.report.content.studies import presentation
from core.report.document import Cell, Chart, Element, Paragraph, Section, Series, Table
from core.report.figures.chart_layout import is_wide


def section(project: Project, comparison: Comparison) -> Section:
    named = [(entry.name, entry.result) for entry in comparison.entries if entry.result]
    elements = [*stop_note(comparison), *entry_notes(comparison.entries)]
    if not named:
        return Section("Comparison", elements)
    results = [result for _, result in named]
    by_figure = zip(figure_headers(project), *(figure_cells(project, result) for result in results), strict=True)
    rows = [[Cell(title), *cells] for title, *cells in by_figure]
    rows += presentation(project).further_rows(results)
    if any(result.works_range for result in results):
        ranges = (" to ".join(project.kind.chance_text(end) for end in result.works_range or ()) for result in results)
        rows.append([Cell(f"{project.measure.title()} range"), *map(Cell, ranges)])
    verdicts = (Cell("yes") if result.is_feasible else Cell("no", tone="bad") for result in results)
    rows.append([Cell("Within the limits"), *verdicts])
    stocked = {line.block for result in results for line in result.design if line.stock}
    plain = {block.name for _, block in project.all_blocks() if len(block.parts) == 1 and block.redundancy != "best"}
    plain -= stocked
    by_block = [result.lines_by_block() for result in results]
    blocks = [block.name for _, block in project.all_blocks()] + [component.name for component in project.components]
    for block in (block for block in blocks if any(block in lines for lines in by_block)):
        cells = [_filling(project, lines.get(block, ()), block in plain) for lines in by_block]
        marked = (cell if cell == cells[0] else replace(cell, strong=True, tone="warning") for cell in cells)
        rows.append([Cell(block), *marked])
    note = Paragraph("Blocks that differ from the first design are in bold.", "quiet")
    table = Table("Side by side", ["", *(name for name, _ in named)], rows)
    return Section("Comparison", [*elements, *comparison_chart(project, named), table, note])


def entry_notes(entries: Sequence[Entry]) -> list[Element]:
    return [Paragraph(f"{entry.name}: {entry.message}", "warning") for entry in entries if entry.message]


def _filling(project: Project, lines: Sequence[Line], is_plain: bool) -> Cell:
    if is_plain:
        return words.count_cell(sum(line.count for line in lines))
    return Cell(presentation(project).filling(lines))


def comparison_chart(project: Project, named: Sequence[tuple[str, Result]]) -> list[Chart]:
    index = price_resource(project)
    if index is None:
        return []
    resource, aimed = project.resources[index], maximising(project)
    # Designs that coincide share one point, which would otherwise hide the others.
    points: dict[tuple[float, float], list[tuple[str, Result]]] = {}
    for name, result in named:
        at = result.resources[resource.name].used, plotted(aimed, result)
        points.setdefault(at, []).append((name, result))
    series = [
        Series(" = ".join(name for name, _ in same), [x], [y], "points", results=[same[0][1]])
        for (x, y), same in points.items()
    ]
    x_title, y_title = words.titled(resource.name, resource.unit), plotted_title(aimed)
    is_log = is_wide([y for _, y in points], presentation(project).log_ratio)
    return [Chart(f"{y_title} against {resource.name}", x_title, y_title, series, is_log)]
