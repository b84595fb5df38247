"""Excel workbooks. Their library is slow to load, so it is imported on first use."""

import io
import re
import warnings
import zipfile
from decimal import Decimal
from typing import Any

from core.files.sheets.sheet import ErrorValue, Sheet, Value, capped
from core.model.faults import InputError

LARGEST_UNPACKED = 200_000_000


def workbook_sheets(content: bytes) -> list[Sheet]:
    import openpyxl

    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, warnings.catch_warnings(action="ignore"):
            if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
                raise InputError(f"the workbook unpacks to more than the limit of {LARGEST_UNPACKED // 10**6} MB")
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            return [_worksheet(sheet, archive) for sheet in book.worksheets if sheet.sheet_state == "visible"]
    except InputError:
        raise
    except Exception as error:  # a damaged workbook can fail anywhere in the zip and XML readers
        raise InputError(f"this is not a readable .xlsx workbook ({error})") from None


def _worksheet(sheet: Any, archive: zipfile.ZipFile) -> Sheet:
    from openpyxl.utils import range_boundaries

    sheet.reset_dimensions()  # some programs state them wrongly
    rows = capped([_value(cell) for cell in row] for row in sheet.iter_rows())
    # Reading only, which keeps the memory small, openpyxl does not tell of merged cells.
    for merged in re.findall(rb'mergeCell ref="([A-Z]+[0-9]+:[A-Z]+[0-9]+)"', archive.read(sheet._worksheet_path)):
        left, top, _, bottom = (bound or 1 for bound in range_boundaries(merged.decode()))
        if top <= len(rows) and left <= len(rows[top - 1]):
            for row in filter(None, rows[top:bottom]):
                row += [""] * (left - len(row))
                row[left - 1] = rows[top - 1][left - 1]
    return Sheet(rows, sheet.title)


def _value(cell: Any) -> Value:
    if cell.value is None:
        return ""
    if cell.data_type == "e":
        return ErrorValue(cell.value)
    if isinstance(cell.value, bool) or not isinstance(cell.value, int | float):
        return str(cell.value).strip()
    if "%" in re.sub(r'"[^"]*"|\\.', "", cell.number_format):
        # Kept as a percentage, or a header's "(%)" would divide it again. The exponent keeps it from being ambiguous.
        sign, digits, exponent = Decimal(repr(cell.value)).scaleb(2).as_tuple()
        return f"{'-' * sign}{''.join(map(str, digits))}e{exponent}%"
    return float(cell.value)
