"""The report's section for Where to Improve."""

from core.analysis.additions import OneMore
from core.analysis.improvement import Advice
from core.analysis.run import is_proven
from core.model import figures
from core.model.project import Project
from core.report import words
from core.report.content.analyses.common import design_text, figure_cells, figure_headers, stop_note
from core.report.content.studies import presentation
from core.report.document import Cell, Chart, Element, Paragraph, Section, Series, Table

_MOST_BARS = 8
_EACH_ROW = "Each row changes the design by that one thing, in every train. An empty block gets its fewest units."


def section(project: Project, advice: Advice) -> Section:
    elements: list[Element] = [*stop_note(advice)]
    if advice.blocks:
        elements += _weakest_blocks(project, advice)
    elif advice.limits:
        elements.append(_eased_chart(project, advice))
    if advice.limits:
        note = Paragraph("A limit binds when a better design exists without it.", "quiet")
        elements += [_limits_table(project, advice), note]
        if not _is_proven(advice):
            elements.append(Paragraph("Not every design here is proven, so neither is which limits bind.", "warning"))
    return Section("Where to improve", elements or [Paragraph("The project has no limit that could be relaxed.")])


def _is_proven(advice: Advice) -> bool:
    return is_proven(advice.optimum) and all(is_proven(limit.eased) for limit in advice.limits)


def _weakest_blocks(project: Project, advice: Advice) -> list[Element]:
    filled, shown = advice.result.lines_by_block(), presentation(project)
    top = [each for each in advice.blocks if each.block in filled][:_MOST_BARS]
    series = Series("Share", range(len(top)), [100 * each.share for each in top], "bars")
    names, y_title = [each.block for each in top], f"Share of the {project.kind.shared_loss} (%)"
    chart = Chart("The weakest blocks", "Block", y_title, [series], categories=names)
    blocks, rows = {block.name: block for _, block in project.all_blocks()}, []
    for each in advice.blocks:
        block = blocks[each.block]
        lead = [Cell(each.block), words.share_cell(each.share) if each.block in filled else Cell("empty", tone="quiet")]
        lead.append(shown.mission_cell(words.amount_cell(each.birnbaum)))
        ways = {"unit": each.one_more, "spare in stock": each.one_more_spare, "crew": each.one_more_crew}
        ways = {way: more for way, more in ways.items() if more or way == "unit"}
        rows += _rows(project, lead, ways, is_fixed=block.has_fixed_count)
    for group in advice.trains:
        is_fixed = len(blocks[group.block].copy_counts) == 1
        rows += _rows(project, [Cell(group.block), Cell(), Cell()], {"train": group.one_more}, is_fixed)
    headers = ["Block", shown.share_title, "Birnbaum importance", "One more", shown.gain_title]
    headers += [f"More {title[:1].lower()}{title[1:]}" for title in words.resource_titles(project)]
    headers += [words.titled("Change in ownership cost", project.price_unit), "Within the limits"]
    table = Table(shown.additions_title, headers, rows).without_blank_columns()
    return [chart, table, Paragraph(_EACH_ROW + shown.additions_note, "quiet")]


def _rows(project: Project, lead: list[Cell], ways: dict[str, OneMore | None], is_fixed: bool) -> list[list[Cell]]:
    """Gives a table row for each way to add to one block. Only the first has the leading cells."""
    best = max((more.downtime_hours_saved or 0 for more in ways.values() if more), default=0)
    rows: list[list[Cell]] = []
    for way, more in ways.items():
        row = [Cell()] * len(lead) if rows else lead
        if more is None:
            reason = Cell("held fixed" if is_fixed else "at its max", tone="quiet")
            rows.append([*row, Cell(way), reason, *[Cell()] * (len(project.resources) + 2)])
            continue
        gain = presentation(project).gain_cell(more, best)
        costs = [*map(words.amount_cell, more.use.values()), words.estimate_cell(more.ownership_change)]
        rows.append([*row, Cell(f"fit {more.filling}" if more.filling else way), gain, *costs, _fits(more)])
    return rows


def _fits(more: OneMore) -> Cell:
    if not more.within_limits:
        return Cell("no", tone="bad")
    return Cell("past its max", tone="warning") if more.past_max else Cell("yes", tone="good")


def _eased_chart(project: Project, advice: Advice) -> Chart:
    results = [advice.optimum, *(limit.eased for limit in advice.limits)]
    names = ["As stated", *(f"10 % more {limit.resource}" for limit in advice.limits)]
    title = words.titled(*project.figure_name)
    series = Series(title, range(len(results)), [each.objective or 0 for each in results], "bars", results=results)
    return Chart("What 10 % more would buy", "Limits", title, [series], categories=names)


def _limits_table(project: Project, advice: Advice) -> Table:
    results = [advice.optimum, *(limit.eased for limit in advice.limits)]
    is_another = advice.optimum.design != advice.result.design
    best = "the best design" if _is_proven(advice) else "the best design found"
    rows = [[Cell(f"As stated: {best}, not this one" if is_another else "As stated"), Cell(), Cell()]]
    for limit in advice.limits:
        name = f"Required {project.measure}" if limit.resource is None else words.titled(limit.resource)
        binds = Cell("yes", strong=True) if limit.binds else Cell("no")
        eased = project.kind.chance_text(limit.eased_to) if limit.resource is None else figures.stated(limit.eased_to)
        rows.append([Cell(name), binds, Cell(eased, limit.eased_to)])
    for row, result in zip(rows, results, strict=True):
        row += [*figure_cells(project, result), Cell(design_text(project, result))]
    headers = ["Limit", "Binds", "Relaxed by 10 % to", *figure_headers(project), "Design"]
    return Table(f"Limits, and {best} with each relaxed by 10 %", headers, rows, results)
