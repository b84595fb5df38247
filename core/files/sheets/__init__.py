"""Spreadsheet files as rows of cells."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from core.files.disk import FilePath, read_bytes, write_bytes
from core.files.sheets.delimited import as_csv, decode, text_sheet
from core.files.sheets.sheet import Sheet, Value
from core.files.sheets.workbook import as_workbook, workbook_sheets
from core.model.faults import InputError


def read_sheets(path: FilePath, score: Callable[[Sheet], int], encoding: str | None = None) -> list[Sheet]:
    """`score` says how much a reading looks like the table wanted, which settles a text file's separator."""
    content = read_bytes(path)
    if content.startswith(b"PK\x03\x04"):
        return workbook_sheets(content)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("this is an old or a password-protected Excel file: save it as .xlsx or .csv")
    return [text_sheet(decode(content, encoding), score)]


def write_sheets(path: FilePath, sheets: Mapping[str, Sequence[Sequence[Value]]]) -> None:
    """A workbook, or else a CSV file of the first sheet. Each sheet's first row is its header."""
    is_workbook = Path(path).suffix.lower() == ".xlsx"
    write_bytes(path, as_workbook(sheets) if is_workbook else as_csv(next(iter(sheets.values()))))
