"""A report as a workbook with a sheet for each table, or as its bill of materials in CSV."""

from core.files.sheets.sheet import Value
from core.model.project import Project
from core.problem.result import Result
from core.report import words
from core.report.answer import verdict
from core.report.document import Bars, Cell, Facts, Paragraph, Report, Table


def report_sheets(report: Report) -> dict[str, list[list[Value]]]:
    summary: list[list[Value]] = [[report.title, report.subtitle]]
    sheets = {"Summary": summary, "Order list": report.order_list}
    for section in report.sections:
        lines: list[list[Value]] = []
        for element in section.elements:
            match element:
                case Paragraph():
                    lines.append([element.text])
                case Facts():
                    lines += (
                        [name, _value(cell), cell.text * (cell.value is not None)] for name, cell in element.pairs
                    )
                case Bars():
                    lines.append([element.title, "Share"])
                    lines += ([bar.label, bar.share, bar.text] for bar in element.bars)
                case Table():
                    title = element.title + " " * len(sheets) * (element.title in sheets)
                    sheets[title] = [list(element.headers), *([_value(cell) for cell in row] for row in element.rows)]
        summary += [[], [section.title.upper()], *lines] if lines else []
    return sheets


def order_list(project: Project, result: Result) -> list[list[Value]]:
    """A full row for each part, with no groups or totals among them, so that it can be sorted and summed."""
    is_redundancy, titles = project.study == "redundancy", words.resource_titles(project)
    figures = (
        ["Redundancy", "Unit reliability", "Block reliability"]
        if is_redundancy
        else ["Saving a year", "Payback (years)", "Benefit"]
    )
    header: list[Value] = [*(("Block", "Part") if is_redundancy else ("Component", "Challenger")), "Count", *figures]
    header += [*(f"{title}, each" for title in titles), *(f"{title}, total" for title in titles), "Status"]
    status = " ".join(filter(None, [verdict(result).text + "." * bool(result.message), result.message]))
    rows = [header]
    for line in result.design:
        own: list[Value | None] = [line.yearly_saving, line.payback_years, line.benefit]
        if is_redundancy:
            own = [line.redundancy, line.unit_reliability, result.blocks[line.block].reliability]
        rows.append(
            [
                line.block,
                line.part,
                line.count,
                *("" if each is None else each for each in own),
                *line.unit_use.values(),
                *line.use.values(),
                status,
            ]
        )
    return rows if result.design else [header, [*[""] * (len(header) - 1), status]]


def _value(cell: Cell) -> Value:
    return cell.text if cell.value is None else cell.value
