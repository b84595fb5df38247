"""A result in words, bars and tables."""

import math
from collections.abc import Callable, Sequence

from core.analysis.cut_sets import single_points
from core.analysis.run import figure_of
from core.model import figures
from core.model.project import Project, Resource
from core.model.quantities import HOURS_PER_YEAR
from core.problem.result import ResourceFigures, Result
from core.report import words
from core.report.content.bill import bill_of_materials
from core.report.content.caveats import caveats
from core.report.content.replacements import replacement_table
from core.report.document import Bar, Bars, Cell, Element, Facts, Paragraph, Section, Table

_MOST_BARS = 6
_MOST_FIXED = 4
_WHOLE_BLOCKS_ONLY = (
    "This cost counts only the failures of whole blocks, not of single units. "
    f"For equipment that is repaired, use the availability study: “{words.STUDY_KINDS['availability']}”."
)


def answer_section(
    project: Project,
    result: Result,
    table: Callable[[Project, Result], Table] | None = None,
    pictures: Sequence[Element] = (),
    warnings: Sequence[Paragraph] = (),
) -> Section:
    """What a reader must not miss comes first."""
    notes = caveats(project, result)
    elements: list[Element] = [verdict(result), *warnings]
    if result.message:
        elements.append(Paragraph(result.message))
    elements += (note for note in notes if note.tone != "quiet")
    if result.has_design:
        elements += [key_figures(project, result), *limit_bars(project, result), *pictures]
        elements += [(table or design_table)(project, result), *ownership_bars(project, result), *downtime_bars(result)]
    return Section("Answer", [*elements, *(note for note in notes if note.tone == "quiet")])


def design_table(project: Project, result: Result) -> Table:
    return bill_of_materials(project, result).table if project.has_blocks else replacement_table(project, result)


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
    """How a design of the user's own stands to the solver's."""
    notes = []
    if own.fails and best.fails:
        subject, ratio = "downtime" if project.is_repaired else "chance of failure", own.fails / best.fails
        notes.append(f"{subject} {words.change(ratio)}")
    if own.ownership and best.ownership:
        step = figures.difference(own.ownership.total, best.ownership.total)
        notes.append(f"ownership cost {'+−'[step < 0]}{figures.estimate(abs(step), words.price_unit(project))}")
    for resource in project.resources[:2]:
        if step := figures.difference(own.resources[resource.name].used, best.resources[resource.name].used):
            notes.append(f"{resource.name} {'+−'[step < 0]}{figures.amount(abs(step), resource.unit)}")
    other = "the optimum" if best.status == "optimal" else "the best found"
    return f"Your own design. Against {other}: {'; '.join(notes) or 'no difference'}."


def key_figures(project: Project, result: Result) -> Facts:
    pairs = _repair_figures(result) if project.is_repaired else []
    if not project.maximises_measure:
        name, unit = words.figure_name(project)
        figure = figure_of(project, result)
        pairs.append((name, words.figure_cell(project, figure, unit, strong=True)))
        # An analysis's design may have been found for another objective, whose range is then not this figure's.
        low, high = result.objective_range or (0, 0)
        if low < high and math.isclose(figure or 0, result.objective or 0):
            pairs.append((f"{name} range", Cell(" to ".join(words.figure_cell(project, e).text for e in (low, high)))))
    if result.reliability is not None and result.unreliability is not None:
        text = (
            f"{figures.reliability(result.reliability, result.unreliability)}  ({figures.odds(result.unreliability)})"
        )
        pairs.append(("Reliability", Cell(text, result.reliability, strong=True)))
    if ends := words.chance_range(project, result.reliability_range, result.unreliability_range):
        pairs.append(("Reliability range", Cell(ends)))
    if project.study == "replacement":
        pairs.append(
            (
                "Replaced",
                Cell(f"{figures.number(len(result.design))} of {figures.plural(len(project.components), 'component')}"),
            )
        )
    for resource in project.resources:
        is_objective = project.objective == "min_resource" and resource.name == project.goal.resource
        if resource.limit is None and not is_objective:
            kind = "Purchase" if project.has_ownership and resource.name == project.goal.resource else "Total"
            used = words.amount_cell(result.resources[resource.name].used, resource.unit)
            pairs.append((f"{kind} {resource.name}", used))
    if fixed := _held_fixed(project):
        more = f"; and {figures.number(len(fixed) - _MOST_FIXED)} more" * (len(fixed) > _MOST_FIXED)
        pairs.append(("Held fixed", Cell("; ".join(fixed[:_MOST_FIXED]) + more, tone="warning")))
    if project.has_blocks and result.works:
        pairs.append(single_points_fact(single_points(project, result)))
    if result.designs_checked is not None:
        checked, fitting = figures.number(result.designs_checked), figures.number(result.designs_feasible or 0)
        pairs.append(("Designs checked", Cell(f"{checked}, of which {fitting} fit")))
    return Facts(pairs)


def _held_fixed(project: Project) -> list[str]:
    """What a pin, or the user, has taken out of the solver's hands. The best design is the best under these."""
    texts = []
    for _, block in project.all_blocks():
        holds = [f"at {block.min}"] * (block.has_fixed_count and bool(block.candidates))
        holds += [f"with {block.min_stock} in stock"] * (
            project.is_repaired and 0 < block.min_stock == block.stocks[-1]
        )
        holds += [f"at {figures.plural(count, 'train')}" for count in block.copy_counts if len(block.copy_counts) == 1]
        if excluded := len(block.parts) - len(block.candidates):
            holds.append(f"with {figures.plural(excluded, 'part')} excluded")
        texts += [f"{block.name} {', '.join(holds)}"] * bool(holds)
    return texts


def single_points_fact(names: Sequence[str], most: int = 8) -> tuple[str, Cell]:
    more = f" and {figures.number(len(names) - most)} more" * (len(names) > most)
    return "Single points of failure", Cell(
        ", ".join(names[:most]) + more or "none", tone="warning" if names else "plain"
    )


def _repair_figures(result: Result) -> list[tuple[str, Cell]]:
    works, hours, outages = result.works or 0, result.downtime_hours_per_year or 0, result.outages_per_year or 0
    availability, downtime = figures.availability(works, result.fails), figures.duration(hours)
    if result.works_range and result.fails_range and len(set(result.fails_range)) > 1:
        availability += f"  ({' to '.join(map(figures.availability, result.works_range, result.fails_range[::-1]))})"
        downtime += f"  ({' to '.join(figures.duration(HOURS_PER_YEAR * end) for end in result.fails_range)})"
    how_often = f"  (one in {figures.three_digits(1 / outages)} years)" if 1e-300 < outages < 0.5 else ""
    return [
        ("Availability", Cell(availability, works, strong=True)),
        ("Downtime a year", Cell(downtime, hours, strong=True)),
        ("Outages a year", Cell(figures.three_digits(outages) + how_often, outages)),
        ("Mean outage", words.duration_cell(result.mean_down_hours) if outages else Cell("none")),
    ]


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
    return [Bars("Limits", limits)] * bool(limits)


def ownership_bars(project: Project, result: Result) -> list[Bars | Paragraph]:
    if result.ownership is None:
        return []
    total, unit = result.ownership.total, words.price_unit(project)
    costs = {name: cost for name, cost in vars(result.ownership).items() if cost and name != "total"}
    parts = [Bar(name.title(), cost / (total or 1), figures.estimate(cost, unit)) for name, cost in costs.items()]
    whole = Bars(f"Ownership cost: {figures.estimate(total, unit)}", parts, are_parts=True)
    return [whole] if project.is_repaired else [whole, Paragraph(_WHOLE_BLOCKS_ONLY, "quiet")]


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
    text = f"{figures.amount(fails)} of {figures.amount(1 - floor)} allowed (reliability {figures.stated(floor)})"
    if project.is_repaired:
        used, allowed = (figures.duration(HOURS_PER_YEAR * each) for each in (fails, 1 - floor))
        text = f"{used} of {allowed} allowed ({figures.availability(floor)})"
    text = "at worst " * (fails != result.fails) + text
    label = "Downtime a year" if project.is_repaired else "Chance of failure"
    return Bar(label, share, text, "bad" if result.meets_floor is False else "plain")
