"""The studies that draw at random: repeated runs, firmness and simulation."""

import math
from collections.abc import Sequence

from core.analysis.firmness import Firmness
from core.analysis.monte_carlo import Estimate, Simulation
from core.analysis.repeats import Frequency, Repeats, Spread
from core.model import figures
from core.model.project import Project
from core.report import words
from core.report.document import Cell, Chart, Element, Mark, Paragraph, Section, Series, Table
from core.report.studies.common import frequency_table, objective_cell, objective_title, share_cell, stop_note


def repeats_section(project: Project, repeats: Repeats) -> Section:
    labels = [each.solver + f", {repeats.setting} {each.value}" * bool(repeats.setting) for each in repeats.series]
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
            share_cell(each.gap.mean if each.gap else None),
            share_cell(each.gap.worst if each.gap else None),
            words.amount_cell(each.seconds.mean if each.seconds else None),
        ]
        for label, each in zip(labels, repeats.series, strict=True)
    ]
    elements: list[Element] = [*stop_note(repeats), Paragraph(note)]
    elements.append(
        _runs_chart(project, repeats, labels, optimum)
        if len(labels) > 1
        else _frequency_chart(repeats.series[0].designs)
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
            [Cell(label * (n == 0)), Cell(name), *_spread_cells(project, spread, n == 0)]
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


def _frequency_chart(found: Sequence[Frequency]) -> Chart:
    shown = found[:10]
    series = Series(
        "Times", range(len(shown)), [each.times for each in shown], "bars", results=[each.result for each in shown]
    )
    return Chart(
        "How often each design came up",
        "Design",
        "Times",
        [series],
        categories=[f"No. {n + 1}" for n in range(len(shown))],
    )


def firmness_section(project: Project, firm: Firmness) -> Section:
    note = (
        f"The uncertain inputs were drawn {firm.draws:,} times, and each draw was solved as if it were known. "
        f"The project's own answer was the best in {firm.answer_wins:,} of them, "
        f"and in {firm.without_design:,} no design fitted. "
        "The figures in the table are for the project as it is stated."
    )
    table = frequency_table(project, "Designs that won a draw", firm.winners, firm.draws)
    return Section(
        "How firm is the choice?", [*stop_note(firm), Paragraph(note), _frequency_chart(firm.winners), table]
    )


def simulation_section(project: Project, simulation: Simulation) -> Section:
    checks = {"Reliability": simulation.reliability} if simulation.reliability else {}
    checks |= {f"Chance of keeping the {name} limit": check.probability for name, check in simulation.limits.items()}
    rows = [[Cell(name), *_estimate_cells(estimate, simulation.trials)] for name, estimate in checks.items()]
    note = f"{simulation.trials:,} trials, each played out unit by unit. Any interval stands at its worst end."
    elements: list[Element] = [*stop_note(simulation), Paragraph(note)]
    elements.append(
        Table("Computed and simulated", ["Figure", "Computed", "Simulated", "Standard error", "Agreement"], rows)
    )
    for resource in project.resources:
        if check := simulation.limits.get(resource.name):
            marks = [Mark(f"{'mean ' * bool(check.limit_shares)}limit {figures.amount(check.limit)}", "x", check.limit)]
            series = [Series("The total", check.centres, check.shares, "bars" if len(check.centres) > 1 else "points")]
            if check.limit_shares:
                series.append(Series("The limit, which is random too", check.centres, check.limit_shares))
            title, x_title = f"Total {resource.name} against its limit", words.titled(resource.name, resource.unit)
            elements.append(Chart(title, x_title, "Share of the trials", series, marks=marks))
    return Section("Check by simulation", elements)


def _estimate_cells(estimate: Estimate, trials: int) -> list[Cell]:
    agrees = abs(estimate.simulated - estimate.computed) <= 4 * estimate.standard_error + 3 / trials
    verdict = Cell("within 4 standard errors", tone="good") if agrees else Cell("they differ", tone="bad")
    return [
        *map(words.reliability_cell, (estimate.computed, estimate.simulated)),
        Cell(f"{estimate.standard_error:.2g}", estimate.standard_error),
        verdict,
    ]
