"""Where to Improve."""

from collections.abc import Sequence

from core.analysis.additions import OneMore
from core.analysis.improvement import Advice, BlockAdvice, improve
from core.model import figures
from core.model.base import NoSettings
from core.model.project import Project
from core.model.quantities import HOURS_PER_YEAR
from core.report import words
from core.report.content.studies.common import brief, figure_cells, figure_headers, stop_note
from core.report.content.studies.study import Findings, Request, Study
from core.report.document import Cell, Chart, Element, Paragraph, Section, Series, Table

_MOST_BARS = 8


def _carry_out(request: Request, _: NoSettings) -> Findings:
    found = improve(request.project, request.design, run=request.run)
    return Findings(found, _section(request.project, found))


def _section(project: Project, advice: Advice) -> Section:
    elements: list[Element] = [*stop_note(advice)]
    if advice.blocks:
        elements += _weakest_blocks(project, advice.blocks)
    elif advice.limits:
        elements.append(_eased_chart(project, advice))
    if advice.limits:
        note = Paragraph("A limit binds when a better design exists without it.", "quiet")
        elements += [_limits_table(project, advice), note]
    return Section("Where to improve", elements or [Paragraph("The project has no limit that could be relaxed.")])


def _weakest_blocks(project: Project, blocks: Sequence[BlockAdvice]) -> list[Element]:
    top = blocks[:_MOST_BARS]
    series = Series("Share", range(len(top)), [100 * each.share for each in top], "bars")
    names = [each.block for each in top]
    share = f"Share of the {'downtime' if project.is_repaired else 'unreliability'}"
    chart = Chart("The weakest blocks", "Block", f"{share} (%)", [series], categories=names)
    uses = [*(f"More {title[:1].lower()}{title[1:]}" for title in words.resource_titles(project))]
    if project.is_repaired:
        return [chart, *_additions(project, blocks, uses)]
    headers = ["Block", share, "Birnbaum importance", "One more unit gains", *uses, "Still within the limits"]
    return [chart, Table("Blocks", headers, [_block_row(project, each) for each in blocks])]


def _additions(project: Project, blocks: Sequence[BlockAdvice], uses: list[str]) -> list[Element]:
    rows = []
    for each in blocks:
        ways = {"unit": each.one_more, "spare in stock": each.one_more_spare, "crew": each.one_more_crew}
        found = {way: more for way, more in ways.items() if more}
        best = max((more.downtime_hours_saved or 0 for more in found.values()), default=0)
        for number, (way, more) in enumerate(found.items()):
            saved = more.downtime_hours_saved or 0
            is_nothing = abs(saved) <= 1e-9 * HOURS_PER_YEAR * (each.unavailability or 0)
            text = "nothing" if is_nothing else "−" * (saved < 0) + figures.duration(abs(saved))
            rows.append(
                [
                    *((Cell(), Cell()) if number else (Cell(each.block), words.share_cell(each.share))),
                    Cell(way),
                    Cell(text, saved, strong=saved == best and not is_nothing),
                    *map(words.amount_cell, more.use.values()),
                    words.estimate_cell(more.ownership_change),
                    _fits(more),
                ]
            )
    headers = ["Block", "Share of downtime", "One more", "Downtime saved a year", *uses]
    headers += [words.titled("Change in ownership cost", words.price_unit(project)), "Within the limits"]
    note = (
        "Each row changes the design by that one thing, in every train, even past the block's Max or Max stock. "
        "The largest saving for each block is in bold. A crew's own cost is not counted."
    )
    return [Table("One more unit, spare or crew", headers, rows).without_blank_columns(), Paragraph(note, "quiet")]


def _fits(more: OneMore) -> Cell:
    return Cell("yes", tone="good") if more.within_limits else Cell("no", tone="bad")


def _eased_chart(project: Project, advice: Advice) -> Chart:
    results = [advice.optimum, *(limit.eased for limit in advice.limits)]
    names = ["As stated", *(f"10 % more {limit.resource}" for limit in advice.limits)]
    title = words.titled(*words.figure_name(project))
    series = Series(title, range(len(results)), [each.objective or 0 for each in results], "bars", results=results)
    return Chart("What 10 % more would buy", "Limits", title, [series], categories=names)


def _limits_table(project: Project, advice: Advice) -> Table:
    results = [advice.optimum, *(limit.eased for limit in advice.limits)]
    is_another = advice.optimum.design != advice.result.design
    rows = [[Cell("As stated" + ": the best design, not this one" * is_another), Cell(), Cell()]]
    for limit in advice.limits:
        name = f"Required {project.measure}" if limit.resource is None else words.titled(limit.resource)
        binds = Cell("yes", strong=True) if limit.binds else Cell("no")
        eased = words.chance_text(project, limit.eased_to) if limit.resource is None else figures.stated(limit.eased_to)
        rows.append([Cell(name), binds, Cell(eased, limit.eased_to)])
    for row, result in zip(rows, results, strict=True):
        row += [*figure_cells(project, result), Cell(brief(project, result))]
    headers = ["Limit", "Binds", "Relaxed by 10 % to", *figure_headers(project), "Design"]
    return Table("Limits, and the best design with each relaxed by 10 %", headers, rows, results)


def _block_row(project: Project, advice: BlockAdvice) -> list[Cell]:
    row = [Cell(advice.block), words.share_cell(advice.share), words.amount_cell(advice.birnbaum)]
    if (more := advice.one_more) is None:
        return [*row, Cell("at its max", tone="quiet"), *[Cell()] * (len(project.resources) + 1)]
    return [*row, words.amount_cell(more.reliability_gain), *map(words.amount_cell, more.use.values()), _fits(more)]


STUDY = Study(
    "improve",
    "Where to Improve",
    "The weakest blocks, which limits bind, and what a tenth more would buy",
    _carry_out,
    takes_design=True,
)
