"""A workbook's cell as every reader gives it, and the one place that says what such a cell means."""

import math
import re
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from core.files.sheets.formats import Section, section_for
from core.files.sheets.sheet import ErrorValue, Sheet, Shown, Unclear, Value

DAY_ZERO = datetime(1899, 12, 30)
_SPACES_IN_AN_INDENT = 3
_SECONDS_SHOWN = {"h": 86_400, "m": 3600, "s": 60}  # by a clock's first field: where it starts again from zero
_MULTIPLE = re.compile(r"(?<![A-Za-z])(?:(?i:thousands?|millions?|mio\.?|tsd\.?|mn|bn)|MM|[kKM])")
_NEVER_WORKED_OUT = "holds a formula that was never worked out: open the workbook in a spreadsheet program, and save it"
# A sum down a column, or the total of an Excel table.
_SUM_OF_ROWS = re.compile(
    r"[=+(]*(?:(?:SUM|SUBTOTAL|SUMPRODUCT)\((?:[\d.]+[,;])?([A-Z]+)\d+:\1\d"
    r"|([A-Z]+)\d+(?:\+\2\d+)+\)*$"
    r"|SUBTOTAL\(1[01]\d\b)"
)


class Run(NamedTuple):
    """A stretch of a cell's text in one font."""

    text: str
    is_struck: bool | None = None  # none: as the cell is
    is_raised: bool = False


class Style(NamedTuple):
    number_format: str = "General"  # in Excel's code
    is_struck: bool = False
    indent: int = 0  # in steps


class RawCell(NamedTuple):
    """A cell as a workbook stores it, in which a date or a time is a number of days.

    A value of None is a blank, or a formula that was never worked out.
    """

    value: float | bool | ErrorValue | list[Run] | None
    style: Style = Style()
    formula: str = ""  # with references such as B2:B9


def put_row(sheet: Sheet, number: int, cells: Iterable[tuple[int, RawCell]], day_zero: datetime = DAY_ZERO) -> None:
    """Adds a row to the sheet. Each cell comes with its column, from left to right."""
    row: list[Value] = []
    for column, cell in cells:
        value, is_struck = _meaning(cell, day_zero)
        if isinstance(cell.value, list) and isinstance(value, str):
            if indent := _SPACES_IN_AN_INDENT * cell.style.indent + len(value) - len(value.lstrip(" ")):
                sheet.indents[number, column] = indent
            value = value.strip()
        if value != "":
            row += [*[""] * (column - len(row)), value]
            if is_struck:
                sheet.struck.add((number, column))
            if cell.formula and _SUM_OF_ROWS.match(re.sub("[$ ]", "", cell.formula)):
                sheet.sums.add((number, column))
    sheet.put(number, row)


def _meaning(cell: RawCell, day_zero: datetime) -> tuple[Value, bool]:
    """Gives a cell's value, and whether all of it is struck through."""
    value, style = cell.value, cell.style
    if value is None:
        return ErrorValue(f"={cell.formula}", _NEVER_WORKED_OUT) if cell.formula else "", style.is_struck
    if isinstance(value, bool | ErrorValue):
        return value if isinstance(value, ErrorValue) else str(value), style.is_struck
    if isinstance(value, int | float):
        return _number(float(value), style.number_format, day_zero), style.is_struck
    standing = [run for run in value if not (style.is_struck if run.is_struck is None else run.is_struck)]
    is_struck = not any(run.text.strip() for run in standing)
    return _joined(value if is_struck else standing).replace("\r\n", "\n").replace("\r", "\n"), is_struck


def _joined(runs: Sequence[Run]) -> str:
    """Joins runs of text, with a raised one written as a power, so that 10 with a raised 5 is never 105."""
    if len(runs) == 1:
        return runs[0].text
    text = ""
    for is_raised, alike in groupby(runs, lambda run: run.is_raised):
        piece = "".join(run.text for run in alike)
        text += f"^{piece}" if is_raised and text and piece.strip() else piece
    return text


def _number(number: float, number_format: str, day_zero: datetime) -> Value:
    if number_format == "General" or not math.isfinite(number):
        return number
    section, is_shortened = section_for(number, number_format)
    if section.is_percent:
        return _percentage(number)
    if not section.clock:
        return _labelled(number, section, is_shortened)
    if section.is_elapsed or not (section.clock == "m" or {"y", "d"} & set(section.clock)):
        return _duration(number, section)
    date = str(day_zero + timedelta(seconds=round(number * 86_400))) if 0 <= number < 2e6 else f"{number:g}"
    return Unclear(date.removesuffix(" 00:00:00"), "is formatted as a date, and not as a number")


def _percentage(share: float) -> str:
    """Writes a share as text with a percent sign, so that a header's "(%)" does not divide it again.

    The text has no decimal mark, which could be taken for a mark of thousands.
    """
    percent = Decimal(repr(share)).scaleb(2)
    places = max(-int(percent.as_tuple().exponent), 0)
    return f"{percent.scaleb(places):f}e-{places}%" if places else f"{percent:f}%"


def _duration(days: float, section: Section) -> Value:
    seconds = round(days * 86_400, 3)
    if not section.is_elapsed and seconds >= _SECONDS_SHOWN[section.clock[0]]:
        hours = f"{seconds / 3600:g} h"
        return Unclear(hours, f"holds {hours}, and its format shows less: format it as [h]:mm, or type the number")
    cell = Shown(seconds / 3600)
    cell.label, cell.is_exact_time = "h", section.clock not in ("h", "hm")
    return cell


def _labelled(number: float, section: Section, is_shortened: bool) -> Value:
    cell = Shown(number)
    cell.label = section.label
    if section.mask and number.is_integer():
        cell.text = section.padded(int(number))
    if section.divisor > 1:
        cell.label = _MULTIPLE.sub("", section.label, count=1).strip()
        if cell.label == section.label and re.fullmatch("[a-z]+", cell.label):
            shown = f"{number / section.divisor:g} {cell.label}"
            return Unclear(shown, f"holds {number:g}, and is shown as {shown}: which is meant? Change its format")
        if not is_shortened:
            cell.as_shown = Shown(number / section.divisor)
            cell.as_shown.label = section.label if cell.label else ""
    return cell
