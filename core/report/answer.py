"""A result in words, bars and tables."""

import math
from collections.abc import Callable

from core.analysis.run import figure_of
from core.model import figures
from core.model.project import Project, Resource
from core.problem.result import ResourceFigures, Result
from core.report import words
from core.report.bill import bill_of_materials
from core.report.caveats import caveats
from core.report.document import Bar, Bars, Cell, Element, Facts, Paragraph, Section, Table
from core.report.replacements import replacement_table


def answer_section(
    project: Project, result: Result, table: Callable[[Project, Result], Table] | None = None
) -> Section:
    elements: list[Element] = [verdict(result)]
    if result.message:
        elements.append(Paragraph(result.message))
    if result.has_design:
        elements += [key_figures(project, result), *bars(project, result), (table or design_table)(project, result)]
    return Section("Answer", [*elements, *caveats(project, result)])


def design_table(project: Project, result: Result) -> Table:
    return (
        bill_of_materials(project, result).table
        if project.study == "redundancy"
        else replacement_table(project, result)
    )


def verdict(result: Result) -> Paragraph:
    if result.status == "optimal":
        return Paragraph("Proven optimal", "good", strong=True)
    if result.status == "unknown":
        return Paragraph("No design found, and no proof that none exists", "warning", strong=True)
    if result.status == "infeasible":
        return Paragraph("Outside the limits" if result.has_design else "Proven: no design fits", "bad", strong=True)
    if result.solver is None:
        return Paragraph("Within the limits", "plain", strong=True)
    closeness = "not proven optimal" if result.gap is None else f"within {figures.percent(result.gap)} of the bound"
    return Paragraph(f"Best found, {closeness}", "warning", strong=True)


def key_figures(project: Project, result: Result) -> Facts:
    pairs = []
    if project.objective != "max_reliability":
        name, unit = words.figure_name(project)
        figure = figure_of(project, result)
        pairs.append((name, words.amount_cell(figure, unit, strong=True)))
        # A study's design may have been found for another objective, whose range is then not this figure's.
        low, high = result.objective_range or (0, 0)
        if low < high and math.isclose(figure or 0, result.objective or 0):
            pairs.append((f"{name} range", Cell(f"{figures.amount(low)} to {figures.amount(high)}")))
    if result.reliability is not None and result.unreliability is not None:
        text = (
            f"{figures.reliability(result.reliability, result.unreliability)}  ({figures.odds(result.unreliability)})"
        )
        pairs.append(("Reliability", Cell(text, result.reliability, strong=True)))
    if result.reliability_range and result.unreliability_range and len(set(result.unreliability_range)) > 1:
        ends = map(figures.reliability, result.reliability_range, reversed(result.unreliability_range))
        pairs.append(("Reliability range", Cell(" to ".join(ends))))
    if project.study == "replacement":
        pairs.append(
            ("Replaced", Cell(f"{len(result.design):,} of {figures.plural(len(project.components), 'component')}"))
        )
    for resource in project.resources:
        is_objective = project.objective == "min_resource" and resource.name == project.goal.resource
        if resource.limit is None and not is_objective:
            pairs.append(
                (f"Total {resource.name}", words.amount_cell(result.resources[resource.name].used, resource.unit))
            )
    if result.designs_checked is not None:
        pairs.append(("Designs checked", Cell(f"{result.designs_checked:,}, of which {result.designs_feasible:,} fit")))
    return Facts(pairs)


def bars(project: Project, result: Result) -> list[Bars]:
    limits = [_limit_bar(r, result.resources[r.name]) for r in project.resources if r.limit is not None]
    if project.goal.min_reliability and result.unreliability is not None:
        limits.append(_floor_bar(project.goal.min_reliability, result))
    return ([Bars("Limits", limits)] if limits else []) + ownership_bars(project, result)


def ownership_bars(project: Project, result: Result) -> list[Bars]:
    if result.ownership is None:
        return []
    total, unit = result.ownership.total, words.price_unit(project)
    costs = {name: cost for name, cost in vars(result.ownership).items() if cost and name != "total"}
    parts = [Bar(name.title(), cost / (total or 1), figures.amount(cost, unit)) for name, cost in costs.items()]
    return [Bars(f"Ownership cost: {figures.amount(total, unit)}", parts, are_parts=True)]


def _limit_bar(resource: Resource, use: ResourceFigures) -> Bar:
    assert use.limit is not None
    needed = use.used if use.required is None else use.required
    used = " to ".join(figures.amount(end) for end in dict.fromkeys(use.used_range or [use.used]))
    text = f"{used} of {figures.amount(use.limit, resource.unit)}"
    if use.probability is not None:
        error = f" ± {figures.percent(use.standard_error)}" if use.standard_error else ""
        text += f", kept with {figures.percent(use.probability)}{error} (needs {figures.percent(resource.confidence)})"
    elif abs(use.limit - needed) <= 1e-9 * abs(use.limit):
        text += ", none left"
    else:
        text += f", {figures.amount(abs(use.limit - needed))} {'left' if use.within_limit else 'over'}"
    share = needed / use.limit if use.limit > 0 else 1
    return Bar(words.titled(resource.name), share, text, "plain" if use.within_limit else "bad")


def _floor_bar(floor: float, result: Result) -> Bar:
    fails = result.unreliability_range[1] if result.unreliability_range else result.unreliability or 0
    share = fails / (1 - floor) if floor < 1 else float(fails > 0)
    text = f"{figures.amount(fails)} of the {figures.amount(1 - floor)} that {figures.stated(floor)} allows"
    text = "at worst " * (fails != result.unreliability) + text
    return Bar("Chance of failure", share, text, "bad" if result.meets_floor is False else "plain")
