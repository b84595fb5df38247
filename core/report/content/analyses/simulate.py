"""The report's section for Check by Simulation."""

from collections.abc import Sequence

from core.analysis.simulating import Simulation
from core.analysis.simulating.estimates import Estimate
from core.model import figures
from core.model.project import Project
from core.report import words
from core.report.content.analyses.common import stop_note
from core.report.content.analyses.plant_years import agreement, plant_elements
from core.report.content.studies import presentation
from core.report.document import Cell, Chart, Element, Mark, Paragraph, Section, Series, Table


def section(project: Project, simulation: Simulation) -> Section:
    checks = {"Reliability": simulation.reliability} if simulation.reliability else {}
    uncertain = {name: check for name, check in simulation.limits.items() if len(check.centres) > 1}
    shown = presentation(project)
    for name, limit in simulation.limits.items():
        if shown.is_worth_checking(name in uncertain):
            checks[f"Chance of keeping the {name} limit"] = limit.probability
    rows = [[Cell(name), *_estimate_cells(estimate, simulation.trials)] for name, estimate in checks.items()]
    trials = figures.number(simulation.trials)
    note = f"{trials} trials, each played out unit by unit. Any interval stands at its worst end."
    elements: list[Element] = [*stop_note(simulation)]
    if simulation.plant:
        elements += plant_elements(project, simulation, simulation.plant)
    if rows:
        headers = ["Figure", "Computed", "Simulated", "Standard error", "Agreement"]
        elements += shown.simulated_figures(Table("Computed and simulated", headers, rows), Paragraph(note))
    if simulation.reliability:
        elements.append(_course_chart(simulation.course, 1 - simulation.reliability.computed))
    for resource in project.resources:
        if check := uncertain.get(resource.name):
            name = "mean limit" if check.limit_shares else "limit"
            marks = [Mark(f"{name} {figures.amount(check.limit)}", "x", check.limit)]
            series = [Series("The total", check.centres, check.shares, "bars")]
            if check.limit_shares:
                series.append(Series("The limit, which is random too", check.centres, check.limit_shares))
            title, x_title = f"Total {resource.name} against its limit", words.titled(resource.name, resource.unit)
            elements.append(Chart(title, x_title, "Share of the trials", series, marks=marks))
    return Section("Check by simulation", elements)


def _course_chart(course: Sequence[tuple[int, int]], computed: float) -> Chart:
    played = [missions for missions, _ in course]
    series = [
        Series("Simulated so far", played, [failed / missions for missions, failed in course]),
        Series("Computed", played, [computed] * len(played), dashed=True),
    ]
    return Chart("The simulation settles", "Missions played", "Chance of failure", series)


def _estimate_cells(estimate: Estimate, trials: int) -> list[Cell]:
    return [
        *map(words.reliability_cell, (estimate.computed, estimate.simulated)),
        Cell(figures.number(estimate.standard_error, ".2g"), estimate.standard_error),
        agreement(estimate, 3 / trials),
    ]
