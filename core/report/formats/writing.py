"""A report's file."""

from collections.abc import Callable

from core.files.disk import FilePath, write_bytes, write_text
from core.files.outputs import REPORT, suffix_of
from core.files.sheets.writing import write_sheets
from core.report.document import Report
from core.report.formats.html import to_html
from core.report.formats.spreadsheets import report_sheets


def write_report(report: Report, path: FilePath, to_pdf: Callable[[Report], bytes]) -> None:
    """Writes a report in the format that the path's suffix names. The caller gives `to_pdf`, which needs Qt."""
    REPORT.check(path)
    match suffix_of(path):
        case ".pdf":
            write_bytes(path, to_pdf(report))
        case ".xlsx":
            write_sheets(path, report_sheets(report))
        case ".csv" | ".tsv":
            write_sheets(path, {"": report.order_list})
        case _:
            write_text(path, to_html(report))
