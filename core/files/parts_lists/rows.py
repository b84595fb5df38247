"""The rows below a header, and which of them are not parts."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import median
from typing import Any

from core.files.parts_lists import vocabulary as words
from core.files.parts_lists.columns import letters
from core.files.parts_lists.headers import is_figure, text_of
from core.files.parts_lists.plan import Plan
from core.files.parts_lists.units import plain_text
from core.files.sheets.sheet import ErrorValue, Value
from core.model import figures
from core.model.base import quoted

_MOST_NAMED = 6
_MOST_FOOTNOTES = 40


@dataclass(slots=True, eq=False)
class Row:
    number: int
    cells: list[Value]  # at least one for each column
    after_gap: bool
    values: dict[str, Any] = field(default_factory=dict)  # by role
    parent: "Row | None" = None
    is_assembly: bool = False
    left_out: str = ""  # why

    @property
    def name(self) -> str:
        return self.values.get("part") or self.values.get("tag") or self.values.get("block", "")

    @property
    def filled(self) -> list[Value]:
        return [cell for cell in self.cells if cell != ""]


def listed(texts: Sequence[str]) -> str:
    return figures.first_few(texts, _MOST_NAMED)


def rows_named(rows: Sequence[Row]) -> str:
    shown = [f"{row.number + 1} ({quoted(row.name or text_of(row.filled[0]))})" for row in rows[:_MOST_NAMED]]
    return f"row{'s' if len(rows) > 1 else ''} {listed(shown + [''] * (len(rows) - len(shown)))}"


def naming(rows: Sequence[Row], fact: str, advice: str = "") -> list[str]:
    """Words a notice that states a fact of some rows, if there are any."""
    return [f"{fact}: {rows_named(rows)}. {advice}".rstrip()] if rows else []


def rows_below_header(plan: Plan) -> list[Row]:
    """Lists the table's rows, with their names filled in, and without the header where it is repeated."""
    sheet, last, width = plan.sheet, plan.header.last_row, len(plan.columns)
    header_rows = [row for row in sheet.rows[max(last - 2, 0) : last + 1] if len(row) > 1]
    names = [(role, index) for role, index in plan.index_of.items() if role in (*words.NAME_ROLES, "level")]
    rows: list[Row] = []
    for number, cells in enumerate(sheet.rows[last + 1 :], start=last + 1):
        if cells and cells not in header_rows:
            row = Row(number, cells + [""] * (width - len(cells)), bool(rows) and rows[-1].number < number - 1)
            row.values = {role: text_of(row.cells[index]) for role, index in names if row.cells[index] != ""}
            rows.append(row)
    return rows


def mark_notes(plan: Plan, rows: list[Row], notices: list[str]) -> None:
    """Leaves out the notes below the table, and the rows with nothing in any column that is used."""
    used = plan.index_of.values()
    for row in rows:
        if all(row.cells[index] == "" for index in used):
            row.left_out = "a note"
    lives = [index for role, index in plan.index_of.items() if role in words.LIFE_ROLES]
    if plan.is_exported or not lives:
        return
    gap = next((at for at, row in enumerate(rows) if row.after_gap and at >= len(rows) - _MOST_FOOTNOTES), len(rows))
    for at in range(len(rows) - 1, max(len(rows) - _MOST_FOOTNOTES, 0), -1):
        row = rows[at]
        if not (row.left_out or _is_note(row, rows[: min(gap, at)], lives, at >= gap)):
            if at >= gap and len(row.filled) <= 2 and sum(each.after_gap for each in rows) == 1:
                notices.append(f"Below a gap, {rows_named([row])} is read as a part.")
            return
        row.left_out = row.left_out or "a note"


def _is_note(row: Row, above: list[Row], lives: list[int], is_apart: bool) -> bool:
    figures = [cell for cell in row.filled if is_figure(cell) or isinstance(cell, ErrorValue)]
    label = plain_text(re.sub(r"\s*[(\[].*", "", text_of(row.filled[0])))
    if re.fullmatch(words.NOTE, label) and letters(label) and len(figures) <= 1 and (is_apart or len(row.filled) <= 2):
        return True
    if not figures:
        return is_apart or (len(row.filled) == 1 and len(label.split()) > 3)
    if not is_apart or len(row.filled) > 2:
        return False
    parts = [each for each in above[-200:] if len(each.filled) > 1]
    life = next((index for index in lives if row.cells[index] != ""), None)
    if life is None:
        return bool(parts)
    sizes = [size for each in parts if (size := _size(each.cells[life]))]
    spread = 100 if all(len(each.filled) > 2 for each in parts) else 1000
    return bool(sizes) and not 1 / spread < _size(row.cells[life]) / median(sizes) < spread


def _size(cell: Value) -> float:
    try:
        return float(cell)
    except ValueError:
        return 0


def mark_struck_and_hidden(plan: Plan, rows: list[Row], notices: list[str]) -> None:
    sheet = plan.sheet
    name = plan.index_of.get("part", plan.index_of.get("block", plan.index_of.get("tag")))
    for row in rows:
        if not row.left_out and (row.number, name) in sheet.struck:
            row.left_out = "struck through"
    hidden = [row for row in rows if not row.left_out and row.number in sheet.hidden_rows]
    for row in hidden if plan.hidden == "skip" else ():
        row.left_out = "hidden"
    if plan.hidden is None:
        notices += naming(hidden, "Hidden in the workbook, and read all the same", "Say so with --hidden read or skip.")
