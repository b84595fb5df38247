"""Spreadsheet files as rows of cells."""

from collections.abc import Callable

from core.files.disk import FilePath, read_bytes
from core.files.sheets.delimited import decode, text_sheet
from core.files.sheets.sheet import Sheet
from core.files.sheets.workbook import workbook_sheets
from core.model.faults import InputError


def read_sheets(path: FilePath, score: Callable[[Sheet], int], encoding: str | None = None) -> list[Sheet]:
    """`score` says how much a reading looks like the table wanted, which settles a text file's separator."""
    content = read_bytes(path)
    if content.startswith(b"PK\x03\x04"):
        return workbook_sheets(content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or a password-protected Excel file: save it as .xlsx or .csv")
    return [text_sheet(decode(content, encoding), score)]
