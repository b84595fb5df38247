"""Packs an openpyxl workbook into the bytes of an .xlsx file."""

import io
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook
from openpyxl.drawing.spreadsheet_drawing import SpreadsheetDrawing
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.writer.excel import ExcelWriter


def workbook_bytes(book: Workbook) -> bytes:
    """Packs a workbook in memory, since openpyxl's own save uses the temporary folder, which may be full."""
    stream = io.BytesIO()
    with ZipFile(stream, "w", ZIP_DEFLATED) as archive:

        class InMemoryWriter(ExcelWriter):
            def write_worksheet(self, sheet: Any) -> None:
                sheet._drawing = SpreadsheetDrawing()
                writer = WorksheetWriter(sheet, io.BytesIO())
                writer.write()
                archive.writestr(sheet.path.lstrip("/"), writer.read())
                self.manifest.append(sheet)

        InMemoryWriter(book, archive).write_data()
    return stream.getvalue()
