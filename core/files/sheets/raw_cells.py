"""A workbook's cell as every reader gives it, and the one place that says what such a cell means."""

import math
import re
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from core.files.sheets.formats import Section, has_several_scales, section_for
from core.files.sheets.sheet import ErrorValue, NeverWorkedOut, Sheet, Shown, Unclear, Value

DAY_ZERO = datetime(1899, 12, 30)
_SPACES_IN_AN_INDENT = 3
_SECONDS_SHOWN = {"h": 86_400, "m": 3600, "s": 60}  # by a clock's first field: where it starts again from zero
_MULTIPLE = re.compile(r"(?<![A-Za-z])(?:(?i:thousands?|millions?|mio\.?|tsd\.?|mn|bn)|MM|[kKM])")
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
    """A date or a time is a number of days. No value at all is a blank, or a formula that was never worked out."""

    value: float | bool | ErrorValue | Sequence[Run] | None
    style: Style = Style()
    formula: str = ""  # with references such as B2:B9


def put_row(sheet: Sheet, number: int, cells: Iterable[tuple[int, RawCell]], day_zero: datetime = DAY_ZERO) -> None:
    """Adds a row to the sheet. Each cell comes with its column, from left to right."""
    row: list[Value] = []
    for column, cell in cells:
        value, is_struck, indent = _meaning(cell, day_zero)
        if value != "":
            row += [*[""] * (column - len(row)), value]
            if is_struck:
                sheet.struck.add((number, column))
            if indent:
                sheet.indents[number, column] = indent
    sheet.put(number, row)


def adds_up_rows(formula: str) -> bool:
    """Whether it is a sum down a column, or the total of an Excel table."""
    return bool(formula and _SUM_OF_ROWS.match(formula.replace("$", "").replace(" ", "")))


def _meaning(cell: RawCell, day_zero: datetime) -> tuple[Value, bool, int]:
    """Its value, whether all of it is struck through, and its indent in spaces."""
    value, style = cell.value, cell.style
    if value is None:
        return NeverWorkedOut(f"={cell.formula}") if cell.formula else "", style.is_struck, 0
    if isinstance(value, bool | ErrorValue):
        return value if isinstance(value, ErrorValue) else str(value), style.is_struck, 0
    if isinstance(value, int | float):
        return _number(float(value), style.number_format, cell.formula, day_zero), style.is_struck, 0
    standing = [run for run in value if not (style.is_struck if run.is_struck is None else run.is_struck)]
    is_struck = not any(run.text.strip() for run in standing)
    text = _joined(value if is_struck else standing).replace("\r\n", "\n").replace("\r", "\n")
    return text.strip(), is_struck, _SPACES_IN_AN_INDENT * style.indent + len(text) - len(text.lstrip(" "))


def _joined(runs: Sequence[Run]) -> str:
    """Raised text is written as a power, so that 10 with a raised 5 is never 105."""
    if len(runs) == 1:
        return runs[0].text
    text = ""
    for is_raised, alike in groupby(runs, lambda run: run.is_raised):
        piece = "".join(run.text for run in alike)
        text += f"^{piece}" if is_raised and text and piece.strip() else piece
    return text


def _number(number: float, number_format: str, formula: str, day_zero: datetime) -> Value:
    if (number_format == "General" and not formula) or not math.isfinite(number):
        return number
    section = section_for(number, number_format)
    if section.is_percent:
        return _percentage(number)
    if not section.clock:
        cell = _labelled(number, section, has_several_scales(number_format))
    elif section.is_elapsed or not (section.clock == "m" or {"y", "d"} & set(section.clock)):
        cell = _duration(number, section)
    else:
        cell = _date(number, day_zero)
    if isinstance(cell, Shown):
        cell.is_sum = adds_up_rows(formula)
    return cell


def _percentage(share: float) -> str:
    """Kept as such, or a header's "(%)" would divide it again. It has no decimal mark, which could be misread."""
    percent = Decimal(repr(share)).scaleb(2)
    places = max(-int(percent.as_tuple().exponent), 0)
    return f"{percent.scaleb(places):f}e-{places}%" if places else f"{percent:f}%"


def _date(days: float, day_zero: datetime) -> Unclear:
    text = str(day_zero + timedelta(seconds=round(days * 86_400))) if 0 <= days < 2e6 else f"{days:g}"
    return Unclear(text.removesuffix(" 00:00:00"), "is formatted as a date, and not as a number")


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
