"""Spreadsheet files as rows of cells."""

from collections.abc import Callable

from core.files.disk import FilePath, is_open_in_a_spreadsheet, read_bytes
from core.files.sheets.decoding import decode
from core.files.sheets.delimited import text_sheet
from core.files.sheets.open_document import open_document_sheets
from core.files.sheets.sheet import Sheet


def read_sheets(path: FilePath, score: Callable[[Sheet], int], encoding: str | None = None) -> list[Sheet]:
    """Reads a file's visible sheets, whatever its format.

    `score` says how much a reading looks like the table wanted, which settles a text file's separator.
    """
    content = read_bytes(path)
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        from core.files.sheets.old_workbook import old_workbook_sheets

        sheets = old_workbook_sheets(content)
    elif not content.startswith(b"PK\x03\x04"):
        sheets = [text_sheet(decode(content, encoding), score)]
    elif b"content.xml" in content and b"[Content_Types].xml" not in content:
        sheets = open_document_sheets(content)
    else:
        from core.files.sheets.workbook import workbook_sheets

        sheets = workbook_sheets(content)
    for sheet in sheets:
        sheet.is_being_edited = is_open_in_a_spreadsheet(path)
    return sheets
