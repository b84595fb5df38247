"""Comparisons of designs and of methods."""

from collections.abc import Sequence
from dataclasses import replace

from core.analysis.comparison import Comparison, Entry
from core.model.project import Project
from core.problem.goals import price_resource
from core.problem.result import Line, Result
from core.report import words
from core.report.bill import lines_by_block
from core.report.document import Cell, Chart, Element, Paragraph, Section, Series, Table
from core.report.studies.common import figure_cells, figure_headers, is_wide, share_cell, stop_note
from core.report.working import real_valued_elements


def comparison_section(project: Project, comparison: Comparison) -> Section:
    named = [(entry.name, entry.result) for entry in comparison.entries if entry.result]
    elements = [*stop_note(comparison), *_troubles(comparison.entries)]
    if not named:
        return Section("Comparison", elements)
    results = [result for _, result in named]
    rows = [
        [Cell(title), *cells]
        for title, *cells in zip(figure_headers(project), *(figure_cells(project, r) for r in results), strict=True)
    ]
    if any(result.reliability_range for result in results):
        ranges = (
            " to ".join(words.reliability_cell(end).text for end in result.reliability_range or ())
            for result in results
        )
        rows.append([Cell("Reliability range"), *map(Cell, ranges)])
    rows.append(
        [Cell("Within the limits"), *(Cell("yes") if r.is_feasible else Cell("no", tone="bad") for r in results)]
    )
    plain = {block.name for _, block in project.all_blocks() if len(block.parts) == 1 and block.redundancy != "best"}
    by_block = [lines_by_block(result) for result in results]
    blocks = [block.name for _, block in project.all_blocks()] + [component.name for component in project.components]
    for block in (block for block in blocks if any(block in lines for lines in by_block)):
        cells = [_filling(project, lines.get(block, ()), block in plain) for lines in by_block]
        rows.append(
            [Cell(block), *(cell if cell == cells[0] else replace(cell, strong=True, tone="warning") for cell in cells)]
        )
    note = Paragraph("Blocks that differ from the first design are in bold.", "quiet")
    table = Table("Side by side", ["", *(name for name, _ in named)], rows)
    return Section("Comparison", [*elements, *_chart(project, named), table, note])


def methods_section(project: Project, comparison: Comparison) -> Section:
    real, named = comparison.real_valued, [(entry.name, entry.result) for entry in comparison.entries if entry.result]
    elements = [*stop_note(comparison), *_troubles(comparison.entries)]
    if not named:
        return Section("The methods side by side", elements)
    titles, blank = figure_headers(project)[: 1 + len(project.resources)], Cell()
    totals = [[Cell(name), *figure_cells(project, result)[: len(titles)]] for name, result in named]
    changes = []
    if real:
        base = [
            words.reliability_cell(real.reliability, real.unreliability),
            *map(words.amount_cell, real.use.values()),
        ]
        for label, *cells in totals:
            shares = [
                (cell.value or 0) / was.value - 1 if was.value else None for cell, was in zip(cells, base, strict=True)
            ]
            changes.append([label, *(share_cell(share, signed=True) for share in shares)])
        totals.insert(0, [Cell("Real-valued"), *base])
    elements += [*_chart(project, named), Table("Totals", ["Method", *titles], totals)]
    if real:
        elements.append(Table("Change from the real-valued answer", ["Method", *titles], changes))
    stages: dict[str, list[list[Cell]]] = {name: [] for name in named[0][1].blocks}
    for stage in real.stages if real else ():
        figures = [
            words.amount_cell(stage.count),
            *map(words.reliability_cell, (stage.unit_reliability, stage.reliability)),
        ]
        stages.setdefault(stage.block, []).append(
            [Cell("Real-valued"), Cell(stage.part), *figures, *map(words.amount_cell, stage.use.values())]
        )
    for name, result in named:
        for line in result.design:
            own = result.blocks.get(line.block)
            figures = [
                words.count_cell(line.count),
                words.reliability_cell(line.unit_reliability, line.unit_unreliability),
            ]
            figures.append(words.reliability_cell(own.reliability, own.unreliability) if own else blank)
            stages.setdefault(line.block, []).append(
                [Cell(name), Cell(line.part), *figures, *map(words.amount_cell, line.use.values())]
            )
    rows = [
        [Cell(block * (n == 0), strong=True), *row]
        for block, own_rows in stages.items()
        for n, row in enumerate(own_rows)
    ]
    headers = [
        "Stage",
        "Method",
        "Part",
        "Units",
        "Unit reliability",
        "Stage reliability",
        *words.resource_titles(project),
    ]
    elements.append(Table("Stage by stage", headers, rows))
    return Section("The methods side by side", [*elements, *(real_valued_elements(project, real)[1:] if real else ())])


def _troubles(entries: Sequence[Entry]) -> list[Element]:
    return [Paragraph(f"{entry.name}: {entry.trouble}", "warning") for entry in entries if entry.trouble]


def _filling(project: Project, lines: Sequence[Line], is_plain: bool) -> Cell:
    if is_plain:
        return words.count_cell(sum(line.count for line in lines))
    if project.study == "replacement":
        return Cell(lines[0].part if lines else "keep")
    return Cell(
        " + ".join(f"{line.count} × {line.part}" + " standby" * (line.redundancy == "standby") for line in lines)
        or "none"
    )


def _chart(project: Project, named: Sequence[tuple[str, Result]]) -> list[Chart]:
    index = price_resource(project)
    if index is None:
        return []
    resource, is_redundancy = project.resources[index], project.study == "redundancy"
    # Designs that coincide share one point, which would otherwise hide the others.
    points: dict[tuple[float, float], list[tuple[str, Result]]] = {}
    for name, result in named:
        at = result.resources[resource.name].used, (result.unreliability if is_redundancy else result.objective) or 0
        points.setdefault(at, []).append((name, result))
    series = [
        Series(" = ".join(name for name, _ in same), [x], [y], "points", results=[same[0][1]])
        for (x, y), same in points.items()
    ]
    y_title = "Chance of failure" if is_redundancy else words.titled(*words.figure_name(project))
    is_log = is_redundancy and is_wide([y for _, y in points])
    return [
        Chart(f"{y_title} against {resource.name}", words.titled(resource.name, resource.unit), y_title, series, is_log)
    ]
