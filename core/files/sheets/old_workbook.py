"""Excel's .xls workbooks, from before 2007. This module is imported on first use."""

import io
from typing import Any

import xlrd

from core.files.sheets.formats import cell_value
from core.files.sheets.sheet import ErrorValue, Sheet, Value
from core.model.faults import InputError


def old_workbook_sheets(content: bytes) -> list[Sheet]:
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise InputError("this workbook is protected by a password: save a copy without one")
    try:
        book = xlrd.open_workbook(file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO())
        return [_sheet(book, each) for each in book.sheets() if not each.visibility]
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in its reader
        raise InputError(f"this is not a readable .xls workbook ({error})") from None


def _sheet(book: Any, source: Any) -> Sheet:
    sheet = Sheet(name=source.name, is_active=bool(source.sheet_visible))
    for number in range(source.nrows):
        row = []
        for column, cell in enumerate(source.row(number)):
            style = book.xf_list[cell.xf_index]
            row.append(_value(book, cell, book.format_map[style.format_key].format_str or ""))
            if row[-1] != "" and book.font_list[style.font_index].struck_out:
                sheet.struck.add((number, column))
        sheet.put(number, row)
    sheet.hidden_rows = {number for number, row in source.rowinfo_map.items() if row.hidden}
    sheet.hidden_columns = {number for number, column in source.colinfo_map.items() if column.hidden}
    sheet.fill_merged((top, below - 1, left) for top, below, left, _ in source.merged_cells)
    return sheet


def _value(book: Any, cell: Any, number_format: str) -> Value:
    match cell.ctype:
        case xlrd.XL_CELL_ERROR:
            return ErrorValue(xlrd.error_text_from_code.get(cell.value, "#ERROR"))
        case xlrd.XL_CELL_BOOLEAN:
            return str(bool(cell.value))
        case xlrd.XL_CELL_DATE if not {"d", "y"} & set(number_format.lower()):
            return cell_value(cell.value * 24, '0.0"h"')
        case xlrd.XL_CELL_DATE:
            return str(xlrd.xldate_as_datetime(cell.value, book.datemode))
    return cell_value(cell.value, number_format)
