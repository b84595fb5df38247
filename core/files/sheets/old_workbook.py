"""Excel's .xls workbooks, from before 2007. This module is imported on first use."""

import io
import struct
from datetime import datetime
from functools import cache, partial
from typing import Any

import xlrd
from xlrd.formula import FMLA_TYPE_CELL, decompile_formula

from core.files.sheets.raw_cells import DAY_ZERO, RawCell, Run, Style, put_row
from core.files.sheets.sheet import ErrorValue, Sheet, refusing_damage
from core.model.faults import InputError

_FORMULA_RECORD, _END_RECORD, _START_RECORD = 0x06, 0x0A, 0x809
_SUPERSCRIPT = 1


def old_workbook_sheets(content: bytes) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise InputError("this workbook is protected by a password: save a copy without one")
    with refusing_damage(".xls"):
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
        )
        return [_sheet(book, each) for each in book.sheets() if not each.visibility]


def _sheet(book: Any, source: Any) -> Sheet:
    sheet = Sheet(name=source.name, is_active=bool(source.sheet_visible))
    formulas, style = _formulas(book, source.number), cache(partial(_style, book))
    for number in range(source.nrows):
        cells = []
        for column, cell in enumerate(source.row(number)):
            formula = formulas.get((number, column), "")
            value = _value(book, cell, source.rich_text_runlist_map.get((number, column), []), formula)
            cells.append((column, RawCell(value, style(cell.xf_index), formula)))
        put_row(sheet, number, cells, datetime(1904, 1, 1) if book.datemode else DAY_ZERO)
    sheet.comments = [note.text for _, note in sorted(source.cell_note_map.items())]
    sheet.hidden_rows = {number for number, row in source.rowinfo_map.items() if row.hidden}
    sheet.hidden_columns = {number for number, column in source.colinfo_map.items() if column.hidden}
    sheet.fill_merged((top, below - 1, left) for top, below, left, _ in source.merged_cells)
    return sheet


def _style(book: Any, index: int) -> Style:
    style = book.xf_list[index]
    number_format = book.format_map[style.format_key].format_str or "General"
    return Style(number_format, bool(book.font_list[style.font_index].struck_out), style.alignment.indent_level)


def _value(book: Any, cell: Any, fonts: list[tuple[int, int]], formula: str) -> Any:
    """Gives a cell's raw value. `fonts` has the place in the text at which each font starts."""
    if cell.ctype == xlrd.XL_CELL_ERROR:
        return ErrorValue(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if not isinstance(cell.value, str):
        return cell.value
    if not cell.value and '""' not in formula:  # a program that cannot calculate saves empty text
        return None
    starts = [*(start for start, _ in fonts), len(cell.value)]
    runs = [Run(cell.value[: starts[0]])]
    for (start, index), end in zip(fonts, starts[1:], strict=True):
        font = book.font_list[index]
        runs.append(Run(cell.value[start:end], bool(font.struck_out), font.escapement == _SUPERSCRIPT))
    return runs


def _formulas(book: Any, sheet_number: int) -> dict[tuple[int, int], str]:
    """Reads the formulas, by row and column, from the sheet's own records, since the library passes over them."""
    formulas: dict[tuple[int, int], str] = {}
    if book.biff_version < 80:
        return formulas
    position, depth = book._sh_abs_posn[sheet_number], 0
    while True:
        kind, size = struct.unpack_from("<HH", book.mem, position)
        if kind == _FORMULA_RECORD:
            row, column, length = struct.unpack_from("<HH16xH", book.mem, position + 4)
            code = book.mem[position + 26 : position + 4 + size]
            try:
                formulas[row, column] = decompile_formula(book, code, length, FMLA_TYPE_CELL, row, column) or "?"
            except Exception:  # the library knows only the usual functions
                formulas[row, column] = "?"
        position += 4 + size
        depth += (kind == _START_RECORD) - (kind == _END_RECORD)  # a chart has a start and an end of its own
        if not depth:
            return formulas
