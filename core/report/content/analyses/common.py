"""What the analyses' tables and charts share."""

from collections.abc import Sequence

from core.analysis.repeats import Frequency
from core.analysis.run import Outcome, is_proven
from core.model import figures
from core.model.project import Project
from core.problem.result import Result
from core.report import words
from core.report.content.studies import presentation
from core.report.document import Cell, Chart, Element, Paragraph, Series, Table

_MOST_LINES = 16


def stop_note(outcome: Outcome) -> list[Element]:
    return [] if outcome.complete else [Paragraph("The study was stopped early, so it is not complete.", "warning")]


def figure_headers(project: Project) -> list[str]:
    headers = [*presentation(project).headline(None, None, None), *words.resource_titles(project)]
    return [*headers, words.titled("Ownership cost", project.price_unit)] if project.has_ownership else headers


def figure_cells(project: Project, result: Result) -> list[Cell]:
    if not result.has_design:
        verdict = Cell("no design fits" if result.status == "infeasible" else "none found", tone="bad")
        return [verdict, *[Cell()] * (len(figure_headers(project)) - 1)]
    cells = list(presentation(project).headline(result.works, result.fails, result.objective).values())
    cells += (words.amount_cell(use.used) for use in result.resources.values())
    if project.has_ownership:
        cells.append(words.estimate_cell(result.ownership.total if result.ownership else None))
    return cells


def objective_cell(project: Project, value: float | None) -> Cell:
    return words.chance_cell(project, value) if project.maximises_measure else words.figure_cell(project, value)


def objective_title(project: Project) -> str:
    return project.measure.title() if project.maximises_measure else words.titled(*project.figure_name)


def brief(project: Project, result: Result) -> str:
    items = presentation(project).design_items(result) if result.has_design else []
    return ", ".join(items if len(items) <= _MOST_LINES else [*items[:_MOST_LINES], "…"])


def design_text(project: Project, result: Result) -> str:
    """Describes a solve's design in brief, with a remark where the solver has not proved its answer."""
    if is_proven(result):
        return brief(project, result)
    if result.has_design:
        return f"{brief(project, result)} (not proven)"
    return "one may exist" if result.remedies else result.message or "one may exist"


def frequency_table(project: Project, title: str, found: Sequence[Frequency], trials: int) -> Table:
    results, rows = [each.result for each in found[:30]], []
    for rank, each in enumerate(found[:30], start=1):
        counts = [words.count_cell(rank), words.count_cell(each.times), words.share_cell(each.times / trials)]
        design = brief(project, each.result) + ("" if each.result.is_feasible else " (outside the stated limits)")
        rows.append([*counts, *figure_cells(project, each.result), Cell(design)])
    if len(found) > 30:
        title += f" (the first 30 of {figures.number(len(found))})"
    return Table(title, ["No.", "Times", "Share", *figure_headers(project), "Design"], rows, results)


def frequency_chart(found: Sequence[Frequency]) -> Chart:
    times, results = [each.times for each in found[:10]], [each.result for each in found[:10]]
    series = Series("Times", range(len(times)), times, "bars", results=results)
    names = [f"No. {number + 1}" for number in range(len(times))]
    return Chart("How often each design came up", "Design", "Times", [series], categories=names)
