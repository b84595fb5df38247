"""A result in words, bars and tables."""

import math
from collections.abc import Callable, Sequence

from core.analysis.cut_sets import single_points
from core.analysis.run import figure_of
from core.model import figures
from core.model.project import Project, Resource
from core.problem.result import ResourceFigures, Result
from core.report import words
from core.report.content.caveats import caveats
from core.report.content.studies import presentation
from core.report.document import Bar, Bars, Cell, Element, Facts, Paragraph, Section, Table, Tone

_MOST_BARS = 6
_MOST_FIXED = 4


def answer_section(
    project: Project,
    result: Result,
    table: Callable[[Project, Result], Table] | None = None,
    pictures: Sequence[Element] = (),
    warnings: Sequence[Paragraph] = (),
) -> Section:
    """Builds the section that gives the answer, with the verdict and the warnings ahead of the figures."""
    notes = caveats(project, result)
    elements: list[Element] = [verdict(result), *warnings]
    if result.message:
        elements.append(Paragraph(result.message))
    elements += (note for note in notes if note.tone != "quiet")
    if result.has_design:
        elements += [key_figures(project, result), *limit_bars(project, result), *pictures]
        elements.append(table(project, result) if table else presentation(project).design_table(result))
        elements += [*ownership_bars(project, result), *downtime_bars(result)]
    return Section("Answer", [*elements, *(note for note in notes if note.tone == "quiet")])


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


def against(project: Project, own: Result, best: Result) -> str:
    """Says in words how a design of the user's own compares with the solver's."""
    notes = []
    if own.fails and best.fails:
        notes.append(f"{project.kind.loss} {words.change(own.fails / best.fails)}")
    if own.ownership and best.ownership:
        step = figures.difference(own.ownership.total, best.ownership.total)
        notes.append(f"ownership cost {'+−'[step < 0]}{figures.estimate(abs(step), project.price_unit)}")
    for resource in project.resources[:2]:
        if step := figures.difference(own.resources[resource.name].used, best.resources[resource.name].used):
            notes.append(f"{resource.name} {'+−'[step < 0]}{figures.amount(abs(step), resource.unit)}")
    other = "the optimum" if best.status == "optimal" else "the best found"
    return f"Your own design. Against {other}: {'; '.join(notes) or 'no difference'}."


def key_figures(project: Project, result: Result) -> Facts:
    pairs = []
    if not project.maximises_measure:
        name, unit = project.figure_name
        figure = figure_of(project, result)
        pairs.append((name, words.figure_cell(project, figure, unit, strong=True)))
        # An analysis's design may have been found for another objective, whose range is then not this figure's.
        low, high = result.objective_range or (0, 0)
        if low < high and math.isclose(figure or 0, result.objective or 0):
            pairs.append((f"{name} range", Cell(" to ".join(words.figure_cell(project, e).text for e in (low, high)))))
    pairs = presentation(project).key_facts(result, pairs)
    for resource in project.resources:
        is_objective = project.objective == "min_resource" and resource.name == project.goal.resource
        if resource.limit is None and not is_objective:
            kind = "Purchase" if project.has_ownership and resource.name == project.goal.resource else "Total"
            used = words.amount_cell(result.resources[resource.name].used, resource.unit)
            pairs.append((f"{kind} {resource.name}", used))
    if fixed := _held_fixed(project):
        more = f"; and {figures.number(len(fixed) - _MOST_FIXED)} more" if len(fixed) > _MOST_FIXED else ""
        pairs.append(("Held fixed", Cell("; ".join(fixed[:_MOST_FIXED]) + more, tone="warning")))
    if result.works:
        pairs.append(single_points_fact(single_points(project, result)))
    if result.designs_checked is not None:
        checked, fitting = figures.number(result.designs_checked), figures.number(result.designs_feasible or 0)
        pairs.append(("Designs checked", Cell(f"{checked}, of which {fitting} fit")))
    return Facts(pairs)


def _held_fixed(project: Project) -> list[str]:
    """Describes each block in which a pin or the user has fixed a choice, and so kept it from the solver."""
    texts = []
    for _, block in project.kind.blocks(project):
        holds = [f"at {block.min}"] if block.has_fixed_count and block.candidates else []
        if 0 < block.min_stock == block.stocks[-1]:
            holds.append(f"with {block.min_stock} in stock")
        holds += [f"at {figures.plural(count, 'train')}" for count in block.copy_counts if len(block.copy_counts) == 1]
        if excluded := len(block.parts) - len(block.candidates):
            holds.append(f"with {figures.plural(excluded, 'part')} excluded")
        if holds:
            texts.append(f"{block.name} {', '.join(holds)}")
    return texts


def single_points_fact(names: Sequence[str], most: int = 8) -> tuple[str, Cell]:
    text = figures.first_few(names, most) or "none"
    return "Single points of failure", Cell(text, tone="warning" if names else "plain")


def downtime_bars(result: Result) -> list[Bars]:
    filled = dict.fromkeys(line.block for line in result.design if line.part)
    shares = sorted(((result.blocks[name].downtime_share or 0, name) for name in filled if result.blocks), reverse=True)
    if len(shares) > _MOST_BARS:
        shares[_MOST_BARS - 1 :] = [(sum(share for share, _ in shares[_MOST_BARS - 1 :]), "All others")]
    hours = result.downtime_hours_per_year or 0
    texts = (f"{words.share_cell(share).text}, {figures.duration(share * hours)} a year" for share, _ in shares)
    shown = [Bar(name, share, text) for (share, name), text in zip(shares, texts, strict=True) if share]
    return [Bars("Share of the downtime", shown)] if len(shown) > 1 else []


def limit_bars(project: Project, result: Result) -> list[Bars]:
    limits = [_limit_bar(r, result.resources[r.name]) for r in project.resources if r.limit is not None]
    if project.floor and result.fails is not None:
        limits.append(_floor_bar(project, project.floor, result))
    return [Bars("Limits", limits)] if limits else []


def ownership_bars(project: Project, result: Result) -> list[Bars | Paragraph]:
    if result.ownership is None:
        return []
    total, unit = result.ownership.total, project.price_unit
    costs = {name: cost for name, cost in vars(result.ownership).items() if cost and name != "total"}
    parts = [Bar(name.title(), cost / (total or 1), figures.estimate(cost, unit)) for name, cost in costs.items()]
    whole = Bars(f"Ownership cost: {figures.estimate(total, unit)}", parts, are_parts=True)
    return [whole, Paragraph(note, "quiet")] if (note := presentation(project).ownership_note) else [whole]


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


def _floor_bar(project: Project, floor: float, result: Result) -> Bar:
    fails = result.fails_range[1] if result.fails_range else result.fails or 0
    share = fails / (1 - floor) if floor < 1 else float(fails > 0)
    text = presentation(project).floor_text(floor, fails)
    tone: Tone = "bad" if result.meets_floor is False else "plain"
    return Bar(project.kind.loss_title, share, text if fails == result.fails else f"at worst {text}", tone)
