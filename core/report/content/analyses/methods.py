"""The report's section for Compare Methods."""

from core.analysis.comparison import Comparison
from core.model.project import Project
from core.problem.result import Result
from core.report import words
from core.report.content.analyses.common import figure_cells, figure_headers, stop_note
from core.report.content.analyses.compare import comparison_chart, entry_notes
from core.report.content.studies import presentation
from core.report.content.working import real_valued_elements
from core.report.document import Cell, Section, Table
from core.solvers.heuristics.lagrange_rounding import RealOptimum


def section(project: Project, comparison: Comparison) -> Section:
    real, named = comparison.real_valued, [(entry.name, entry.result) for entry in comparison.entries if entry.result]
    elements = [*stop_note(comparison), *entry_notes(comparison.entries)]
    if not named:
        return Section("The methods side by side", elements)
    titles, shown = figure_headers(project), presentation(project)
    totals = [[Cell(name), *figure_cells(project, result)] for name, result in named]
    if real:
        base = shown.headline_cells(real.reliability, real.unreliability, real.objective)
        base += map(words.amount_cell, real.use.values())
        if project.has_ownership:
            base.append(words.estimate_cell(real.objective if project.objective == "min_ownership_cost" else None))
        totals.insert(0, [Cell("Real-valued"), *base])
    elements += [*comparison_chart(project, named), Table("Totals", ["Method", *titles], totals)]
    if real:
        elements.append(_changes_table(project, real, named))
    stages: dict[str, list[list[Cell]]] = {name: [] for name in named[0][1].blocks}
    for stage in real.stages if real else ():
        figures = [
            words.amount_cell(stage.count),
            shown.mission_cell(words.reliability_cell(stage.unit_reliability)),
            words.chance_cell(project, stage.reliability),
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
            figures.append(words.chance_cell(project, own.works, own.fails) if own else Cell())
            uses = own.use if own and line.part is None else line.use
            stages.setdefault(line.block, []).append(
                [Cell(name), Cell(line.part or "trains"), *figures, *map(words.amount_cell, uses.values())]
            )
    rows = [
        [Cell("" if n else block, strong=True), *row]
        for block, own_rows in stages.items()
        for n, row in enumerate(own_rows)
    ]
    headers = [
        "Stage",
        "Method",
        "Part",
        "Units",
        "Unit reliability",
        f"Stage {project.measure}",
        *words.resource_titles(project),
    ]
    elements.append(Table("Stage by stage", headers, rows).without_blank_columns())
    return Section("The methods side by side", [*elements, *(real_valued_elements(project, real)[1:] if real else ())])


def _changes_table(project: Project, real: RealOptimum, named: list[tuple[str, Result]]) -> Table:
    """Tabulates how each method's design differs from the real-valued optimum.

    It compares the chances of failure, since two reliabilities near 1 hardly differ however far apart those are.
    """
    headers = ["Method", project.kind.loss_title]
    headers += [words.titled(resource.name) for resource in project.resources]
    owns = project.objective == "min_ownership_cost"
    rows = []
    for name, result in named:
        pairs = [(result.fails or 0, real.unreliability)]
        pairs += [(result.resources[resource].used, use) for resource, use in real.use.items()]
        if owns and result.ownership:
            pairs.append((result.ownership.total, real.objective))
        rows.append([Cell(name), *(_change_cell(*pair) for pair in pairs)])
    return Table("Change from the real-valued answer", [*headers, "Ownership cost"] if owns else headers, rows)


def _change_cell(new: float, old: float) -> Cell:
    return Cell(words.change(new / old), new / old - 1) if old else Cell()
