"""A report as a workbook with a sheet for each table."""

from core.files.sheets.sheet import Value
from core.files.sheets.writing import continued
from core.report.document import Bars, Cell, Facts, Paragraph, Report, Table


def report_sheets(report: Report) -> dict[str, list[list[Value]]]:
    summary: list[list[Value]] = [[report.title, report.subtitle]]
    if report.signers:
        summary += ([name, text] for name, text in [("Document", report.reference), *report.signers])
    sheets = {"Summary": summary, "Order list": report.order_list}
    for section in report.sections:
        lines: list[list[Value]] = []
        for element in section.elements:
            match element:
                case Paragraph():
                    lines.append([element.text])
                case Facts():
                    for name, cell in element.pairs:
                        lines.append([name, _value(cell), "" if cell.value is None else cell.text])
                case Bars():
                    lines.append([element.title, "Share"])
                    lines += ([bar.label, bar.share, bar.text] for bar in element.bars)
                case Table():
                    title = element.title + " " * len(sheets) if element.title in sheets else element.title
                    sheets[title] = [list(element.headers), *([_value(cell) for cell in row] for row in element.rows)]
        summary += [[], [section.title.upper()], *lines] if lines else []
    return {title: continued(rows) for title, rows in sheets.items()}


def _value(cell: Cell) -> Value:
    return cell.text if cell.value is None else cell.value
