"""Rows of cells as spreadsheet files, written so that text stays text."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from pathlib import Path

from core.files.cells import printable, text_cell
from core.files.disk import FilePath, write_bytes
from core.files.sheets.sheet import Value


def write_sheets(path: FilePath, sheets: Mapping[str, Sequence[Sequence[Value]]]) -> None:
    """A workbook, or else a CSV file of the first sheet. Each sheet's first row is its header."""
    is_workbook = Path(path).suffix.lower() == ".xlsx"
    write_bytes(path, as_workbook(sheets) if is_workbook else as_csv(next(iter(sheets.values()))))


def as_csv(rows: Sequence[Sequence[Value]]) -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(
        [text_cell(cell) if isinstance(cell, str) else _short(cell) for cell in row] for row in rows
    )
    return text.getvalue().encode("utf-8-sig")


def _short(number: float) -> str:
    return repr(number).removesuffix(".0")


def as_workbook(sheets: Mapping[str, Sequence[Sequence[Value]]]) -> bytes:
    import openpyxl
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book, bold = openpyxl.Workbook(), Font(bold=True)
    book.remove(book.worksheets[0])
    for title, rows in sheets.items():
        sheet = book.create_sheet(re.sub(r"[\\/*?:\[\]']", " ", printable(title))[:28].strip() or "Table")
        sheet.freeze_panes = "A2"
        widths: dict[int, int] = {}
        for number, row in enumerate(rows, start=1):
            for column, value in enumerate(row, start=1):
                if value == "":
                    continue
                cell = sheet.cell(number, column, printable(value) if isinstance(value, str) else value)
                if isinstance(value, str):
                    cell.data_type = "s"  # or a name such as =1+2 would be a formula
                if number == 1:
                    cell.font = bold
                widths[column] = max(widths.get(column, 0), len(value) if isinstance(value, str) else 12)
        for column, width in widths.items():
            sheet.column_dimensions[get_column_letter(column)].width = min(width + 2, 70)
    stream = io.BytesIO()
    book.save(stream)
    return stream.getvalue()
