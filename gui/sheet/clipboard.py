"""Cells as the tab-separated text that spreadsheets exchange."""

import csv
import io
import re
from collections.abc import Sequence

from PySide6.QtCore import QModelIndex

from core.files.cells import plain_cell, text_cell
from core.files.parts_lists import likeness
from core.files.sheets.sheet import Sheet
from core.model.faults import InputError
from core.model.fields import field_at
from gui.sheet.model import SheetModel
from gui.widgets.items import Role


def copied_text(sheet: SheetModel, cells: Sequence[QModelIndex]) -> str:
    texts = {(cell.row(), cell.column()): _copied(sheet, cell) for cell in cells}
    rows, columns = (sorted({cell[axis] for cell in texts}) for axis in (0, 1))
    stream, table = io.StringIO(), [[texts.get((row, column), "") for column in columns] for row in rows]
    csv.writer(stream, "excel-tab", lineterminator="\n").writerows(table)
    return stream.getvalue()


def paste_text(sheet: SheetModel, cells: Sequence[QModelIndex], text: str) -> bool:
    """Pastes tab-separated text at these cells, or raises `InputError`.

    Gives False, and pastes nothing, for a list with a header of its own, which the importer should read.
    """
    lines = _lines(text)
    if not lines or not cells[0].isValid():
        return True
    top, left = min(cell.row() for cell in cells), min(cell.column() for cell in cells)
    if len(lines) > 1 and _is_own_header(sheet, lines[0], left):
        del lines[0]
    elif sheet.layout.items and len(lines) > 1 and likeness(Sheet([list(line) for line in lines[:10]])) > 2:
        return False
    with sheet.entry("Paste") as entry:
        if len(lines) == len(lines[0]) == 1:
            for cell in sheet.with_values(cells) or cells[:1]:
                entry.write(cell.row(), cell.column(), lines[0][0])
        else:
            # Parts cannot go on the system's own row, so they start below it.
            is_on_system = top == 0 and sheet.layout.is_tree and not sheet.owner(0).get("parts")
            entry.paste(top + (is_on_system and any(lines[0][not left :])), left, lines)
    return True


def _lines(text: str) -> list[list[str]]:
    try:
        lines = csv.reader(io.StringIO(text, newline=""), "excel-tab")
        return [[plain_cell(cell) for cell in line] or [""] for line in lines]
    except csv.Error as error:
        raise InputError(f"The clipboard does not hold a table: {error}") from None


def _copied(sheet: SheetModel, cell: QModelIndex) -> str:
    place, text = sheet.place(cell), cell.data(Role.EditRole)
    if place and field_at(place).kind == "text":
        return text_cell(text)
    return re.sub(rf"(?<=[0-9])[{sheet.document.notation.group_mark}](?=[0-9]{{3}})", "", text)


def _is_own_header(sheet: SheetModel, line: Sequence[str], left: int) -> bool:
    titles = [column.title.lower() for column in sheet.columns[left:]]
    return [text.strip().lower() for text in line] == titles[: len(line)]
