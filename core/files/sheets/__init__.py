"""Spreadsheet files as rows of cells."""

from collections.abc import Callable

from core.files.disk import FilePath, is_open_in_a_spreadsheet, read_bytes
from core.files.sheets.decoding import decode
from core.files.sheets.delimited import text_sheet
from core.files.sheets.sheet import Sheet


def read_sheets(path: FilePath, score: Callable[[Sheet], int], encoding: str | None = None) -> list[Sheet]:
    """`score` says how much a reading looks like the table wanted, which settles a text file's separator."""
    sheets = _sheets_in(read_bytes(path), score, encoding)
    is_being_edited = is_open_in_a_spreadsheet(path)
    for sheet in sheets:
        sheet.is_being_edited = is_being_edited
    return sheets


def _sheets_in(content: bytes, score: Callable[[Sheet], int], encoding: str | None) -> list[Sheet]:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        from core.files.sheets.old_workbook import old_workbook_sheets

        return old_workbook_sheets(content)
    if not content.startswith(b"PK\x03\x04"):
        return [text_sheet(decode(content, encoding), score)]
    if b"content.xml" in content and b"[Content_Types].xml" not in content:
        from core.files.sheets.open_document import open_document_sheets

        return open_document_sheets(content)

    from core.files.sheets.workbook import workbook_sheets

    return workbook_sheets(content)
