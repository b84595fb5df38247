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
    titles = figure_headers(project)
    totals = [[Cell(name), *figure_cells(project, result)] for name, result in named]
    if real:
        base = list(presentation(project).headline(real.reliability, real.unreliability, real.objective).values())
        base += map(words.amount_cell, real.use.values())
        if project.has_ownership:
            base.append(words.estimate_cell(real.objective if project.objective == "min_ownership_cost" else None))
        totals.insert(0, [Cell("Real-valued"), *base])
    elements += [*comparison_chart(project, named), Table("Totals", ["Method", *titles], totals)]
    if real:
        elements.append(_changes_table(project, real, named))
    elements.append(_stages_table(project, real, named))
    return Section("The methods side by side", [*elements, *(real_valued_elements(project, real)[1:] if real else ())])


def _stages_table(project: Project, real: RealOptimum | None, named: list[tuple[str, Result]]) -> Table:
    stages: dict[str, list[list[Cell]]] = {name: [] for name in named[0][1].blocks}

    def add(block: str, method: str, part: str, figures: list[Cell], use: dict[str, float]) -> None:
        rows = stages.setdefault(block, [])
        lead = Cell("" if rows else block, strong=True), Cell(method), Cell(part)
        rows.append([*lead, *figures, *map(words.amount_cell, use.values())])

    for stage in real.stages if real else ():
        unit = presentation(project).mission_cell(words.reliability_cell(stage.unit_reliability))
        figures = [words.amount_cell(stage.count), unit, words.chance_cell(project, stage.reliability)]
        add(stage.block, "Real-valued", stage.part, figures, stage.use)
    for name, result in named:
        for line in result.design:
            own = result.blocks.get(line.block)
            unit = words.reliability_cell(line.unit_reliability, line.unit_unreliability)
            whole = words.chance_cell(project, own.works, own.fails) if own else Cell()
            use = own.use if own and line.part is None else line.use
            add(line.block, name, line.part or "trains", [words.count_cell(line.count), unit, whole], use)
    headers = ["Stage", "Method", "Part", "Units", "Unit reliability", f"Stage {project.measure}"]
    headers += words.resource_titles(project)
    return Table("Stage by stage", headers, [row for rows in stages.values() for row in rows]).without_blank_columns()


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
