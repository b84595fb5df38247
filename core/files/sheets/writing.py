"""Rows of cells as spreadsheet files, written so that text stays text."""

import csv
import io
import re
from collections.abc import Mapping, Sequence
from itertools import zip_longest

from core.files.cells import printable, text_cell
from core.files.disk import FilePath, blaming, write_bytes
from core.files.outputs import separator_for, suffix_of
from core.files.sheets.sheet import Value
from core.model.faults import InputError

LONGEST_CELL = 32_767  # in a workbook, which counts in UTF-16


def write_sheets(path: FilePath, sheets: Mapping[str, Sequence[Sequence[Value]]]) -> None:
    """Writes a workbook, or else the first sheet as text. Each sheet's first row is its header."""
    with blaming(path):
        first = next(iter(sheets.values()))
        write_bytes(path, as_workbook(sheets) if suffix_of(path) == ".xlsx" else as_csv(first, separator_for(path)))


def as_csv(rows: Sequence[Sequence[Value]], separator: str = ",") -> bytes:
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(
        [text_cell(cell) if isinstance(cell, str) else repr(cell).removesuffix(".0") for cell in row] for row in rows
    )
    return text.getvalue().encode("utf-8-sig")


def _refuse_long_cells(rows: Sequence[Sequence[Value]]) -> None:
    for number, row in enumerate(rows, start=1):
        for header, value in zip(rows[0], row, strict=False):
            if isinstance(value, str) and (length := _length(value)) > LONGEST_CELL:
                raise InputError(
                    f'row {number} ("{row[0]!s:.40}"), column "{header!s:.40}" has {length:,} characters, and a '
                    f"workbook's cell holds {LONGEST_CELL:,}: shorten it, or write .csv or .tsv"
                )


def _length(text: str) -> int:
    return len(text.encode("utf-16-le", "replace")) // 2


def continued(rows: Sequence[Sequence[Value]]) -> list[list[Value]]:
    """Carries text that is too long for a workbook's cell on into new rows below it."""
    spread: list[list[Value]] = []
    for row in rows:
        spread += [list(each) for each in zip_longest(*map(_pieces, row), fillvalue="")] or [[]]
    return spread


def _pieces(value: Value) -> list[Value]:
    if not isinstance(value, str) or _length(value) <= LONGEST_CELL:
        return [value]
    size = LONGEST_CELL // 2
    return [value[start : start + size] for start in range(0, len(value), size)]


def as_workbook(sheets: Mapping[str, Sequence[Sequence[Value]]]) -> bytes:
    import openpyxl
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    from core.files.sheets.packing import workbook_bytes

    book, bold = openpyxl.Workbook(), Font(bold=True)
    book.remove(book.worksheets[0])
    for title, rows in sheets.items():
        _refuse_long_cells(rows)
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
    return workbook_bytes(book)
