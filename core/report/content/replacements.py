"""What to replace and what to keep."""

from core.model import figures
from core.model.project import Project
from core.problem.compiler import compile_project
from core.problem.result import Result
from core.report import words
from core.report.document import Cell, Chart, Series, Table


def replacement_table(project: Project, result: Result) -> Table:
    lines, unit = {line.block: line for line in result.design}, project.price_unit
    has_savings = any(line.yearly_saving is not None for line in result.design)
    headers = ["Component", "Replace with", *words.resource_titles(project)]
    if has_savings:
        headers += [words.titled("Saving a year", unit), "Payback (years)"]
    headers.append(words.titled(*project.figure_name))
    rows, kept = [], []
    for component in project.components:
        line = lines.get(component.name)
        if line is None:
            kept.append([Cell(component.name), Cell("keep", tone="quiet"), *[Cell()] * (len(headers) - 2)])
            continue
        row = [Cell(component.name), Cell(f"{line.part} (forced)" if component.must_replace else str(line.part))]
        row += map(words.amount_cell, line.use.values())
        if has_savings:
            years = line.payback_years
            never = Cell("" if line.yearly_saving is None else "never", tone="warning")
            row += [
                words.estimate_cell(line.yearly_saving),
                never if years is None else Cell(figures.number(years, ",.1f"), years),
            ]
        rows.append([*row, words.figure_cell(project, line.benefit)])
    total = [Cell("Total", strong=True), Cell()]
    total += (words.amount_cell(use.used, strong=True) for use in result.resources.values())
    if has_savings:
        total += [words.estimate_cell(sum(line.yearly_saving or 0 for line in result.design), strong=True), Cell()]
    total.append(words.figure_cell(project, result.objective, strong=True))
    return Table("What to replace and what to keep", headers, [*rows, *kept, total])


def replacement_chart(project: Project, result: Result) -> Chart:
    """Plots each component's benefit and price. One that is kept stands where its best challenger would."""
    problem = compile_project(project)
    options, benefits = problem.options, problem.figure(problem.objective(problem.tallies))
    prices = problem.aiming_at("min_resource").objective(problem.tallies)
    lines = {line.block: line.part or "" for line in result.design}
    points: dict[bool, list[tuple[float, float, str, str]]] = {True: [], False: []}
    for slot, name in enumerate(problem.slot_names):
        challengers = {problem.part_names[options.part[row]]: row for row in options.rows(slot) if options.count[row]}
        if challengers:
            part = lines[name] if name in lines else max(challengers, key=lambda part: benefits[challengers[part]])
            row = challengers[part]
            points[name in lines].append((float(prices[row]), float(benefits[row]), name, part))
    series = [
        Series(
            f"{title} ({figures.how_many(len(own))})",
            [x for x, *_ in own],
            [y for _, y, *_ in own],
            "points",
            labels=[f"{name}: {part}" for *_, name, part in own],
            names=[name for _, _, name, _ in own],
        )
        for title, own in (("Replaced", points[True]), ("Kept, at its best challenger", points[False]))
    ]
    x_title = words.titled(project.goal.resource, project.price_unit)
    return Chart("Replaced and kept, by cost and benefit", x_title, words.titled(*project.figure_name), series)
