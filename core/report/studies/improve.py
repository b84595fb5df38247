"""Where to Improve."""

from core.analysis.improvement import Advice, BlockAdvice, improve
from core.model import figures
from core.model.base import NoSettings
from core.model.project import Project
from core.report import words
from core.report.document import Cell, Chart, Element, Paragraph, Section, Series, Table
from core.report.studies.common import figure_cells, figure_headers, share_cell, stop_note
from core.report.studies.study import Findings, Request, Study

_MOST_BARS = 8


def _carry_out(request: Request, _: NoSettings) -> Findings:
    found = improve(request.project, request.design, run=request.run)
    return Findings(found, _section(request.project, found))


def _section(project: Project, advice: Advice) -> Section:
    elements: list[Element] = [*stop_note(advice)]
    if advice.blocks:
        top = advice.blocks[:_MOST_BARS]
        series = Series("Share", range(len(top)), [100 * each.share for each in top], "bars")
        elements.append(
            Chart(
                "The weakest blocks",
                "Block",
                "Share of the unreliability (%)",
                [series],
                categories=[each.block for each in top],
            )
        )
        headers = ["Block", "Share of the unreliability", "Birnbaum importance", "One more unit gains"]
        headers += [
            *(f"More {title[:1].lower()}{title[1:]}" for title in words.resource_titles(project)),
            "Still within the limits",
        ]
        elements.append(Table("Blocks", headers, [_block_row(project, each) for each in advice.blocks]))
    elif advice.limits:
        values = [result.objective or 0 for result in (advice.optimum, *(limit.eased for limit in advice.limits))]
        names = ["As stated", *(f"A tenth more {limit.resource}" for limit in advice.limits)]
        title = words.titled(*words.figure_name(project))
        elements.append(
            Chart(
                "What a tenth more would buy",
                "Limits",
                title,
                [Series(title, range(len(values)), values, "bars")],
                categories=names,
            )
        )
    if advice.limits:
        rows = [[Cell("As stated"), Cell(), Cell(), *figure_cells(project, advice.optimum)]]
        for limit in advice.limits:
            binds = Cell("yes", strong=True) if limit.binds else Cell("no")
            name = "Reliability floor" if limit.resource is None else words.titled(limit.resource)
            rows.append(
                [
                    Cell(name),
                    binds,
                    Cell(figures.stated(limit.eased_to), limit.eased_to),
                    *figure_cells(project, limit.eased),
                ]
            )
        headers = ["Limit", "Binds", "Eased by a tenth to", *figure_headers(project)]
        elements.append(
            Table(
                "Limits, and the best design with each eased by a tenth",
                headers,
                rows,
                [advice.optimum, *(each.eased for each in advice.limits)],
            )
        )
        elements.append(Paragraph("A limit binds when a better design exists without it.", "quiet"))
    return Section("Where to improve", elements or [Paragraph("The project has no limit that could be eased.")])


def _block_row(project: Project, advice: BlockAdvice) -> list[Cell]:
    row = [Cell(advice.block), share_cell(advice.share), words.amount_cell(advice.birnbaum)]
    if (more := advice.one_more) is None:
        return [*row, Cell("at its max", tone="quiet"), *[Cell()] * (len(project.resources) + 1)]
    fits = Cell("yes", tone="good") if more.within_limits else Cell("no", tone="bad")
    return [*row, words.amount_cell(more.reliability_gain), *map(words.amount_cell, more.use.values()), fits]


STUDY = Study(
    "improve", "Where to Improve", "The weakest blocks, which limits bind, and what a tenth more would buy", _carry_out
)
