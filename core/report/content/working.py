"""A method's own working: the real-valued optimum, or the tables of dynamic programming."""

from collections.abc import Sequence

from core.model import figures
from core.model.project import Project
from core.problem.result import Result
from core.report import words
from core.report.content.studies import presentation
from core.report.document import Cell, Element, Paragraph, Table
from core.solvers.heuristics.lagrange_rounding import RealOptimum
from core.solvers.reference.dynamic_programming import StageTable

_MOST_STAGES = 60


def working_elements(project: Project, result: Result) -> list[Element]:
    if isinstance(result.working, RealOptimum):
        return real_valued_elements(project, result.working)
    return _stage_tables(project, result.working) if result.working else []


def real_valued_elements(project: Project, real: RealOptimum) -> list[Element]:
    """Presents the Lagrange method's real-valued optimum, starting with the table of its stages."""
    rows = []
    for stage in real.stages:
        chances = (words.chance_cell(project, works) for works in (stage.unit_reliability, stage.reliability))
        uses = map(words.amount_cell, stage.use.values())
        rows.append([Cell(stage.block), Cell(stage.part), words.amount_cell(stage.count), *chances, *uses])
    works = words.chance_cell(project, real.reliability, real.unreliability, strong=True)
    totals = (words.amount_cell(use, strong=True) for use in real.use.values())
    rows.append([Cell("System", strong=True), *[Cell()] * 3, works, *totals])
    headers = ["Stage", "Part", "Units", f"Unit {project.measure}", f"Stage {project.measure}"]
    elements: list[Element] = [Table("The real-valued optimum", [*headers, *words.resource_titles(project)], rows)]
    rates = [[Cell(f"Limit on {name}"), words.amount_cell(rate)] for name, rate in real.multipliers.items()]
    if real.floor_multiplier is not None:
        rates.append([Cell(f"Required {project.measure}"), words.amount_cell(real.floor_multiplier)])
    if rates:
        elements.append(Table("Lagrange multipliers", ["Limit", "Gain in the objective for each unit relaxed"], rates))
    if not real.within_limits:
        elements.append(Paragraph("No real-valued point was found within the limits. This is the nearest.", "warning"))
    return elements


def _stage_tables(project: Project, stages: Sequence[StageTable]) -> list[Element]:
    shown = presentation(project)
    figure = next(iter(shown.headline(None, None, None)))
    note = "Each table has the undominated ways to fill the stages so far. The row in bold leads to the answer."
    if len(stages) > _MOST_STAGES:
        note += f" The first {_MOST_STAGES} stages are shown."
    elements: list[Element] = [Paragraph(note, "quiet")]
    for number, stage in enumerate(stages[:_MOST_STAGES], start=1):
        rows = []
        for row in stage.rows:
            uses = (words.amount_cell(use, strong=row.chosen) for use in row.use.values())
            rows.append([Cell(row.choice, strong=row.chosen), shown.stage_cell(row.figure, row.chosen), *uses])
        size = f"{len(rows)} of {figures.number(stage.states)} rows" + (", thinned" if stage.thinned else "")
        headers = ["This stage", f"{figure} so far", *(f"{title} so far" for title in words.resource_titles(project))]
        elements.append(Table(f"Stage {number}: {stage.stage} ({size})", headers, rows))
    return elements
